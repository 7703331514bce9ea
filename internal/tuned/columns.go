package tuned

import (
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/parallel"
)

// Cell is the best edge between two vertices, if there is one.
type Cell struct {
	Key     int64
	Present bool
}

// Columns is how the dense solver reads a graph, in the orientation of its problem.
type Columns interface {
	// Cheapest offers each vertex its edges from other vertices. One that has a
	// source keeps it unless the edge's key is less.
	Cheapest(keys []int64, sources []int32) error
	// Gather fills cells with the edges from sources into v.
	Gather(v int32, sources []int32, cells []Cell)
}

type matrixColumns[W exact.Number] struct {
	graph.Matrix[W]
	problem *graph.Problem
	values  []W
}

// MatrixColumns reads a matrix that has passed its Survey.
func MatrixColumns[W exact.Number](p *graph.Problem, m *graph.Matrix[W]) Columns {
	return &matrixColumns[W]{*m, p, make([]W, m.N)}
}

// Cheapest reads the matrix in memory order.
func (m *matrixColumns[W]) Cheapest(keys []int64, sources []int32) error {
	p, n := m.problem, m.N
	return parallel.Ranges(parallel.Workers(p.Threads, n*n, 1<<18), n, func(_, start, end int) error {
		firstRow, endRow, firstColumn, endColumn := 0, n, start, end
		if p.Reverse {
			firstRow, endRow, firstColumn, endColumn = start, end, 0, n
		}
		for row := firstRow; row < endRow && p.Context.Err() == nil; row++ {
			m.offerRow(row, firstColumn, endColumn, keys, sources)
		}
		return p.Context.Err()
	})
}

func (m *matrixColumns[W]) offerRow(row, firstColumn, endColumn int, keys []int64, sources []int32) {
	reverse, sense, dropped := m.problem.Reverse, m.problem.Sense, m.problem.Dropped
	cells := m.Cells[row*m.N:][:endColumn]
	for column := firstColumn; column < len(cells); column++ {
		source, target := row, column
		if reverse {
			source, target = column, row
		}
		key := exact.Key(cells[column], sense)
		if key >= keys[target] && sources[target] != graph.None {
			continue
		}
		if source != target && m.Present(cells[column]) && (dropped == nil || !dropped[source]) {
			keys[target], sources[target] = key, int32(source)
		}
	}
}

func (m *matrixColumns[W]) Gather(v int32, sources []int32, cells []Cell) {
	sourceStride, targetStride := m.Strides(m.problem)
	column, values, sense := m.Cells[int(v)*targetStride:], m.values[:len(sources)], m.problem.Sense
	// A loop of loads alone keeps many cache misses in flight.
	for i, source := range sources {
		values[i] = column[int(source)*sourceStride]
	}
	for i, w := range values {
		cells[i] = Cell{exact.Key(w, sense), m.Present(w)}
	}
}
