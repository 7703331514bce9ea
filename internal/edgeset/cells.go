package edgeset

import (
	"slices"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// cells holds the edges that came as a matrix, by target. An edit only ever
// empties a cell: a new or reweighted edge goes into a list.
type cells struct {
	side int
	// present has a bit for each cell, with stride words for each target.
	present []uint64
	stride  int
	values  interface {
		key(index int) int64
		appendArcs(arcs []Arc, first, side int, present []uint64) []Arc
	}
}

type values[W, C exact.Number] struct {
	cells []C
	sense exact.Sense
}

func newCells[W, C exact.Number](p *graph.Problem, m *graph.Matrix[C]) cells {
	n := m.N
	v := &values[W, C]{bulk.Make[C](n * n), p.Sense}
	c := cells{side: n, stride: (n + 63) / 64, values: v}
	c.present = bulk.Make[uint64](n * c.stride)
	sourceStride, targetStride := m.Strides(p)
	// Bands of 64 sources keep the transposition within the cache.
	for band := 0; band < n && p.Context.Err() == nil; band += 64 {
		for target := range n {
			var word uint64
			for source := band; source < min(band+64, n); source++ {
				w := m.Cells[source*sourceStride+target*targetStride]
				if v.cells[target*n+source] = w; source != target && m.Present(w) {
					word |= 1 << (source % 64)
				}
			}
			c.present[target*c.stride+band/64] = word
		}
	}
	return c
}

func (v *values[W, C]) key(index int) int64 { return exact.Key(W(v.cells[index]), v.sense) }

func (v *values[W, C]) appendArcs(arcs []Arc, first, side int, present []uint64) []Arc {
	count, sense := len(arcs), v.sense
	arcs = slices.Grow(arcs, side)[:count+side]
	for source, w := range v.cells[first : first+side] {
		arcs[count] = Arc{exact.Key(W(w), sense), int32(source), CellSerial}
		count += int(present[uint(source)/64] >> (uint(source) % 64) & 1)
	}
	return arcs[:count]
}

func (c *cells) column(target int32) []uint64 { return c.present[int(target)*c.stride:][:c.stride] }

func (c *cells) appendColumn(arcs []Arc, target int32) []Arc {
	return c.values.appendArcs(arcs, int(target)*c.side, c.side, c.column(target))
}

func (c *cells) get(source, target int32) (key int64, ok bool) {
	if int(max(source, target)) >= c.side || c.column(target)[source/64]>>(source%64)&1 == 0 {
		return 0, false
	}
	return c.values.key(int(target)*c.side + int(source)), true
}

func (c *cells) toggle(source, target int32) { c.column(target)[source/64] ^= 1 << (source % 64) }

// clearVertex empties the row and column of v.
func (c *cells) clearVertex(v int32) {
	if int(v) >= c.side {
		return
	}
	clear(c.column(v))
	for target := range int32(c.side) {
		c.column(target)[v/64] &^= 1 << (v % 64)
	}
}
