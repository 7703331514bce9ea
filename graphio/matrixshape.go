package graphio

import (
	"errors"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// matrixShape says how a square table is written.
type matrixShape struct {
	dialect text.Dialect
	// start is the position in the sample at which the rows of cells begin.
	start int
	// line is that of the row from which n is known.
	line, n int
	// labels, unless nil, name the columns.
	labels    []string
	corner    string
	rowLabels bool
	// doubtful marks labels that could be the first row of something else.
	doubtful bool
	rows     []text.Row
}

// maxTitleRows is how far down a matrix's labels are looked for.
const maxTitleRows = 10

// matrixDialects ends with those without comments, for a header that begins like one.
func matrixDialects() (dialects []text.Dialect) {
	for _, comments := range []string{"#%", ""} {
		for _, delimiter := range []byte(text.Delimiters) {
			dialects = append(dialects, text.Dialect{Delimiter: delimiter, Comments: comments})
		}
	}
	return dialects
}

func isAbsentCell[S string | []byte](field S) bool {
	return len(field) == 0 || len(field) <= 4 && (strings.EqualFold(string(field), "NA") || strings.EqualFold(string(field), "#N/A"))
}

func isCell(field string) bool { return isAbsentCell(field) || numeral.Resembles(field) }

func allCells(fields []string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool { return !isCell(field) })
}

// findLabelledMatrix looks for a row of labels above rows that begin with the same labels.
func (r *reading) findLabelledMatrix() *matrixShape {
	for _, dialect := range matrixDialects() {
		rows := text.Rows(r.sample, dialect, 2*maxTitleRows)
		for i := 0; i+1 < len(rows) && i < maxTitleRows; i++ {
			if shape := labelledShape(rows[i], rows[i+1:]); shape != nil {
				shape.dialect = dialect
				shape.doubtful = shape.doubtful || dialect.Delimiter == text.Blanks && (shape.corner == "#" || shape.corner == "%")
				// Labels that begin with # must not turn their rows into comments.
				if slices.ContainsFunc(shape.labels, func(label string) bool { return strings.ContainsAny(label[:1], "#%") }) {
					shape.dialect.Comments = ""
				}
				return shape
			}
			if hasWeight(rows[i]) && allCells(rows[i].Fields[2:]) {
				break
			}
		}
	}
	return nil
}

func labelledShape(header text.Row, rows []text.Row) *matrixShape {
	shape := &matrixShape{start: header.End, line: header.Line, labels: header.Fields, rowLabels: true, rows: rows}
	// R, and tables aligned with spaces, have no cell in the corner.
	corner := ""
	if header.Fields[0] == "" || rows[0].Delimited <= header.Delimited {
		corner, shape.labels = header.Fields[0], header.Fields[1:]
	}
	shape.n, shape.corner = len(shape.labels), corner
	if shape.n == 0 || slices.Contains(shape.labels, "") {
		return nil
	}
	known, zeroDiagonal := 0, true
	for _, row := range rows {
		if column := slices.Index(shape.labels, row.Fields[0]) + 1; column > 0 && allCells(row.Fields[1:]) && row.Delimited > shape.n {
			known++
			zeroDiagonal = zeroDiagonal && (column >= len(row.Fields) || isAbsentCell(row.Fields[column]) || strings.Trim(row.Fields[column], "0.,") == "")
		}
	}
	// One mistyped label or cell should be reported as that, not as a bad edge list.
	if known == 0 || known < len(rows)-1 || known < len(rows) && corner != "" && known < 3 {
		return nil
	}
	// Without a corner, an edge above a longer one would pass for labels too easily.
	if len(shape.labels) == len(header.Fields) && (known < len(rows) || len(rows) < min(shape.n, maxTitleRows) || shape.n == 1) {
		return nil
	}
	// Labels that are numbers make the header look like an edge, or a row of cells.
	if corner != "" && (shape.n == 1 || numeral.Resembles(shape.labels[1])) {
		shape.doubtful = numeral.Resembles(corner) || shape.n == 1 || shape.n <= 3 && (!zeroDiagonal || len(rows) != shape.n)
	}
	return shape
}

func (r *reading) isLabelledMatrix() bool {
	if shape := r.findLabelledMatrix(); shape != nil {
		return !shape.doubtful
	}
	// An empty corner above rows of cells is a matrix too, if one with labels that do not match.
	shape := r.splitTable()
	if shape == nil || r.Header == HasHeader || len(shape.rows) < 2 {
		return false
	}
	header, first := shape.rows[0].Fields, shape.rows[1].Fields
	return header[0] == "" && !allCells(header) && !isCell(first[0]) && allCells(first[1:])
}

func (r *reading) findMatrixShape() (*matrixShape, error) {
	if shape := r.findLabelledMatrix(); shape != nil && r.Header != NoHeader {
		if r.Header == HasHeader {
			return shape, nil
		}
		if shape.couldBeCells() {
			return nil, text.Errorf(shape.line, "the first row and column could be labels or weights; give --header yes or --header no")
		}
		if !numeral.Resembles(shape.corner) {
			return shape, nil
		}
	}
	shape := r.splitTable()
	if shape == nil {
		return nil, errors.New("the file holds no matrix")
	}
	first, last := shape.rows[0], shape.rows[len(shape.rows)-1]
	if r.Header != NoHeader {
		shape.rowLabels = !isCell(last.Fields[0]) && (len(shape.rows) > 1 || len(last.Fields) > 1 && allCells(last.Fields[1:]))
		if r.Header == HasHeader || !allCells(first.Fields[1:]) || !shape.rowLabels && !isCell(first.Fields[0]) {
			shape.start, shape.labels = first.End, first.Fields
			shape.rowLabels = shape.rowLabels || first.Fields[0] == ""
			if shape.rowLabels && last.Delimited <= first.Delimited {
				shape.labels = first.Fields[1:]
			}
			shape.n = len(shape.labels)
			return shape, nil
		}
	}
	if shape.rowLabels {
		shape.n--
	}
	return shape, nil
}

// couldBeCells reports whether the labels are just as well the first row and
// column of a symmetric matrix with an empty diagonal. Counting labels are not.
func (s *matrixShape) couldBeCells() bool {
	counting := true
	for i, label := range s.labels {
		number, ok := numeral.Plain([]byte(label), 9)
		counting = counting && ok && (int(number) == i || int(number) == i+1)
	}
	for i, row := range s.rows {
		if i+1 < len(row.Fields) && !isAbsentCell(row.Fields[i+1]) {
			return false
		}
	}
	return allCells(s.labels) && !counting && isAbsentCell(s.corner)
}

// splitTable splits the sample with the first delimiter that divides its last row.
func (r *reading) splitTable() *matrixShape {
	var shape *matrixShape
	for _, delimiter := range []byte(text.Delimiters) {
		rows := text.Rows(r.sample, tableDialect(delimiter), 2*maxTitleRows)
		if len(rows) == 0 {
			continue
		}
		shape = &matrixShape{dialect: tableDialect(delimiter), line: rows[0].Line, n: rows[0].Delimited, rows: rows}
		if rows[len(rows)-1].Delimited > 1 && (delimiter != ',' || !strings.ContainsAny(strings.Join(rows[len(rows)-1].Fields[1:], ""), " ")) {
			break
		}
	}
	return shape
}
