package graph

import (
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/parallel"
)

// Matrix has the layout of the public matrix type.
type Matrix[W exact.Number] struct {
	N      int
	Cells  []W
	Absent *W
}

// Present reports whether a cell that holds w is an edge.
func (m *Matrix[W]) Present(w W) bool {
	return exact.Finite(w) && (m.Absent == nil || w != *m.Absent)
}

// Strides returns how far apart the cells of consecutive sources, and of
// consecutive targets, lie in the orientation of p.
func (m *Matrix[W]) Strides(p *Problem) (source, target int) {
	if p.Reverse {
		return 1, m.N
	}
	return m.N, 1
}

// Survey checks the cells off the diagonal and returns their range.
func (m *Matrix[W]) Survey(p *Problem) (exact.Range, error) {
	workers := parallel.Workers(p.Threads, len(m.Cells), grain)
	total := exact.NewRange[W](p.Sense)
	ranges := make([]exact.Range, workers)
	err := parallel.Ranges(workers, m.N, func(worker, start, end int) error {
		ranges[worker] = total
		for row := start; row < end; row++ {
			if err := p.Context.Err(); err != nil {
				return err
			}
			if column := m.surveyRow(row, &ranges[worker]); column != None {
				return BadEdgeError(row*m.N + column)
			}
		}
		return nil
	})
	for _, r := range ranges {
		total.Join(r)
	}
	return total, err
}

// surveyRow returns the column of the first bad cell, or None.
func (m *Matrix[W]) surveyRow(row int, total *exact.Range) int {
	r := *total
	for column, w := range m.Cells[row*m.N : (row+1)*m.N] {
		if column == row || m.Absent != nil && w == *m.Absent {
			continue
		}
		if !exact.Finite(w) {
			if exact.Absent(w, r.Sense) {
				continue
			}
			return column
		}
		key := exact.Key(w, r.Sense)
		r.MinKey, r.MaxKey = min(r.MinKey, key), max(r.MaxKey, key)
		if exact.IsFloat[W]() {
			r.LowestBit = min(r.LowestBit, exact.LowestBit(float64(w)))
		}
	}
	*total = r
	return None
}

// Edges lists the cells that are edges, row by row.
func (m *Matrix[W]) Edges() []Edge[int32, W] {
	edges := make([]Edge[int32, W], 0, m.N*max(m.N-1, 0))
	for row := range m.N {
		for column, w := range m.Cells[row*m.N : (row+1)*m.N] {
			if column != row && m.Present(w) {
				edges = append(edges, Edge[int32, W]{int32(row), int32(column), w})
			}
		}
	}
	return edges
}
