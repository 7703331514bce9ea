package main

import (
	"fmt"
	"slices"

	"github.com/arbor/arbor/bench/internal/family"
	"github.com/arbor/arbor/bench/internal/measure"
	"github.com/arbor/arbor/bench/internal/report"
)

func measureScaling(w *workbench) error {
	report.Header("Graph", "Solve ms, a tenth", "Solve ms", "Solve grows", "Process grows", "Memory grows")
	for _, large := range solveGraphs {
		large = w.sized(large)
		var usages [2]measure.Usage
		var solving [2]float64
		for i, g := range []family.Graph{withFewerEdges(large), large} {
			p, err := w.newProblem(g.Vertices, g.Edges())
			if err == nil {
				usages[i], solving[i], err = w.typicalSolve(p)
			}
			if err != nil {
				return fmt.Errorf("%v: %w", g, err)
			}
		}
		report.Row(large.String(), report.Figure(1000*solving[0]), report.Figure(1000*solving[1]), report.Times(solving[1]/solving[0]),
			report.Times(usages[1].Seconds/usages[0].Seconds), report.Times(usages[1].Megabytes/usages[0].Megabytes))
	}
	return nil
}

// typicalSolve returns the medians of the whole process and of its solve_seconds.
func (w *workbench) typicalSolve(p problem) (measure.Usage, float64, error) {
	var usages []measure.Usage
	var solving []float64
	for range w.runs {
		usage, spent, err := w.solveProblem(p)
		if err != nil {
			return usage, 0, err
		}
		usages, solving = append(usages, usage), append(solving, spent.Solve)
	}
	slices.Sort(solving)
	return measure.Median(usages), solving[len(solving)/2], nil
}
