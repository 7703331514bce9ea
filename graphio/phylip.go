package graphio

import (
	"bytes"
	"errors"
	"strconv"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// phylipStyle is one of the ways in which programs write a distance matrix.
// Nothing in a file declares it, so each is tried on the first lines.
type phylipStyle struct {
	// cutName divides the first line of a row.
	cutName func(line []byte) (name, rest []byte)
	// cells returns the length of a row.
	cells func(row, n int) int
}

func phylipStyles() (styles []phylipStyle) {
	for _, cutName := range []func([]byte) ([]byte, []byte){cutWord, cutAtTab, cutTenColumns, cutBeforeNumbers} {
		styles = append(styles,
			phylipStyle{cutName, func(_, n int) int { return n }},
			phylipStyle{cutName, func(row, _ int) int { return row }},
			phylipStyle{cutName, func(row, _ int) int { return row + 1 }})
	}
	return styles
}

func cutWord(line []byte) (name, rest []byte) {
	line = bytes.TrimSpace(line)
	if end := bytes.IndexAny(line, " \t"); end >= 0 {
		return line[:end], line[end:]
	}
	return line, nil
}

func cutAtTab(line []byte) (name, rest []byte) {
	name, rest, _ = bytes.Cut(line, []byte{'\t'})
	return name, rest
}

// cutTenColumns is PHYLIP's own rule, under which a name may hold spaces and touch the first number.
func cutTenColumns(line []byte) (name, rest []byte) {
	columns := 0
	for i := range string(line[:min(len(line), 64)]) {
		if columns++; columns > 10 {
			return line[:i], line[i:]
		}
	}
	return line, nil
}

func cutBeforeNumbers(line []byte) (name, rest []byte) {
	for _, rest = cutWord(line); ; {
		word, after := cutWord(rest)
		if len(word) == 0 || numeral.Resembles(string(word)) {
			line = bytes.TrimRight(line, " \t\n")
			return line[:max(0, len(line)-len(rest))], rest
		}
		rest = after
	}
}

type phylipReader struct {
	phylipStyle
	n       int
	numbers numeral.Parser
	names   names
	store   *cellStore
	// lines holds the line of each row begun, and row its cells so far.
	lines    []int
	row      []numeral.Number
	inRow    bool
	lastLine int
}

func readPHYLIP(r *reading) (*Graph, error) {
	dialect := text.Dialect{Delimiter: text.Blanks, NoQuotes: true}
	rows := text.Rows(r.sample, dialect, 1)
	if len(rows) == 0 {
		return nil, errors.New("the file is empty")
	}
	n, err := strconv.Atoi(rows[0].Fields[0])
	if len(rows[0].Fields) != 1 || !numeral.IsCount(rows[0].Fields[0]) || err == nil && n == 0 {
		return nil, text.Errorf(rows[0].Line, "a PHYLIP distance matrix begins with its number of rows, not %s", text.Quote(strings.Join(rows[0].Fields, " ")))
	}
	if err := checkMatrixSide(n, rows[0].Line); err != nil {
		return nil, err
	}
	style, err := r.findPhylipStyle(n, text.Chunk{Data: r.sample.Data[rows[0].End:], Line: rows[0].Line + 1})
	if err != nil {
		return nil, err
	}
	r.text.Discard(rows[0].End)
	p := r.newPhylipReader(n, style)
	for chunk := (text.Chunk{}); err == nil; err = p.parse(chunk) {
		if more, err := r.text.Next(&chunk, dialect); err != nil {
			return nil, err
		} else if !more {
			return p.finish()
		}
	}
	return nil, err
}

func (r *reading) newPhylipReader(n int, style phylipStyle) *phylipReader {
	return &phylipReader{phylipStyle: style, n: n, numbers: r.newNumberParser(), store: newCellStore(n * n), lastLine: r.text.Line()}
}

// findPhylipStyle returns the first style that reads the sample, or else the
// error of the one that got furthest.
func (r *reading) findPhylipStyle(n int, sample text.Chunk) (phylipStyle, error) {
	const enough = 1 << 20
	whole := r.whole
	if end := bytes.IndexByte(sample.Data[min(enough, len(sample.Data)):], '\n'); end >= 0 {
		sample.Data, whole = sample.Data[:enough+end+1], false
	}
	var furthest error
	mostCells := -1
	for _, style := range phylipStyles() {
		p := r.newPhylipReader(n, style)
		err := p.parse(sample)
		if err == nil && whole {
			err = p.checkEnd()
		}
		if err == nil {
			return style, nil
		}
		if cells := p.store.cells.len() + len(p.row); cells > mostCells {
			furthest, mostCells = err, cells
		}
	}
	return phylipStyle{}, furthest
}

func (p *phylipReader) parse(chunk text.Chunk) error {
	number := chunk.Line - 1
	for line := range bytes.Lines(chunk.Data) {
		if number++; len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		p.lastLine = number
		if err := p.parseLine(line, number); err != nil {
			return err
		}
	}
	return nil
}

// parseLine reads the start of a row, or a line onto which the row wraps.
func (p *phylipReader) parseLine(line []byte, lineNumber int) error {
	if !p.inRow {
		var name []byte
		name, line = p.cutName(line)
		name = bytes.TrimSpace(name)
		if len(p.lines) == p.n {
			return text.Errorf(lineNumber, "there are more rows than the %d declared", p.n)
		}
		if len(name) == 0 {
			return text.Errorf(lineNumber, "the row has no name")
		}
		if earlier, isNew := p.names.intern(name); !isNew {
			return text.Errorf(lineNumber, "the name %s is also that of the row on line %d", text.Quote(name), p.lines[earlier])
		}
		p.lines = append(p.lines, lineNumber)
	}
	row := len(p.lines) - 1
	want := p.cells(row, p.n)
	for field := range bytes.FieldsSeq(line) {
		cell, err := parseCell(&p.numbers, field, lineNumber)
		if err != nil && p.inRow {
			return text.Errorf(lineNumber, "the row of %s needs %d values, but %s follows %d of them", text.Quote(p.names.text[row]), want, text.Quote(field), len(p.row))
		}
		if err != nil {
			return err
		}
		if len(p.row) == want {
			return text.Errorf(lineNumber, "the row of %s has more than %s", text.Quote(p.names.text[row]), text.Count(want, "value", "values"))
		}
		p.row = append(p.row, cell)
	}
	if p.inRow = len(p.row) < want; !p.inRow {
		p.store.add(p.row)
		p.row = p.row[:0]
	}
	return nil
}

func (p *phylipReader) checkEnd() error {
	if p.inRow || len(p.lines) < p.n {
		return text.Errorf(p.lastLine, "the matrix ends before its %d rows are complete; the file may be cut short", p.n)
	}
	return nil
}

func (p *phylipReader) finish() (*Graph, error) {
	if err := errors.Join(p.checkEnd(), p.numbers.Judge(text.Blanks)); err != nil {
		return nil, err
	}
	if diagonal := p.cells(0, p.n); diagonal != p.n {
		p.store.rearrange(p.n, func(row, column int) int {
			if row == column {
				return -1
			}
			row, column = max(row, column), min(row, column)
			return row*(row-1)/2 + row*diagonal + column
		})
	}
	return p.store.graph(p.names), nil
}
