package graphio

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

const noColumn = -1

// layout says where an edge list keeps what.
type layout struct {
	dialect text.Dialect
	// start is the position in the sample at which the edges begin.
	start int
	// line is that of the header or first edge, whose width every row must have.
	line, width            int
	hasHeader              bool
	header                 []string
	source, target, weight int
	further                []int
	furtherNames           []string
	// firstRows are the edges of the sample.
	firstRows []text.Row
}

// role is a column that a header may name.
type role struct {
	flag, given string
	usual       []string
}

func (r *reading) roles() (source, target, weight role) {
	return role{"--source", r.Source, []string{"source", "from", "src"}},
		role{"--target", r.Target, []string{"target", "to", "dst"}},
		role{"--weight", r.Weight, []string{"weight", "cost", "distance", "score"}}
}

// matches returns the columns that could play the role. The role's own name
// beats its synonyms, and a given name in its own case beats other cases.
func (r role) matches(header []string, taken ...int) []int {
	where := func(match func(string) bool) (columns []int) {
		for i, name := range header {
			if match(strings.TrimSpace(name)) && !slices.Contains(taken, i) {
				columns = append(columns, i)
			}
		}
		return columns
	}
	best := func(name string) bool { return strings.EqualFold(name, r.usual[0]) }
	good := func(name string) bool { return slices.Contains(r.usual, strings.ToLower(name)) }
	if r.given != "" {
		best = func(name string) bool { return name == r.given }
		good = func(name string) bool { return strings.EqualFold(name, r.given) }
	}
	if columns := where(best); columns != nil {
		return columns
	}
	return where(good)
}

// findHeader looks for the first row that names a source and a target, under
// any delimiter. It returns that row and those after it.
func (r *reading) findHeader() (dialect text.Dialect, rows []text.Row, found bool) {
	if r.Header == NoHeader {
		return dialect, nil, false
	}
	source, target, _ := r.roles()
	bestDataRows := 0
	for _, delimiter := range []byte(text.Delimiters) {
		candidates := text.Rows(r.sample, tableDialect(delimiter), sampleRows)
		for i, row := range candidates {
			if source.matches(row.Fields) == nil || target.matches(row.Fields) == nil || r.isEdge(row, candidates[:i]) {
				continue
			}
			// A title may have the words too, but not rows of its own width below it.
			dataRows := 1
			if i+1 < len(candidates) && len(candidates[i+1].Fields) > 1 {
				dataRows = 2
			}
			if delimiter == text.Blanks && i+1 < len(candidates) && len(candidates[i+1].Fields) < len(row.Fields) {
				dataRows = 1
			}
			if dataRows > bestDataRows {
				dialect, rows, bestDataRows = tableDialect(delimiter), candidates[i:], dataRows
			}
		}
	}
	return dialect, rows, rows != nil
}

// isEdge reports whether a row with a header's words is an edge between vertices
// of those names: it has a weight, or follows what looks like an edge of its width.
func (r *reading) isEdge(row text.Row, above []text.Row) bool {
	if r.Source != "" || r.Target != "" {
		return false
	}
	if hasWeight(row) && r.Weight == "" && r.Header != HasHeader {
		return true
	}
	if len(above) == 0 {
		return false
	}
	last := above[len(above)-1]
	return len(last.Fields) == len(row.Fields) && (hasWeight(last) || len(row.Fields) == 2)
}

func hasWeight(row text.Row) bool { return len(row.Fields) >= 3 && numeral.Resembles(row.Fields[2]) }

func (r *reading) findLayout() (*layout, error) {
	dialect, rows, named := r.findHeader()
	if !named {
		dialect, rows = r.guessDelimiter()
	}
	if len(rows) == 0 && !r.whole {
		return nil, fmt.Errorf("the first %d KiB hold no edge, only comments or empty lines", len(r.sample.Data)>>10)
	}
	if len(rows) == 0 {
		// The scan will find nothing, or say what is wrong with the first line.
		return &layout{dialect: dialect, width: 2, target: 1, weight: noColumn, line: 1}, nil
	}
	l := &layout{dialect: dialect, line: rows[0].Line, width: len(rows[0].Fields), target: 1, weight: 2, firstRows: rows}
	l.hasHeader = named || r.Header == HasHeader || r.Source != "" || r.Target != "" || r.Weight != ""
	if l.hasHeader {
		l.header, l.start, l.firstRows = rows[0].Fields, rows[0].End, rows[1:]
		if err := r.assignColumns(l, named); err != nil {
			return nil, err
		}
	} else if err := l.sizeUp(); err != nil {
		return nil, err
	}
	for column := range l.width {
		name := fmt.Sprintf("column%d", column+1)
		if l.hasHeader && l.header[column] != "" {
			name = l.header[column]
		}
		isIndex := l.hasHeader && column == 0 && slices.Contains(indexNames, strings.ToLower(l.header[0]))
		if !isIndex && column != l.source && column != l.target && column != l.weight {
			l.further, l.furtherNames = append(l.further, column), append(l.furtherNames, name)
		}
	}
	r.warnAboutLayout(l)
	return l, nil
}

