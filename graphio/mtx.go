package graphio

import (
	"errors"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

const matrixMarketBanner = "%%matrixmarket"

var matrixMarketDialect = text.Dialect{Delimiter: text.Blanks, Comments: "%", NoQuotes: true}

// marketHeader is what the banner and the size line say.
type marketHeader struct {
	array, pattern, symmetric, skew bool
	size                            text.Row
}

func (r *reading) readMarketHeader() (h marketHeader, err error) {
	banner := text.Rows(r.sample, text.Dialect{Delimiter: text.Blanks, NoQuotes: true}, 1)
	if len(banner) == 0 {
		return h, errors.New("the file is empty")
	}
	words, line := strings.Fields(strings.ToLower(strings.Join(banner[0].Fields, " "))), banner[0].Line
	if len(words) != 5 || strings.TrimLeft(words[0], "%") != "matrixmarket" || words[1] != "matrix" {
		return h, text.Errorf(line, `a Matrix Market file begins like "%%%%MatrixMarket matrix coordinate real general"; for another format, give --from`)
	}
	for i, allowed := range [][]string{{"coordinate", "array"}, {"real", "double", "integer", "unsigned-integer", "pattern"}, {"general", "symmetric", "skew-symmetric"}} {
		if !slices.Contains(allowed, words[2+i]) {
			return h, text.Errorf(line, "%s is not one of %s", text.Quote(words[2+i]), strings.Join(allowed, ", "))
		}
	}
	h = marketHeader{array: words[2] == "array", pattern: words[3] == "pattern", symmetric: words[4] != "general", skew: words[4] == "skew-symmetric"}
	rows, want, form := text.Rows(r.sample, matrixMarketDialect, 1), 3, "rows, columns and entries"
	if h.array {
		want, form = 2, "rows and columns"
	}
	switch {
	case h.pattern && (h.array || h.skew):
		return h, text.Errorf(line, "a pattern cannot be an array or skew-symmetric")
	case len(rows) == 0:
		return h, text.Errorf(line, "no line with the numbers of %s follows; the file may be cut short", form)
	case len(rows[0].Fields) != want:
		return h, text.Errorf(rows[0].Line, "the numbers of %s should stand here", form)
	case rows[0].Fields[0] != rows[0].Fields[1]:
		return h, text.Errorf(rows[0].Line, "a graph's matrix is square, not %s by %s", text.Quote(rows[0].Fields[0]), text.Quote(rows[0].Fields[1]))
	case r.Undirected && h.array:
		return h, text.Errorf(line, "an array has no use for --undirected")
	}
	h.size = rows[0]
	r.text.Discard(h.size.End)
	return h, nil
}

func readMatrixMarket(r *reading) (*Graph, error) {
	h, err := r.readMarketHeader()
	if err != nil {
		return nil, err
	}
	if h.array {
		return r.readMarketArray(h)
	}
	r.Undirected = r.Undirected || h.symmetric
	declared, err := r.declare(h.size.Fields[0], h.size.Fields[2], h.size.Line)
	if err != nil {
		return nil, err
	}
	declared.weighted = !h.pattern
	scan := &edgeScan{dialect: matrixMarketDialect, parseRecord: func(b *edgeBatch, record text.Record) error {
		return declared.parseEdge(b, record.Fields, record.Line)
	}}
	if err := declared.scan(r, scan, ""); err != nil {
		return nil, err
	}
	if r.Undirected {
		scan.mirror(h.skew)
	}
	return scan.graph(declared.names()), nil
}

// readMarketArray reads values column by column: all of them, or for a
// symmetric matrix those from the diagonal down, or if skew from below it.
func (r *reading) readMarketArray(h marketHeader) (*Graph, error) {
	n, err := parseCount(h.size.Fields[0], "rows", maxMatrixSide, h.size.Line)
	if err != nil {
		return nil, err
	}
	declared, position := n*n, func(row, column int) int { return column*n + row }
	switch {
	case h.skew:
		// Each value is stored with its opposite behind it.
		declared, position = n*(n-1)/2, func(row, column int) int {
			if row < column {
				return 2*lowerTriangle(n-1, column-1, row) + 1
			} else if row > column {
				return 2 * lowerTriangle(n-1, row-1, column)
			}
			return -1
		}
	case h.symmetric:
		declared, position = n*(n+1)/2, func(row, column int) int { return lowerTriangle(n, max(row, column), min(row, column)) }
	}
	store, numbers, found, lastLine := newCellStore(n*n), r.newNumberParser(), 0, h.size.Line
	var cells []numeral.Number
	err = r.text.Each(matrixMarketDialect, func(record text.Record) error {
		cells, lastLine = cells[:0], record.Line
		for _, field := range record.Fields {
			value, err := numbers.Parse(field, record.Line)
			if err != nil {
				return err
			}
			if cells = append(cells, value); h.skew {
				cells = append(cells, value.Negated())
			}
		}
		if found += len(record.Fields); found <= declared {
			store.add(cells)
		}
		return nil
	})
	if err == nil {
		err = errors.Join(checkCount(found, declared, "values", h.size.Line, lastLine), numbers.Judge(text.Blanks))
	}
	if err != nil {
		return nil, err
	}
	store.rearrange(n, position)
	return store.graph(names{numeric: n, first: 1}), nil
}

// lowerTriangle returns the position of a cell among those on and below the diagonal, column by column.
func lowerTriangle(n, row, column int) int { return column*n - column*(column+1)/2 + row }
