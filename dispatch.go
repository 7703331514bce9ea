package arbor

import (
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/heap"
	"github.com/arbor/arbor/internal/hierarchy"
	"github.com/arbor/arbor/internal/paper"
	"github.com/arbor/arbor/internal/tuned"
)

// This file picks the algorithm, and the narrowest types that keep it exact.

// solution is the cheapest forest with the fewest roots of a graph.Problem.
type solution struct {
	parents []int32
	duals   hierarchy.Duals
}

func spanEdges[V Integer, W Number](p *graph.Problem, edges []graph.Edge[V, W], algorithm Algorithm) (solution, error) {
	census, err := graph.Survey(p, edges)
	if err != nil {
		return solution{}, err
	}
	weights := census.Range
	bits := weights.Bits(p.Size())
	if bits <= 64 && census.NarrowKeys() {
		lists, err := graph.Group[uint32](p, edges, census)
		if err != nil {
			return solution{}, err
		}
		return spanLists(p, lists, exact.NewScale(exact.Narrow, weights), algorithm)
	}
	lists, err := graph.Group[uint64](p, edges, census)
	switch {
	case err != nil:
		return solution{}, err
	case bits <= 64:
		return spanLists(p, lists, exact.NewScale(exact.Narrow, weights), algorithm)
	case bits <= 128:
		return spanLists(p, lists, exact.NewScale(exact.Wide, weights), algorithm)
	}
	return spanLists(p, lists, exact.NewScale(exact.Unbounded, weights), algorithm)
}

var heaps = map[Algorithm]heap.Constructor{
	TarjanBinary:   heap.Binary,
	TarjanBinomial: heap.Binomial,
	TarjanPairing:  heap.Pairing,
}

func spanLists[K graph.Offset, C any](p *graph.Problem, lists *graph.Lists[K], scale *exact.Scale[C], algorithm Algorithm) (solution, error) {
	var links []graph.Link
	var h *hierarchy.Hierarchy[C]
	var err error
	switch algorithm {
	case Auto:
		if h, err = tuned.Sparse(p, lists, scale); err == nil {
			return solution{h.Expand(&scale.Arith), h.Duals(scale)}, nil
		}
	case Edmonds:
		links, h, err = paper.Edmonds(p.Context, paper.NewGraph(lists, scale), &scale.Arith)
	default:
		links, h, err = paper.Tarjan(p.Context, paper.NewGraph(lists, scale), &scale.Arith, heaps[algorithm])
	}
	if err != nil {
		return solution{}, err
	}
	return solution{hierarchy.Parents(links), h.Duals(scale)}, nil
}

func spanMatrix[W Number](p *graph.Problem, m *graph.Matrix[W], algorithm Algorithm) (solution, error) {
	weights, err := m.Survey(p)
	switch bits := weights.Bits(p.Size()); {
	case err != nil:
		return solution{}, err
	case algorithm != Auto:
		if err := checkSize(m.N, len(m.Cells)); err != nil {
			return solution{}, err
		}
		return spanEdges(p, m.Edges(), algorithm)
	case bits <= 64:
		return spanDense(p, m, exact.NewScale(exact.Narrow, weights))
	case bits <= 128:
		return spanDense(p, m, exact.NewScale(exact.Wide, weights))
	}
	return spanDense(p, m, exact.NewScale(exact.Unbounded, weights))
}

func spanDense[W Number, C any](p *graph.Problem, m *graph.Matrix[W], scale *exact.Scale[C]) (solution, error) {
	h, err := tuned.Dense(p, tuned.MatrixColumns(p, m), scale)
	if err != nil {
		return solution{}, err
	}
	return solution{h.Expand(&scale.Arith), h.Duals(scale)}, nil
}