// indexNames are what pandas and R put above a first column of row numbers.
var indexNames = []string{"", "unnamed: 0", "...1"}

// sizeUp settles the width of a list without a header. Its first row may end in empty fields.
func (l *layout) sizeUp() error {
	if l.width < 2 {
		return text.Errorf(l.line, "%s is not an edge, nor a title above a header that names a source and a target; see --source, --target and --from",
			text.Quote(l.firstRows[0].Fields[0]))
	}
	for _, row := range l.firstRows {
		if row.Delimited >= l.width && len(row.Fields) <= l.firstRows[0].Delimited {
			l.width = max(l.width, len(row.Fields))
		}
	}
	if l.width == 2 {
		l.weight = noColumn
	}
	return nil
}

func (r *reading) assignColumns(l *layout, named bool) (err error) {
	// R's write.table gives its column of row names no cell in the header.
	if len(l.firstRows) > 0 && l.startsWithRowNumbers() {
		l.header, l.width = slices.Insert(l.header, 0, ""), l.width+1
	}
	source, target, weight := r.roles()
	if !named && r.Source == "" && r.Target == "" && l.width >= 2 && (r.Header == HasHeader || r.Weight != "") {
		if l.header[0] == "" && l.width > 2 {
			l.source, l.target, l.weight = 1, 2, 3
		}
		if l.weight >= l.width {
			l.weight = noColumn
		}
		if r.Weight == "" && weight.matches(l.header, l.source, l.target) == nil {
			return nil
		}
	} else {
		if l.source, err = l.column(source); err != nil {
			return err
		}
		if l.target, err = l.column(target, l.source); err != nil {
			return err
		}
	}
	if l.weight = noColumn; r.Weight != "" || weight.matches(l.header, l.source, l.target) != nil {
		l.weight, err = l.column(weight, l.source, l.target)
	}
	return err
}

// startsWithRowNumbers reports whether each row has one field more than the
// header, and the first ones are rising numbers.
func (l *layout) startsWithRowNumbers() bool {
	last := int32(-1)
	for _, row := range l.firstRows {
		number, ok := numeral.Plain([]byte(row.Fields[0]), 9)
		if !ok || number <= last || len(row.Fields) != l.width+1 || !row.Quoted {
			return false
		}
		last = number
	}
	return true
}

func (l *layout) column(r role, taken ...int) (int, error) {
	columns := r.matches(l.header, taken...)
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) > 1:
		return 0, text.Errorf(l.line, "both %s and %s could be the %s; choose with %s, or rename one",
			text.Quote(l.header[columns[0]]), text.Quote(l.header[columns[1]]), r.usual[0], r.flag)
	case r.given != "":
		return 0, text.Errorf(l.line, "%s %s is not among the columns: %s", r.flag, text.Quote(r.given), text.List(l.header))
	}
	return 0, text.Errorf(l.line, "no %s among the columns: %s; name it with %s", r.usual[0], text.List(l.header), r.flag)
}

func (l *layout) isPlain() bool {
	return l.source == 0 && l.target == 1 && (l.width == 2 || l.width == 3 && l.weight == 2)
}

// checkWidth allows empty fields beyond the last column, and a row that leaves
// out further columns at its end where editors would trim them: after a tab.
func (l *layout) checkWidth(record text.Record) error {
	count := len(record.Fields)
	trimmed := l.dialect.Delimiter == '\t' && count > max(l.source, l.target, l.weight) && !record.Unterminated
	if record.Width() <= l.width && (count >= l.width || trimmed) {
		return nil
	}
	hint := ""
	switch {
	case count < l.width && record.Unterminated:
		hint = "; the file may be cut short"
	case count > l.width && l.dialect.Delimiter == ',':
		hint = "; put quotes around a value with a comma"
	case count > l.width && l.dialect.Delimiter == text.Blanks:
		hint = "; put quotes around a name with a space"
	}
	return text.Errorf(record.Line, "the row has %s, but line %d has %d%s", text.Count(count, "field", "fields"), l.line, l.width, hint)
}

// explainWeight adds advice where a bad weight is more likely a header of unknown names.
func (l *layout) explainWeight(err error, record text.Record) error {
	located, ok := errors.AsType[*text.Error](err)
	if weight := record.Fields[l.weight]; !ok || l.hasHeader || record.Line != l.line || len(weight) == 0 || numeral.Resembles(string(weight)) {
		return err
	}
	return text.Errorf(located.Line, "%w; if this is a header, name the columns with --source, --target and --weight, or give --header yes", located.Err)
}
