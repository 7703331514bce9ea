package render

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/text"
)

// Matrix writes distances as a square table, row by row.
type Matrix struct {
	*Rows
	names [][]byte
	// cells holds, for each small distance, its delimiter and digits, with their number in the last byte.
	cells [1 << 13]uint64
	line  []byte
}

// NewMatrix starts a matrix in the format tsv, csv or phylip.
func NewMatrix(out io.Writer, names []string, format string) (*Matrix, error) {
	m := &Matrix{Rows: NewRows(out, format == "csv")}
	if format != "phylip" {
		m.Write(append([]string{"sample"}, names...)...)
		m.names = m.escaped(names)
	} else {
		m.Write(fmt.Sprint(len(names)))
		m.delimiter = ' '
		for _, name := range names {
			if strings.ContainsFunc(name, unicode.IsSpace) {
				return nil, fmt.Errorf("PHYLIP cannot hold the name %s, which has a space; choose another format with --to", text.Quote(name))
			}
			m.names = append(m.names, fmt.Appendf(nil, "%-10s", name))
		}
	}
	for distance := range m.cells {
		var cell [16]byte
		cell[7] = byte(len(digits.Append(append(cell[:0], m.delimiter), int64(distance))))
		m.cells[distance] = binary.LittleEndian.Uint64(cell[:])
	}
	return m, nil
}

// WriteRow writes the row of one sample.
func (m *Matrix) WriteRow(sample int, distances []int32) error {
	const longestCell = 20
	line := slices.Grow(append(m.line[:0], m.names[sample]...), longestCell*len(distances))
	for _, distance := range distances {
		if uint32(distance) < uint32(len(m.cells)) {
			cell := m.cells[distance]
			binary.LittleEndian.PutUint64(line[len(line):len(line)+8], cell)
			line = line[:len(line)+int(cell>>56)]
		} else {
			line = digits.Append(append(line, m.delimiter), int64(distance))
		}
	}
	m.line = line
	m.line = append(m.line, '\n')
	_, err := m.Writer.Write(m.line)
	return err
}
