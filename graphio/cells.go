package graphio

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/numeral"
)

var absentFloat = math.Inf(1)

// cellStore collects the cells of a matrix in the narrowest type that holds them.
type cellStore struct {
	// limit is the number of cells to come. Room is made as they arrive, not on trust.
	limit int
	cells cellList
}

// cellList is a list of one type of cell.
type cellList interface {
	len() int
	// add appends the numbers that fit, and returns the rest.
	add(numbers []numeral.Number, limit int) []numeral.Number
	// widened returns the list in a type that holds n, or is nearer to it.
	widened(n numeral.Number) cellList
	rearranged(n int, position func(row, column int) int) cellList
	matrix(n int) any
}

func newCellStore(limit int) *cellStore {
	return &cellStore{limit, &typedCells[uint8]{absent: math.MaxUint8}}
}

func (s *cellStore) add(numbers []numeral.Number) {
	for rest := s.cells.add(numbers, s.limit); len(rest) > 0; rest = s.cells.add(rest, s.limit) {
		s.cells = s.cells.widened(rest[0])
	}
}

// rearrange makes an n × n matrix from the cells at the given positions. A
// negative position is an absent edge.
func (s *cellStore) rearrange(n int, position func(row, column int) int) {
	s.cells = s.cells.rearranged(n, position)
}

func (s *cellStore) graph(n names) *Graph { return &Graph{names: n, data: s.cells.matrix(n.len())} }

type cell interface {
	uint8 | uint16 | int64 | float64
}

type typedCells[C cell] struct {
	values []C
	absent C
}

func (t *typedCells[C]) len() int { return len(t.values) }

func (t *typedCells[C]) add(numbers []numeral.Number, limit int) []numeral.Number {
	values, isFloat := t.values, C(1)/2 != 0
	if need := len(values) + len(numbers); need > cap(values) {
		values = append(bulk.Reserve[C](max(need, min(4*need, limit))), values...)
	}
	for i, n := range numbers {
		value := C(n.Bits)
		switch {
		case n.Kind == numeral.Absent:
			value = t.absent
		case isFloat:
			value = C(n.Float())
		case n.Kind == numeral.Fraction || int64(value) != n.Bits || value == t.absent:
			t.values = values
			return numbers[i:]
		}
		values = append(values, value)
	}
	t.values = values
	return nil
}

func (t *typedCells[C]) widened(n numeral.Number) cellList {
	if n.Kind == numeral.Fraction {
		return &typedCells[float64]{convertCells(t.values, t.absent, absentFloat), absentFloat}
	}
	if _, isByte := any(t.absent).(uint8); isByte && n.Bits >= 0 && n.Bits < math.MaxUint16 {
		return &typedCells[uint16]{convertCells(t.values, t.absent, uint16(math.MaxUint16)), math.MaxUint16}
	}
	// Every int64 is a valid weight, so absence takes one that the file does not use.
	for {
		if unused := rand.Int64(); !slices.ContainsFunc(t.values, func(value C) bool { return int64(value) == unused }) {
			return &typedCells[int64]{convertCells(t.values, t.absent, unused), unused}
		}
	}
}

func convertCells[From, To cell](values []From, absent From, newAbsent To) []To {
	converted := bulk.Make[To](len(values))
	for i, value := range values {
		if converted[i] = To(value); value == absent {
			converted[i] = newAbsent
		}
	}
	return converted
}

func (t *typedCells[C]) rearranged(n int, position func(row, column int) int) cellList {
	values := bulk.Filled(n*n, t.absent)
	for row := range n {
		for column := range n {
			if i := position(row, column); i >= 0 {
				values[row*n+column] = t.values[i]
			}
		}
	}
	return &typedCells[C]{values, t.absent}
}

func (t *typedCells[C]) matrix(n int) any {
	return arbor.Matrix[C]{N: n, Cells: t.values, Absent: &t.absent}
}
