// Package general holds the solvers for what the tuned ones cannot do: costs of
// any type, an order without arithmetic, constraints and the next best tree.
//
// Every question becomes that of an arborescence from one virtual vertex, which
// has an arc to each vertex that may be a root. An arc may carry a penalty,
// which outweighs any cost. That asks for the fewest roots, or the fewest children of one.
package general

import (
	"cmp"
	"context"
	"slices"
)

const none = -1

// Arc is an edge with its position in the input, or a negative Index if it comes from the virtual vertex.
type Arc[C any] struct {
	Source, Target, Index int32
	Cost                  Cost[C]
}

// Cost is compared by its penalty first.
type Cost[C any] struct {
	Penalty int
	Value   C
}

// Costs is an ordered group. Without Add and Sub it is an order alone, which must be strict.
type Costs[C any] struct {
	Zero     C
	Add, Sub func(a, b C) C
	Compare  func(a, b C) int
}

func (c *Costs[C]) add(a, b Cost[C]) Cost[C] {
	return Cost[C]{a.Penalty + b.Penalty, c.Add(a.Value, b.Value)}
}

func (c *Costs[C]) sub(a, b Cost[C]) Cost[C] {
	return Cost[C]{a.Penalty - b.Penalty, c.Sub(a.Value, b.Value)}
}

func (c *Costs[C]) compare(a, b Cost[C]) int {
	if a.Penalty != b.Penalty {
		return cmp.Compare(a.Penalty, b.Penalty)
	}
	return c.Compare(a.Value, b.Value)
}

// Graph has the vertices 0 to n-1, and n as the virtual one. Each vertex's arcs are sorted
// once, so that a solve reads only the few that it needs.
type Graph[C any] struct {
	Costs[C]
	ctx  context.Context
	n    int32
	arcs []Arc[C]
	// The arcs into v run from starts[v] to starts[v+1].
	starts []int32
}

// NewGraph copies arcs, which must hold no loop.
func NewGraph[C any](ctx context.Context, n int, arcs []Arc[C], costs Costs[C]) *Graph[C] {
	g := &Graph[C]{costs, ctx, int32(n), make([]Arc[C], len(arcs)), make([]int32, n+1)}
	for _, arc := range arcs {
		g.starts[arc.Target+1]++
	}
	for v := range n {
		g.starts[v+1] += g.starts[v]
	}
	next := slices.Clone(g.starts)
	for _, arc := range arcs {
		g.arcs[next[arc.Target]] = arc
		next[arc.Target]++
	}
	for v := 0; v < n && ctx.Err() == nil; v++ {
		slices.SortFunc(g.arcs[g.starts[v]:g.starts[v+1]], func(a, b Arc[C]) int {
			return cmp.Or(g.compare(a.Cost, b.Cost), cmp.Compare(a.Index, b.Index))
		})
	}
	return g
}

// nesting records contractions. Its nodes are the vertices, and then the cycles as they were found.
type nesting struct {
	up []int32
	// enters holds the vertex at which each node's chosen arc enters it.
	enters []int32
	// overruled marks the nodes whose chosen arc is not in the tree.
	overruled []bool
}

func (h *nesting) reset(n int) {
	h.up, h.enters, h.overruled = h.up[:0], h.enters[:0], h.overruled[:0]
	for range n {
		h.addNode()
	}
}

func (h *nesting) addNode() int32 {
	h.up, h.enters, h.overruled = append(h.up, none), append(h.enters, none), append(h.overruled, false)
	return int32(len(h.up) - 1)
}

// expand calls take for each node whose arc is in the tree.
func (h *nesting) expand(take func(node int32)) {
	for node := int32(len(h.up) - 1); node >= 0; node-- {
		if !h.overruled[node] {
			for inner := h.enters[node]; inner != node; inner = h.up[inner] {
				h.overruled[inner] = true
			}
			take(node)
		}
	}
}
