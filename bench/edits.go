package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/bench/internal/family"
	"github.com/arbor/arbor/bench/internal/report"
)

type batch = arbor.Batch[int64]

// editor makes rounds of edits, each of which leaves the graph as it found it, and times them.
type editor struct {
	*rand.Rand
	problem
	tree    []family.Edge
	graph   *arbor.Dynamic[int64]
	seconds []float64
	err     error
}

var editKinds = []struct {
	name  string
	round func(*editor)
}{
	{"tree edges", func(e *editor) { e.removeAndRestore(e.tree) }},
	{"all edges", func(e *editor) { e.removeAndRestore(e.edges) }},
	{"new cheap edges", (*editor).addCheapEdges},
	{"vertices", (*editor).addAndRemoveVertex},
	{"batches of 100", (*editor).reweighBatch},
}

func measureEdits(w *workbench) error {
	report.Header("Graph", "Edits", "Mean µs", "Median", "99%", "Worst, in solves", "ATree mean µs", "Median", "99%")
	return w.changingGraphs(func(name string, p problem) error {
		_, fresh, err := w.typicalSolve(p)
		if err != nil {
			return err
		}
		for _, kind := range editKinds {
			row := []string{name, kind.name}
			for _, repair := range []arbor.Repair{arbor.LocalRepair, arbor.ATree} {
				seconds, err := w.timeEdits(p, repair, kind.round)
				if err != nil {
					return fmt.Errorf("%s: %w", kind.name, err)
				}
				slices.Sort(seconds)
				sum, count := 0.0, len(seconds)
				for _, s := range seconds {
					sum += s
				}
				row = append(row, report.Figure(1e6*sum/float64(count)), report.Figure(1e6*seconds[count/2]), report.Figure(1e6*seconds[count*99/100]))
				if repair == arbor.LocalRepair {
					row = append(row, report.Figure(seconds[count-1]/fresh))
				}
			}
			report.Row(row...)
		}
		return nil
	})
}

// timeEdits goes on for a few seconds or some thousand edits, and then checks the forest.
func (w *workbench) timeEdits(p problem, repair arbor.Repair, round func(*editor)) ([]float64, error) {
	edits, limit := 10_000, time.Duration(w.runs)*time.Second
	if w.quick {
		edits = 40
	}
	e := &editor{Rand: rand.New(rand.NewPCG(3, 7)), problem: p, tree: p.treeEdges()}
	e.graph, e.err = arbor.NewDynamic(p.vertices, p.edges, arbor.Root(0), arbor.WithRepair(repair))
	for start := time.Now(); e.err == nil && len(e.seconds) < edits && time.Since(start) < limit; {
		if round(e); e.err == nil && e.graph.Weight() != p.optimum.Weight() {
			return nil, errors.New("a round did not restore the optimum")
		}
	}
	if e.err != nil {
		return nil, e.err
	}
	forest, edges := e.graph.Snapshot()
	return e.seconds, arbor.Verify(forest.Len(), edges, forest.Certificate())
}

func (e *editor) timed(edit func(*batch) error) {
	start := time.Now()
	_, err := e.graph.Edit(edit)
	e.seconds, e.err = append(e.seconds, time.Since(start).Seconds()), errors.Join(e.err, err)
}

func (e *editor) handle(edge family.Edge) arbor.EdgeID {
	return e.graph.Between(int(edge.Source), int(edge.Target))[0].ID
}

func (e *editor) add(source, target int, weight int64) (id arbor.EdgeID) {
	e.timed(func(b *batch) (err error) {
		id, err = b.AddEdge(source, target, weight)
		return err
	})
	return id
}

func (e *editor) removeAndRestore(pool []family.Edge) {
	round := drawRound(e.Rand, pool)
	for _, edge := range round {
		e.timed(func(b *batch) error { return b.RemoveEdge(e.handle(edge)) })
	}
	for _, edge := range round {
		e.add(int(edge.Source), int(edge.Target), edge.Weight)
	}
}

// addCheapEdges adds edges between random vertices, each cheaper than its target's tree edge, and removes them.
func (e *editor) addCheapEdges() {
	var added []arbor.EdgeID
	for _, rival := range drawRound(e.Rand, e.tree) {
		added = append(added, e.add(e.IntN(e.vertices), int(rival.Target), e.Int64N(max(1, rival.Weight))))
	}
	for _, id := range added {
		e.timed(func(b *batch) error { return b.RemoveEdge(id) })
	}
}

// addAndRemoveVertex adds a vertex with the edges of a random one in one batch, and removes it.
func (e *editor) addAndRemoveVertex() {
	model, v := int32(e.IntN(e.vertices)), 0
	var edges []family.Edge
	for _, edge := range e.edges {
		if edge.Source == model || edge.Target == model {
			edges = append(edges, edge)
		}
	}
	e.timed(func(b *batch) (err error) {
		v, err = b.AddVertex()
		for i := 0; i < len(edges) && err == nil; i++ {
			if edge := edges[i]; edge.Source == model {
				_, err = b.AddEdge(v, int(edge.Target), edge.Weight)
			} else {
				_, err = b.AddEdge(int(edge.Source), v, edge.Weight)
			}
		}
		return err
	})
	e.timed(func(b *batch) error { return b.RemoveVertex(v) })
}

// reweighBatch gives random edges the weights of others in one batch, and their own in the next.
func (e *editor) reweighBatch() {
	var chosen []family.Edge
	for range 100 / roundSize {
		chosen = append(chosen, drawRound(e.Rand, e.edges)...)
	}
	for _, shift := range []int{1, 0} {
		e.timed(func(b *batch) (err error) {
			for i := 0; i < len(chosen) && err == nil; i++ {
				err = b.SetWeight(e.handle(chosen[i]), chosen[(i+shift)%len(chosen)].Weight)
			}
			return err
		})
	}
}
