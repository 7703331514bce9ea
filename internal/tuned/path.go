// Package tuned holds the default solvers: one for edge lists, in O(m log n)
// time, and one for matrices, in O(n²).
//
// Both contract cycles as Edmonds (1967) does, in the order of Gabow, Galil,
// Spencer and Tarjan (1986): they grow one path backward along cheapest
// entering edges. The path ends when it meets a finished component, and an edge
// from the path itself closes a cycle, so no second union-find is needed.
package tuned

import "github.com/arbor/arbor/internal/bulk"

// A component's representative holds its state in place of a parent.
const (
	unvisited = -1
	finished  = -2
	// onPath less the depth marks a component of the path.
	onPath = -3
)

// components is a union-find over vertices, with states at the representatives.
type components []int32

func newComponents(n int) components { return bulk.Filled[int32](n, unvisited) }

// find returns the representative of v, halving the way to it.
func (c components) find(v int32) int32 {
	for {
		parent := c[v]
		if parent < 0 {
			return v
		}
		grandparent := c[parent]
		if grandparent < 0 {
			return parent
		}
		c[v] = grandparent
		v = grandparent
	}
}

// step is one component of the path.
type step struct {
	representative int32
	size           int32
	node           int32 // in the hierarchy
	// entering finds the edges into the component: a heap's top, or a row's number.
	entering int32
}

// join makes one component of the path from depth on, which takes its place.
// The members stay in path for the caller, who then replaces them with the result.
func (c components) join(path []step, depth int, node int32, up []int32) step {
	cycle := path[depth:]
	largest, size := 0, int32(0)
	for i := range cycle {
		size += cycle[i].size
		if cycle[i].size > cycle[largest].size {
			largest = i
		}
	}
	representative := cycle[largest].representative
	for i := range cycle {
		c[cycle[i].representative] = representative
		up[cycle[i].node] = node
	}
	c[representative] = onPath - int32(depth)
	return step{representative: representative, size: size, node: node}
}

func (c components) finish(path []step) {
	for i := range path {
		c[path[i].representative] = finished
	}
}
