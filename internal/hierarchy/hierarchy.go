// Package hierarchy records the cycles that a solver contracts, and derives the
// forest and its proof from them.
//
// The nodes of a hierarchy are nested sets of vertices. The vertices come
// first, and each contracted cycle follows its members.
package hierarchy

import (
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// Hierarchy is the outcome of the contraction phase.
type Hierarchy[C any] struct {
	Vertices int
	// Up is the cycle that each node was contracted into, or graph.None.
	Up []int32
	// Choice is the edge chosen for each node, or graph.NoLink if none enters it.
	Choice []graph.Link
	// Dual is the reduced cost of that edge when it was chosen, or zero.
	Dual []C
}

// New returns a hierarchy of n vertices and no cycles. A solver must call
// Choose or Close, and set Up, for every node.
func New[C any](n int) *Hierarchy[C] {
	return &Hierarchy[C]{
		Vertices: n,
		Up:       bulk.Make[int32](2 * n)[:n],
		Choice:   bulk.Make[graph.Link](2 * n)[:n],
		Dual:     bulk.Make[C](2 * n)[:n],
	}
}

// AddCycle returns a new node.
func (h *Hierarchy[C]) AddCycle() int32 {
	node := len(h.Up)
	h.Up, h.Choice, h.Dual = h.Up[:node+1], h.Choice[:node+1], h.Dual[:node+1]
	return int32(node)
}

// Choose records the cheapest edge into node.
func (h *Hierarchy[C]) Choose(node int32, link graph.Link, dual C) {
	h.Up[node], h.Choice[node], h.Dual[node] = graph.None, link, dual
}

// Close records that no edge enters node.
func (h *Hierarchy[C]) Close(node int32) {
	h.Up[node], h.Choice[node] = graph.None, graph.NoLink
}

// Expand returns the parent of each vertex in the forest, or graph.None. It uses Choice up.
//
// Outermost first, a node keeps its chosen edge unless an edge kept further out
// ends inside it. A node that nothing enters gives its root the same treatment.
func (h *Hierarchy[C]) Expand(ar *exact.Arith[C]) []int32 {
	var bestRoot []int32
	superseded := bulk.Make[bool](len(h.Up))
	for node := int32(len(h.Up)) - 1; int(node) >= h.Vertices; node-- {
		if superseded[node] {
			continue
		}
		link := h.Choice[node]
		entry := link.Target
		if entry == graph.None {
			if bestRoot == nil {
				bestRoot = h.bestRoots(ar)
			}
			entry = bestRoot[node]
		}
		h.Choice[entry] = link
		for inner := h.Up[entry]; inner != node; inner = h.Up[inner] {
			superseded[inner] = true
		}
	}
	return Parents(h.Choice[:h.Vertices])
}

// Parents returns the source of each link.
func Parents(links []graph.Link) []int32 {
	parents := bulk.Make[int32](len(links))
	for v, link := range links {
		parents[v] = link.Source
	}
	return parents
}

// bestRoots returns, for each node, the vertex that saves most by being its
// root: the one whose enclosing sets have the greatest sum of duals.
func (h *Hierarchy[C]) bestRoots(ar *exact.Arith[C]) []int32 {
	best := bulk.Filled[int32](len(h.Up), graph.None)
	saving := bulk.Make[C](len(h.Up))
	for node, up := range h.Up {
		if node < h.Vertices {
			best[node] = int32(node)
		}
		if up == graph.None {
			continue
		}
		if sum := ar.Add(saving[node], h.Dual[node]); best[up] == graph.None || ar.Less(saving[up], sum) {
			best[up], saving[up] = best[node], sum
		}
	}
	return best
}
