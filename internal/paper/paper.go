// Package paper holds the solvers of Espada, Francisco, Rocher, Russo and Vaz,
// "On Finding Optimal (Dynamic) Arborescences" (2023), written to be read
// beside it: Edmonds' algorithm from section 2.1, and Tarjan's with the
// expansion of Camerini, Fratta and Maffioli from section 2.2.
//
// Names follow the paper's pseudo-code. Comments that begin "Correction" mark
// where that code cannot be followed as printed.
//
// Beside the paper's own structures, each solver notes its contractions in a
// hierarchy, from which the certificate is made. The paper raises the edges
// into a cycle so that its own edges would all weigh σ, where a certificate
// lowers them to zero: a cycle's dual is its chosen edge's weight less σ.
package paper

import (
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

const null = graph.None

// Graph is the paper's representation: an array of edges sorted by target.
type Graph[C any] struct {
	Edges []Edge[C]
	// The incidence list L[v] runs from Starts[v] to Starts[v+1].
	Starts []int32
}

// Edge has its cost beside its ends, since every comparison in a heap needs both.
type Edge[C any] struct {
	graph.Link
	Cost C
}

// Vertices returns the number of vertices.
func (g *Graph[C]) Vertices() int { return len(g.Starts) - 1 }

// NewGraph converts incidence lists.
func NewGraph[K graph.Offset, C any](lists *graph.Lists[K], scale *exact.Scale[C]) *Graph[C] {
	g := &Graph[C]{
		Edges:  make([]Edge[C], 0, len(lists.Arcs)),
		Starts: make([]int32, len(lists.First)+1),
	}
	for v := range lists.First {
		for _, arc := range lists.Into(v) {
			g.Edges = append(g.Edges, Edge[C]{graph.Link{Source: arc.Source, Target: int32(v)}, scale.Cost(lists.Base + int64(arc.Key))})
		}
		g.Starts[v+1] = int32(len(g.Edges))
	}
	return g
}
