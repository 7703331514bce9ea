package main

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/arbor/arbor/bench/internal/family"
	"github.com/arbor/arbor/bench/internal/measure"
	"github.com/arbor/arbor/bench/internal/report"
)

var solveGraphs = []family.Graph{
	{Family: "random", Vertices: 500_000},
	{Family: "scalefree", Vertices: 500_000},
	{Family: "grid", Vertices: 1_000_000},
	{Family: "complete", Vertices: 2500},
	{Family: "nested", Vertices: 1_000_000},
	{Family: "hub", Vertices: 1_000_000},
}

func compareSolve(w *workbench) error {
	arbok := os.Getenv("ARBOK")
	if arbok == "" {
		fmt.Println("ARBOK is not set, so arbor is measured alone.")
		report.Header("Graph", "Edges", "arbor s", "arbor MB")
	} else {
		report.Header("Graph", "Edges", "arbor s", "arbor MB", "arbok's fastest", "arbok s", "arbok MB", "Speed", "Memory")
	}
	logSpeedups := 0.0
	for _, g := range solveGraphs {
		g = w.sized(g)
		p, err := w.newProblem(g.Vertices, g.Edges())
		if err != nil {
			return err
		}
		usages, err := w.race(p, arbok)
		if err != nil {
			return fmt.Errorf("%v: %w", g, err)
		}
		ours, fastest := usages["arbor"], ""
		row := []string{g.String(), fmt.Sprint(len(p.edges)), report.Figure(ours.Seconds), report.Figure(ours.Megabytes)}
		for name, usage := range usages {
			if name != "arbor" && (fastest == "" || usage.Seconds < usages[fastest].Seconds) {
				fastest = name
			}
		}
		if theirs, ran := usages[fastest]; ran {
			logSpeedups += math.Log(theirs.Seconds / ours.Seconds)
			row = append(row, fastest, report.Figure(theirs.Seconds), report.Figure(theirs.Megabytes),
				report.Times(theirs.Seconds/ours.Seconds), report.Times(ours.Megabytes/theirs.Megabytes))
		}
		report.Row(row...)
	}
	if arbok != "" {
		fmt.Println("\nGeometric mean:", report.Times(math.Exp(logSpeedups/float64(len(solveGraphs)))))
	}
	return nil
}

// race runs the solvers in turns, so that a busy moment on the machine hits all alike.
func (w *workbench) race(p problem, arbok string) (map[string]measure.Usage, error) {
	const largestMatrix = 10_000
	var algorithms []string
	input := w.path("graph.wsoap")
	if arbok != "" {
		if algorithms = []string{"pq", "felerius"}; p.vertices <= largestMatrix {
			algorithms = append(algorithms, "matrix")
		}
		err := writeFile(input, func(out io.Writer) error {
			if _, err := fmt.Fprintln(out, p.vertices, len(p.edges)); err != nil {
				return err
			}
			return family.Write(out, p.edges)
		})
		if err != nil {
			return nil, err
		}
	}
	runs := map[string][]measure.Usage{}
	for range w.runs {
		usage, _, err := w.solveProblem(p)
		if err != nil {
			return nil, err
		}
		runs["arbor"] = append(runs["arbor"], usage)
		for _, algorithm := range algorithms {
			if usage, err = measure.Run(w.path("output"), arbok, "-input", input, "-algo", algorithm, "-root", "0", "-check", "0"); err != nil {
				return nil, err
			}
			if output, _ := os.ReadFile(w.path("output")); !bytes.Contains(output, fmt.Appendf(nil, "w      =%d\n", p.optimum.Weight())) {
				return nil, fmt.Errorf("arbok's %s did not find the weight %d", algorithm, p.optimum.Weight())
			}
			runs[algorithm] = append(runs[algorithm], usage)
		}
	}
	medians := map[string]measure.Usage{}
	for name, usages := range runs {
		medians[name] = measure.Median(usages)
	}
	return medians, nil
}
