package graph

import (
	"slices"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/parallel"
)

// Offset is the type of a key less the least key of its graph.
type Offset interface{ uint32 | uint64 }

// Arc is an edge in its target's list.
type Arc[K Offset] struct {
	Key    K
	Source int32
}

// Lists holds the edges into each vertex, in input order, without loops.
type Lists[K Offset] struct {
	Arcs []Arc[K]
	// First and End delimit each vertex's arcs.
	First, End []int32
	// Base is what to add to an arc's Key to get the key of its weight.
	Base int64
}

// Into returns the arcs that enter v.
func (l *Lists[K]) Into(v int) []Arc[K] { return l.Arcs[l.First[v]:l.End[v]] }

// Group finishes the counting sort that Survey began, and uses the census up.
func Group[K Offset, V Integer, W exact.Number](p *Problem, edges []Edge[V, W], census *Census) (*Lists[K], error) {
	// The last worker's counters will stop at the ends of the lists.
	l := &Lists[K]{End: census.degrees[len(census.degrees)-1], Base: census.Range.MinKey}
	next, reserved := int32(0), int32(p.Size()-p.Vertices)
	for v := range p.Vertices {
		next += reserved
		for _, degree := range census.degrees {
			degree[v], next = next, next+degree[v]
		}
	}
	l.Arcs = bulk.Make[Arc[K]](int(next))
	err := parallel.Ranges(len(census.degrees), len(edges), func(worker, start, end int) error {
		return p.strides(start, end, func(start, end int) error {
			scatter(p, l, edges[start:end], census.degrees[worker])
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	if l.First = census.degrees[0]; len(census.degrees) == 1 {
		l.First = bulk.Make[int32](p.Size())
	}
	if p.Vertices > 0 {
		l.First[0] = 0
		copy(l.First[1:p.Vertices], l.End)
	}
	l.restrict(p, K(exact.Key(W(0), p.Sense)-l.Base))
	return l, nil
}

func scatter[K Offset, V Integer, W exact.Number](p *Problem, l *Lists[K], edges []Edge[V, W], next []int32) {
	arcs, base, reverse, sense := l.Arcs, l.Base, p.Reverse, p.Sense
	for i := range edges {
		e := &edges[i]
		source, target := int32(e.Source), int32(e.Target)
		if source == target || !exact.Finite(e.Weight) {
			continue
		}
		if reverse {
			source, target = target, source
		}
		at := next[target]
		next[target] = at + 1
		arcs[at] = Arc[K]{K(exact.Key(e.Weight, sense) - base), source}
	}
}

// restrict applies the problem's branching, dropped vertices and roots.
func (l *Lists[K]) restrict(p *Problem, zero K) {
	if p.Branching {
		for v := range p.Vertices {
			l.Arcs[l.First[v]] = Arc[K]{zero, int32(p.Vertices)}
			l.discard(v, func(a Arc[K]) bool { return a.Key >= zero && int(a.Source) != p.Vertices })
		}
	}
	for v, dropped := range p.Dropped {
		l.discard(v, func(a Arc[K]) bool { return dropped || p.Dropped[a.Source] })
	}
	for _, root := range p.Roots {
		l.End[root] = l.First[root]
	}
}

func (l *Lists[K]) discard(v int, unwanted func(Arc[K]) bool) {
	l.End[v] = l.First[v] + int32(len(slices.DeleteFunc(l.Into(v), unwanted)))
}
