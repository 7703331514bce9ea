package profile

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

const sampleRows = 24

// head is the top of a table: its header and the first rows below.
type head struct {
	dialect text.Dialect
	header  text.Row
	rows    []text.Row
}

func isComment(firstField string) bool { return strings.HasPrefix(firstField, "##") }

// findHead takes the delimiter that divides most rows most finely, and as the
// header the first row that is about as wide as those. What stands above it is a title.
func findHead(r *text.Reader) (*head, error) {
	sample, _, err := r.Peek()
	if err != nil {
		return nil, err
	}
	var best *head
	bestWidth := 0
	for _, delimiter := range []byte(text.Delimiters) {
		dialect := text.Dialect{Delimiter: delimiter}
		rows := slices.DeleteFunc(text.Rows(sample, dialect, 4*sampleRows), func(row text.Row) bool { return isComment(row.Fields[0]) })
		if len(rows) == 0 || delimiter == text.Blanks && bestWidth > 1 {
			continue
		}
		widths := make([]int, len(rows))
		for i, row := range rows {
			widths[i] = len(row.Fields)
		}
		slices.Sort(widths)
		width := widths[len(widths)*3/4]
		first := slices.IndexFunc(rows, func(row text.Row) bool { return 2*len(row.Fields) > width })
		if width = min(width, len(rows[first].Fields)); width > bestWidth {
			best, bestWidth = &head{dialect, rows[first], rows[first+1 : min(len(rows), first+sampleRows)]}, width
		}
		// Splitting a wide table at what it does not hold only costs time.
		if bestWidth > 100 {
			break
		}
	}
	if best == nil {
		return nil, errors.New("the file holds no table")
	}
	// R gives its column of row names no cell in the header.
	if len(best.rows) > 0 && !slices.ContainsFunc(best.rows, func(row text.Row) bool { return len(row.Fields) != best.header.Delimited+1 }) &&
		(best.rows[0].Quoted || !slices.Contains(sampleColumns, plainName(best.header.Fields[0]))) {
		best.header.Fields = slices.Insert(best.header.Fields, 0, "")
	}
	return best, nil
}

// findColumn returns the position of a name, in its own case if possible.
func (h *head) findColumn(name, flag string) (int, error) {
	column := slices.Index(h.header.Fields, name)
	if column < 0 {
		column = slices.IndexFunc(h.header.Fields, func(field string) bool { return strings.EqualFold(field, name) })
	}
	if column < 0 {
		return 0, text.Errorf(h.header.Line, "%s %s is not among the columns%s", flag, text.Quote(name), text.Suggest(name, h.header.Fields))
	}
	return column, nil
}

// hasIndex reports whether the first column only numbers the rows, as pandas and R have it.
func (h *head) hasIndex() bool {
	if first := plainName(h.header.Fields[0]); first != "" && first != "unnamed:0" && first != "index" || len(h.header.Fields) < 3 {
		return false
	}
	secondHasWords := false
	for _, row := range h.rows {
		if !numeral.IsCount(row.Fields[0]) {
			return false
		}
		if len(row.Fields) > 1 {
			label := standardise([]byte(row.Fields[1]))
			secondHasWords = secondHasWords || len(label) > 0 && !isExpectedLabel(label)
		}
	}
	second := plainName(h.header.Fields[1])
	if second == "st" && len(h.rows) > 0 {
		// Samples may be named by numbers too, but not by 0, 1, 2.
		first, _ := strconv.Atoi(h.rows[0].Fields[0])
		last, _ := strconv.Atoi(h.rows[len(h.rows)-1].Fields[0])
		return first <= 1 && last == first+len(h.rows)-1
	}
	return secondHasWords || slices.Contains(sampleColumns, second)
}

// nameColumn returns the column that names the rows.
func (h *head) nameColumn(id string) (int, error) {
	if id != "" {
		return h.findColumn(id, "--id")
	}
	for _, name := range []string{"sampleid", "file", "samplename", "sample", "name"} {
		// Where the first column has a usual name, only SeqSphere's own outranks it.
		column := slices.IndexFunc(h.header.Fields, func(field string) bool { return plainName(field) == name })
		if first := plainName(h.header.Fields[0]); column >= 0 && (name == "sampleid" || !slices.Contains(sampleColumns, first) || first == "st" && name == "file") {
			return column, nil
		}
	}
	if h.hasIndex() {
		return 1, nil
	}
	return 0, nil
}

// holdsFractions reports whether a column has numbers, such as percentages, that cannot be alleles.
func (h *head) holdsFractions(column int) bool {
	fractions := 0
	for _, row := range h.rows {
		if column < len(row.Fields) {
			whole, fraction, _ := strings.Cut(strings.TrimSuffix(row.Fields[column], "%"), ".")
			if numeral.IsCount(whole) && numeral.IsCount(fraction) && strings.Trim(fraction, "0") != "" {
				fractions++
			}
		}
	}
	return 2*fractions > len(h.rows)
}

// isDistanceMatrix reports whether the rows have the names of the columns, and zeros where they meet.
func (h *head) isDistanceMatrix(nameColumn int) bool {
	for _, row := range h.rows {
		if nameColumn >= len(row.Fields) {
			return false
		}
		column := slices.Index(h.header.Fields, row.Fields[nameColumn])
		if column < 0 || column == nameColumn || column < len(row.Fields) && strings.Trim(row.Fields[column], "0.") != "" {
			return false
		}
	}
	return len(h.rows) > 0
}
