package paper

import (
	"slices"

	"github.com/arbor/arbor/internal/graph"
)

// forest is Camerini's F. Its nodes are the chosen edges; the children of an
// edge into a contracted cycle are the edges of that cycle.
type forest struct {
	edge     []int32
	parent   []int32
	children [][]int32
	// pi is the leaf whose edge enters each vertex.
	pi []int32
}

func newForest(n int) *forest {
	return &forest{pi: slices.Repeat([]int32{null}, n)}
}

// addNode adds an edge into target as the parent of cycle, or as a leaf if that is empty.
func (f *forest) addNode(edge, target int32, cycle []int32) int32 {
	node := int32(len(f.edge))
	f.edge, f.parent, f.children = append(f.edge, edge), append(f.parent, null), append(f.children, cycle)
	if len(cycle) == 0 {
		f.pi[target] = node
	}
	for _, child := range cycle {
		f.parent[child] = node
	}
	return node
}

// expand is the expansion phase. It takes F apart, and returns the edge of H into each vertex.
func (f *forest) expand(linkOf func(edge int32) graph.Link, rootVertices []int32) []graph.Link {
	h := slices.Repeat([]graph.Link{graph.NoLink}, len(f.pi))
	deleted := make([]bool, len(f.edge))
	var n []int32
	for node, parent := range f.parent {
		if parent == null {
			n = append(n, int32(node))
		}
	}
	for _, u := range rootVertices {
		n = f.deleteAncestors(f.pi[u], n, deleted)
	}
	for len(n) > 0 {
		if node := pop(&n); !deleted[node] {
			link := linkOf(f.edge[node])
			h[link.Target] = link
			n = f.deleteAncestors(f.pi[link.Target], n, deleted)
		}
	}
	return h
}

// deleteAncestors removes node and its ancestors, and adds the roots that this leaves to n.
func (f *forest) deleteAncestors(node int32, n []int32, deleted []bool) []int32 {
	for node != null {
		// Correction: the paper reads the parent of a node that it has removed.
		parent := f.parent[node]
		deleted[node] = true
		for _, child := range f.children[node] {
			// Correction: the paper also puts back the child that it has just deleted.
			if !deleted[child] {
				f.parent[child] = null
				n = append(n, child)
			}
		}
		node = parent
	}
	return n
}
