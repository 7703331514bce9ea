package graphio

import (
	"slices"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/parallel"
	"github.com/arbor/arbor/internal/text"
)

// rowBatch is one chunk of a matrix, and what was parsed from it.
type rowBatch struct {
	chunk   text.Chunk
	scanner text.Scanner
	numbers numeral.Parser
	cells   []numeral.Number
	rows    []rowHead
	err     error
}

type rowHead struct {
	label string
	line  int
	empty bool
}

type matrixReader struct {
	*matrixShape
	names names
	store *cellStore
	// rowOf is the position of each label's row, or -1, and lines the line of each row.
	rowOf    []int
	lines    []int
	evidence numeral.Evidence
	// emptyRow is the first line of delimiters alone that was taken as a row.
	emptyRow int
}

func readMatrix(r *reading) (*Graph, error) {
	shape, err := r.findMatrixShape()
	if err != nil {
		return nil, err
	}
	if err := checkMatrixSide(shape.n, shape.line); err != nil {
		return nil, err
	}
	// Without labels, a row of empty cells is a vertex that no edge leaves.
	shape.dialect.KeepEmptyRows = !shape.rowLabels
	m := &matrixReader{matrixShape: shape, store: newCellStore(shape.n * shape.n), rowOf: slices.Repeat([]int{-1}, shape.n)}
	for _, label := range shape.labels {
		if _, isNew := m.names.intern([]byte(label)); !isNew || label == "" {
			return nil, text.Errorf(shape.line, "the label %s is empty or names two columns", text.Quote(label))
		}
	}
	r.text.Discard(shape.start)
	err = parallel.Pipeline[rowBatch]{
		Fill: func(b *rowBatch) (bool, error) { return r.text.Next(&b.chunk, shape.dialect) },
		Work: func(b *rowBatch) {
			b.numbers = r.newNumberParser()
			b.err = m.parse(b)
		},
		Commit: m.commit,
	}.Run(r.workers())
	if err != nil {
		return nil, err
	}
	return m.finish()
}

func checkMatrixSide(n, line int) error {
	if n > maxMatrixSide {
		return text.Errorf(line, "a matrix of %d rows is past the limit of %d", n, maxMatrixSide)
	}
	return nil
}

func (m *matrixReader) parse(b *rowBatch) error {
	b.cells, b.rows = bulk.Grow(b.cells[:0], len(b.chunk.Data)/2), b.rows[:0]
	for b.scanner.Reset(b.chunk, m.dialect); b.scanner.Scan(); {
		record := b.scanner.Record
		head := rowHead{line: record.Line, empty: record.Width() == 0}
		if m.rowLabels {
			head.label, record.Fields = string(record.Fields[0]), record.Fields[1:]
		}
		if len(record.Fields) < m.n || record.Width() > m.n {
			return text.Errorf(record.Line, "the row has %s, but line %d calls for %d", text.Count(len(record.Fields), "cell", "cells"), m.line, m.n)
		}
		for _, field := range record.Fields[:m.n] {
			if small, ok := numeral.Plain(field, 9); ok {
				b.cells = append(b.cells, numeral.Number{Bits: int64(small)})
				continue
			}
			cell, err := parseCell(&b.numbers, field, record.Line)
			if err != nil {
				return err
			}
			b.cells = append(b.cells, cell)
		}
		b.rows = append(b.rows, head)
	}
	return b.scanner.Err
}

func parseCell(p *numeral.Parser, field []byte, line int) (numeral.Number, error) {
	if isAbsentCell(field) {
		return numeral.Number{Kind: numeral.Absent}, nil
	}
	return p.Parse(field, line)
}

func (m *matrixReader) commit(b *rowBatch) error {
	m.evidence.Join(&b.numbers.Evidence)
	for i, head := range b.rows {
		if len(m.lines) == m.n && head.empty {
			continue
		}
		if err := m.place(head); err != nil {
			return err
		}
		m.store.add(b.cells[i*m.n : (i+1)*m.n])
	}
	return b.err
}

// place finds the vertex that a row belongs to.
func (m *matrixReader) place(head rowHead) error {
	v := len(m.lines)
	if m.rowLabels {
		position, isNew := m.names.intern([]byte(head.label))
		if head.label == "" || isNew && m.labels != nil {
			return text.Errorf(head.line, "the row's label, %s, is not that of a column on line %d", text.Quote(head.label), m.line)
		}
		v = int(position)
	}
	switch {
	case v >= m.n && m.emptyRow != 0:
		return text.Errorf(head.line, "there are more rows than the %d columns, counting the empty one on line %d", m.n, m.emptyRow)
	case v >= m.n:
		return text.Errorf(head.line, "there are more rows than the %d columns; if the first row holds labels, give --header yes", m.n)
	case m.rowOf[v] >= 0:
		return text.Errorf(head.line, "the label %s is also that of the row on line %d", text.Quote(head.label), m.lines[m.rowOf[v]])
	}
	if head.empty && m.emptyRow == 0 {
		m.emptyRow = head.line
	}
	m.rowOf[v], m.lines = len(m.lines), append(m.lines, head.line)
	return nil
}

func (m *matrixReader) finish() (*Graph, error) {
	if len(m.lines) < m.n || m.n == 0 {
		return nil, text.Errorf(slices.Max(append(m.lines, m.line)), "the matrix ends after %s, but has %d columns; the file may be cut short",
			text.Count(len(m.lines), "row", "rows"), m.n)
	}
	if err := m.evidence.Judge(m.dialect.Delimiter); err != nil {
		return nil, err
	}
	if !slices.IsSorted(m.rowOf) {
		m.store.rearrange(m.n, func(row, column int) int { return m.rowOf[row]*m.n + column })
	}
	if m.names.len() == 0 {
		m.names.numeric = m.n
	}
	return m.store.graph(m.names), nil
}
