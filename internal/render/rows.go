package render

import (
	"bufio"
	"io"

	"github.com/arbor/arbor/internal/digits"
)

// Rows writes a table of text, as TSV or as CSV for spreadsheets.
type Rows struct {
	*bufio.Writer
	delimiter byte
	escape    escape
}

// NewRows starts a table. Its Flush reports the first error.
func NewRows(out io.Writer, csv bool) *Rows {
	w := bufio.NewWriterSize(out, 1<<18)
	if csv {
		return &Rows{w, ',', escapeCSV}
	}
	return &Rows{w, '\t', escapeTSV}
}

// Write writes one row.
func (r *Rows) Write(cells ...string) {
	line := r.AvailableBuffer()
	for _, cell := range cells {
		line = append(r.escape.append(line, cell), r.delimiter)
	}
	line[len(line)-1] = '\n'
	_, _ = r.Writer.Write(line)
}

func (r *Rows) escaped(names []string) [][]byte {
	escaped := make([][]byte, len(names))
	for i, name := range names {
		escaped[i] = r.escape.append(nil, name)
	}
	return escaped
}

// Pairs writes distances as a list.
type Pairs struct {
	*Rows
	names [][]byte
}

// NewPairs starts a list of the distances between the named samples.
func NewPairs(out io.Writer, names []string, csv bool) *Pairs {
	rows := NewRows(out, csv)
	rows.Write("source", "target", "distance")
	return &Pairs{rows, rows.escaped(names)}
}

// Write writes one pair.
func (p *Pairs) Write(a, b, distance int) error {
	line := append(append(p.AvailableBuffer(), p.names[a]...), p.delimiter)
	line = append(append(line, p.names[b]...), p.delimiter)
	_, err := p.Writer.Write(append(digits.Append(line, int64(distance)), '\n'))
	return err
}
