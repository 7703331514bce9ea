package arbor

import (
	"iter"
	"slices"

	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/hierarchy"
)

// A Forest is an optimal set of trees. It never changes, keeps no reference to
// the graph, and is safe for concurrent use.
type Forest[W any] struct {
	mode    Mode
	weight  W
	roots   []int
	parents []int32
	weights []W // of each vertex's edge
	// indices holds the positions of those edges, or is nil for a matrix.
	indices []int32
	dropped []bool
	// duals is the zero value if there is no proof.
	duals hierarchy.Duals
}

// Weight returns the sum of the weights of the forest's edges.
func (f *Forest[W]) Weight() W { return f.weight }

// Len returns the number of vertices of the graph.
func (f *Forest[W]) Len() int { return len(f.parents) }

// Roots returns the roots in rising order.
func (f *Forest[W]) Roots() []int { return slices.Clone(f.roots) }

// Contains reports whether v is in the forest, as every vertex is unless [Drop] left it out
// or it was removed from a [Dynamic].
func (f *Forest[W]) Contains(v int) bool {
	return v >= 0 && v < len(f.parents) && (f.dropped == nil || !f.dropped[v])
}

// Parent returns the vertex next to v on the way to its root, or -1 if v is a
// root or was dropped. It panics if v is not a vertex.
func (f *Forest[W]) Parent(v int) int { return int(f.parents[v]) }

// Edge returns the edge that joins v to its parent, directed as in the input,
// and whether there is one. It panics if v is not a vertex.
func (f *Forest[W]) Edge(v int) (Edge[int, W], bool) {
	parent := f.Parent(v)
	switch {
	case parent == graph.None:
		return Edge[int, W]{}, false
	case f.mode.Reverse:
		return Edge[int, W]{v, parent, f.weights[v]}, true
	}
	return Edge[int, W]{parent, v, f.weights[v]}, true
}

// EdgeIndex returns the position of v's edge among the input's edges or cells,
// or -1 if it has none. It tells parallel edges apart. It panics if v is not a vertex.
func (f *Forest[W]) EdgeIndex(v int) int {
	if f.indices != nil {
		return int(f.indices[v])
	}
	if e, ok := f.Edge(v); ok {
		return e.Source*f.Len() + e.Target
	}
	return graph.None
}

// Edges yields the edge of each vertex that has one, in the order of the vertices.
func (f *Forest[W]) Edges() iter.Seq[Edge[int, W]] {
	return func(yield func(Edge[int, W]) bool) {
		for v := range f.parents {
			if e, ok := f.Edge(v); ok && !yield(e) {
				return
			}
		}
	}
}
