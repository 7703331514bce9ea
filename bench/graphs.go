package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/bench/internal/family"
	"github.com/arbor/arbor/bench/internal/measure"
	"github.com/arbor/arbor/graphio"
)

// sized shrinks a graph for a quick run.
func (w *workbench) sized(g family.Graph) family.Graph {
	if w.quick {
		return withFewerEdges(withFewerEdges(g))
	}
	return g
}

// withFewerEdges returns the graph of g's family with a tenth of its edges.
func withFewerEdges(g family.Graph) family.Graph {
	if g.Family == "complete" {
		g.Vertices = g.Vertices * 3163 / 1000
	}
	g.Vertices /= 10
	return g
}

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// problem is a graph in a file, with its proven optimum from vertex 0.
type problem struct {
	path     string
	vertices int
	edges    []family.Edge
	optimum  *arbor.Forest[int64]
}

func (w *workbench) newProblem(vertices int, edges []family.Edge) (p problem, err error) {
	p = problem{path: w.path("graph.tsv"), vertices: vertices, edges: edges}
	if p.optimum, err = provenOptimum(vertices, edges); err != nil {
		return p, err
	}
	return p, writeFile(p.path, func(out io.Writer) error { return family.Write(out, edges) })
}

func provenOptimum(vertices int, edges []family.Edge) (*arbor.Forest[int64], error) {
	forest, err := arbor.Solve(vertices, edges, arbor.Root(0), arbor.OnUnreachable(arbor.AddRoots))
	if err != nil {
		return nil, err
	}
	return forest, arbor.Verify(vertices, edges, forest.Certificate())
}

// phases is what --stats writes.
type phases struct {
	Read  float64 `json:"read_seconds"`
	Solve float64 `json:"solve_seconds"`
	Write float64 `json:"write_seconds"`
	Edit  float64 `json:"edit_seconds"`
}

// runArbor runs a command of arbor, and returns the file that holds its output.
func (w *workbench) runArbor(args ...string) (output string, usage measure.Usage, spent phases, err error) {
	output, statsPath := w.path("output"), w.path("stats.json")
	if usage, err = measure.Run(output, append([]string{w.arbor, "--quiet", "--stats", statsPath}, args...)...); err != nil {
		return output, usage, spent, err
	}
	stats, err := os.ReadFile(statsPath)
	if err == nil {
		err = json.Unmarshal(stats, &spent)
	}
	return output, usage, spent, err
}

// solveProblem times arbor solve, and sees that it printed the proven tree.
func (w *workbench) solveProblem(p problem) (measure.Usage, phases, error) {
	output, usage, spent, err := w.runArbor("solve", p.path, "--root", "0")
	if err != nil {
		return usage, spent, err
	}
	tree, err := graphio.ReadFile(output, graphio.Options{})
	if err != nil {
		return usage, spent, err
	}
	printed, err := graphio.Edges[int64](tree)
	if len(printed) != p.vertices-1 {
		return usage, spent, errors.Join(err, fmt.Errorf("the tree has %d edges", len(printed)))
	}
	for _, e := range printed {
		if want, _ := p.optimum.Edge(int(e.Target)); want.Source != int(e.Source) || want.Weight != e.Weight {
			return usage, spent, fmt.Errorf("the tree has %v, not %v", e, want)
		}
	}
	return usage, spent, nil
}
