package edgeset

import (
	"math"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

func newSet(p *graph.Problem, weights exact.Range) *Set {
	n := p.Vertices
	s := &Set{Weights: weights, States: make([]State, n), lists: bulk.Make[[]Arc](n), leaving: make([]int32, n)}
	s.absentKey = exact.Key(math.Inf(1+2*int(p.Sense)), p.Sense)
	s.hiddenInto = make([]int32, n)
	for _, root := range p.Roots {
		s.States[root] = Root
	}
	return s
}

// FromEdges copies an edge list.
func FromEdges[V graph.Integer, W exact.Number](p *graph.Problem, edges []graph.Edge[V, W]) (*Set, error) {
	census, err := graph.Survey(p, edges)
	if err != nil {
		return nil, err
	}
	s := newSet(p, census.Range)
	ends := func(e *graph.Edge[V, W]) (source, target int32) {
		if p.Reverse {
			return int32(e.Target), int32(e.Source)
		}
		return int32(e.Source), int32(e.Target)
	}
	degrees := make([]int32, p.Vertices)
	for i := range edges {
		source, target := ends(&edges[i])
		s.leaving[source]++
		degrees[target]++
	}
	s.allot(func(v int) int { return int(degrees[v]) })
	for i := range edges {
		source, target := ends(&edges[i])
		s.lists[target] = append(s.lists[target], s.flagged(target, Arc{exact.Key(edges[i].Weight, p.Sense), source, uint32(i)}))
	}
	s.listed, s.cellWeights = len(edges), exact.NewRange[W](p.Sense)
	return s, p.Context.Err()
}

func (s *Set) flagged(target int32, a Arc) Arc {
	if a.Source == target || s.isAbsent(a.Key) {
		a.Source |= idle
	}
	return a
}

// FromMatrix copies a matrix, whose cells stay as narrow as they are. W is the
// type of the weights to come, which holds every C.
func FromMatrix[W, C exact.Number](p *graph.Problem, m *graph.Matrix[C]) (*Set, error) {
	weights, err := m.Survey(p)
	if err != nil {
		return nil, err
	}
	if exact.IsFloat[W]() && !weights.Float {
		least, greatest := exact.FromKey[C](weights.MinKey, p.Sense), exact.FromKey[C](weights.MaxKey, p.Sense)
		weights = exact.NewRange[W](p.Sense)
		for _, w := range []C{least, greatest, 1} {
			weights.Include(exact.Key(W(w), p.Sense))
		}
	}
	s := newSet(p, weights)
	s.cells, s.cellWeights = newCells[W](p, m), weights
	return s, p.Context.Err()
}
