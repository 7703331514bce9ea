package general

import (
	"slices"

	"github.com/arbor/arbor/internal/exact"
)

// Dense solves one small matrix after another in O(n²) each, and keeps its memory.
type Dense[C any] struct {
	nesting
	n int
	// Each node on the path has a row, with its cheapest arc from each vertex and the virtual one.
	cells []cell[C]
	nodes []denseNode[C]
	// top holds the outermost node around each vertex.
	top, path []int32
}

type cell[C any] struct {
	cost C
	// target is none if there is no arc.
	target int32
}

type denseNode[C any] struct {
	row, walk, source int32
	dual              C
}

// Reset begins a graph of n vertices and no arcs.
func (d *Dense[C]) Reset(n int) {
	d.n, d.cells = n, slices.Grow(d.cells[:0], n*(n+1))[:n*(n+1)]
	for i := range d.cells {
		d.cells[i].target = none
	}
	// Room for the deepest nesting, so that no later matrix of this size allocates.
	d.nodes, d.top, d.path = slices.Grow(d.nodes[:0], 2*n), slices.Grow(d.top[:0], n+1), slices.Grow(d.path[:0], n)
	d.reset(2 * n)
	d.reset(n)
	for v := range int32(n) {
		d.nodes, d.top = append(d.nodes, denseNode[C]{row: v, walk: none}), append(d.top, v)
	}
	d.top = append(d.top, none)
}

// Set adds an arc. The source n is the virtual vertex.
func (d *Dense[C]) Set(source, target int, cost C) {
	d.cells[target*(d.n+1)+source] = cell[C]{cost, int32(target)}
}

func (d *Dense[C]) row(id int32) []cell[C] { return d.cells[int(d.nodes[id].row)*(d.n+1):][:d.n+1] }

// Solve fills parents, with -1 for the virtual vertex, and reports whether there is a tree.
func (d *Dense[C]) Solve(ar *exact.Arith[C], parents []int) bool {
	for start := range int32(d.n) {
		d.path = d.path[:0]
		for id := d.top[start]; id != none && d.nodes[id].walk == none; {
			row, best := d.row(id), none
			for u := range row {
				if row[u].target != none && d.top[u] != id && (best == none || ar.Less(row[u].cost, row[best].cost)) {
					best = u
				}
			}
			if best == none {
				return false
			}
			d.nodes[id] = denseNode[C]{d.nodes[id].row, start, int32(best), row[best].cost}
			d.enters[id], d.path = row[best].target, append(d.path, id)
			if id = d.top[best]; id != none && d.nodes[id].walk == start {
				at := slices.Index(d.path, id)
				id, d.path = d.contract(ar, d.path[at:]), d.path[:at]
			}
		}
	}
	d.expand(func(id int32) {
		if parents[d.enters[id]] = int(d.nodes[id].source); int(d.nodes[id].source) == d.n {
			parents[d.enters[id]] = none
		}
	})
	return true
}

func (d *Dense[C]) contract(ar *exact.Arith[C], cycle []int32) int32 {
	id, merged := d.addNode(), d.row(cycle[0])
	d.nodes = append(d.nodes, denseNode[C]{row: d.nodes[cycle[0]].row, walk: none})
	for i, member := range cycle {
		d.up[member] = id
		dual := d.nodes[member].dual
		for u, c := range d.row(member) {
			if c.target == none {
				continue
			}
			if c.cost = ar.Sub(c.cost, dual); i == 0 || merged[u].target == none || ar.Less(c.cost, merged[u].cost) {
				merged[u] = c
			}
		}
	}
	for v, top := range d.top[:d.n] {
		if d.up[top] == id {
			d.top[v] = id
		}
	}
	return id
}
