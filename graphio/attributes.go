package graphio

import "encoding/binary"

// attributes holds the text of further columns, without a string for each cell.
type attributes struct {
	columns []string
	// cells holds each edge's values, every one behind its length, from starts[edge] on.
	cells  []byte
	starts []int
}

func (a *attributes) beginEdge() { a.starts = append(a.starts, len(a.cells)) }

func (a *attributes) addValue(value []byte) {
	a.cells = append(binary.AppendUvarint(a.cells, uint64(len(value))), value...)
}

func (a *attributes) addAll(other *attributes) {
	for _, start := range other.starts {
		a.starts = append(a.starts, len(a.cells)+start)
	}
	a.cells = append(a.cells, other.cells...)
}

// repeatEdge gives the next edge the values of an earlier one.
func (a *attributes) repeatEdge(edge int) {
	if len(a.columns) > 0 {
		a.starts = append(a.starts, a.starts[edge])
	}
}

func (a *attributes) values(edge int) []string {
	if len(a.columns) == 0 {
		return nil
	}
	values, cells := make([]string, len(a.columns)), a.cells[a.starts[edge]:]
	for i := range values {
		length, size := binary.Uvarint(cells)
		values[i], cells = string(cells[size:][:length]), cells[size+int(length):]
	}
	return values
}
