package paper

import (
	"context"
	"slices"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/hierarchy"
)

// arc is an edge of a contracted graph Gᵢ, whose vertices are hierarchy nodes.
type arc[C any] struct {
	source, target int32
	original       graph.Link
	weight         C
}

// cycle is a contracted cycle Qᵢ.
type cycle struct {
	members []int32
	// heaviest is the member that the edge of weight σ enters.
	heaviest int32
}

type edmonds[C any] struct {
	*exact.Arith[C]
	vertices []int32  // of Gᵢ
	arcs     []arc[C] // of Gᵢ
	selected []int32  // Eᵢ: for each vertex, the position of its cheapest arc
	sigma    []C      // σ of each super-vertex
	walk     []int32  // the search that first passed each vertex
	cycles   []cycle
	record   *hierarchy.Hierarchy[C]
}

// Edmonds returns the edge into each vertex of an optimal forest, and the
// contractions that led to it. It builds a new graph for each cycle, in O(nm) time.
func Edmonds[C any](ctx context.Context, g *Graph[C], ar *exact.Arith[C]) ([]graph.Link, *hierarchy.Hierarchy[C], error) {
	n := g.Vertices()
	e := &edmonds[C]{
		Arith:    ar,
		arcs:     make([]arc[C], len(g.Edges)),
		selected: make([]int32, 2*n),
		sigma:    make([]C, 2*n),
		walk:     make([]int32, 2*n),
		record:   hierarchy.New[C](n),
	}
	for v := range int32(n) {
		e.vertices = append(e.vertices, v)
	}
	for i, edge := range g.Edges {
		e.arcs[i] = arc[C]{edge.Source, edge.Target, edge.Link, edge.Cost}
	}
	for ctx.Err() == nil {
		e.selectEdges()
		members := e.findCycle()
		if members == nil {
			return e.expand(), e.record, nil
		}
		e.contract(members)
	}
	return nil, nil, ctx.Err()
}

// selectEdges computes Eᵢ.
func (e *edmonds[C]) selectEdges() {
	for _, v := range e.vertices {
		e.selected[v] = null
	}
	for i, a := range e.arcs {
		if best := e.selected[a.target]; best == null || e.Less(a.weight, e.arcs[best].weight) {
			e.selected[a.target] = int32(i)
		}
	}
	for _, v := range e.vertices {
		if e.selected[v] == null {
			e.record.Close(v)
		} else {
			a := e.arcs[e.selected[v]]
			e.record.Choose(v, a.original, e.Sub(a.weight, e.sigma[v]))
		}
	}
}

// findCycle returns the vertices of a cycle in Eᵢ, or nil.
func (e *edmonds[C]) findCycle() []int32 {
	for _, v := range e.vertices {
		e.walk[v] = null
	}
	for _, start := range e.vertices {
		v := start
		for e.walk[v] == null && e.selected[v] != null {
			e.walk[v] = start
			v = e.arcs[e.selected[v]].source
		}
		if e.walk[v] != start {
			continue
		}
		members := []int32{v}
		for u := e.arcs[e.selected[v]].source; u != v; u = e.arcs[e.selected[u]].source {
			members = append(members, u)
		}
		return members
	}
	return nil
}

// contract turns Gᵢ into Gᵢ₊₁, by the paper's four rules.
func (e *edmonds[C]) contract(members []int32) {
	super := e.record.AddCycle()
	inCycle := func(v int32) bool { return e.record.Up[v] == super }
	// Arcs are overwritten below, so the weights in the cycle come from the record.
	cycleWeight := func(v int32) C { return e.Add(e.record.Dual[v], e.sigma[v]) }
	q := cycle{members: members, heaviest: members[0]}
	for _, v := range members {
		e.record.Up[v] = super
		if e.Less(cycleWeight(q.heaviest), cycleWeight(v)) {
			q.heaviest = v
		}
	}
	e.cycles = append(e.cycles, q)
	e.sigma[super] = cycleWeight(q.heaviest)

	next := e.arcs[:0]
	for _, a := range e.arcs {
		switch from, to := inCycle(a.source), inCycle(a.target); {
		case from && to:
			continue
		case from:
			a.source = super
		case to:
			a.weight = e.Add(a.weight, e.Sub(e.sigma[super], cycleWeight(a.target)))
			a.target = super
		}
		next = append(next, a)
	}
	e.arcs = next
	e.vertices = append(slices.DeleteFunc(e.vertices, inCycle), super)
}

// expand undoes the contractions, last first. h holds the edge of H into each
// node. It starts as the selected edges, of which every cycle then loses one.
func (e *edmonds[C]) expand() []graph.Link {
	h, n := e.record.Choice, e.record.Vertices
	for i, q := range slices.Backward(e.cycles) {
		super := int32(n + i)
		loser := q.heaviest
		if h[super] != graph.NoLink {
			for loser = h[super].Target; e.record.Up[loser] != super; {
				loser = e.record.Up[loser]
			}
		}
		h[loser] = h[super]
	}
	return h[:n]
}
