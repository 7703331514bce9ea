package profile

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/arbor/arbor/internal/text"
)

// maxMetadataCells bounds a table of metadata, which is held as strings.
const maxMetadataCells = 200_000_000

// Metadata holds what else is known of some samples, such as their place and date.
type Metadata struct {
	columns  []string
	rows     map[string][]string
	warnings []string
}

// MetadataOptions settles what a file of metadata leaves open.
type MetadataOptions struct {
	// Name, Encoding and Context are as in [Options].
	Name, Encoding string
	Context        context.Context
	// ID names the column of sample names. By default it is the one that holds most of them.
	ID string
}

// ReadMetadata reads a table of text, or a workbook, and joins its rows to the
// samples by their exact names. Names without a partner become warnings.
func ReadMetadata(in io.Reader, samples []string, options MetadataOptions) (*Metadata, error) {
	m := &Metadata{rows: map[string][]string{}}
	err := readText(options.Context, in, options.Name, options.Encoding, true, func(r *text.Reader, warnings func() []string) error {
		h, err := findHead(r)
		if err != nil {
			return err
		}
		r.Discard(h.header.End)
		rows, err := readMetadataRows(r, h)
		if err != nil {
			return err
		}
		m.warnings = warnings()
		return m.join(h, rows, samples, options.ID)
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

func readMetadataRows(r *text.Reader, h *head) (rows []text.Row, err error) {
	width := len(h.header.Fields)
	err = r.Each(h.dialect, func(record text.Record) error {
		count := len(record.Fields)
		if record.Width() > width || count < width && (record.Unterminated || h.dialect.Delimiter != '\t') {
			return text.Errorf(record.Line, "the row has %s, but line %d has %d", text.Count(count, "field", "fields"), h.header.Line, width)
		}
		if (len(rows)+1)*width > maxMetadataCells {
			return text.Errorf(record.Line, "the table is past the limit of %d cells", maxMetadataCells)
		}
		fields := append(record.Strings(), make([]string, max(0, width-count))...)
		rows = append(rows, text.Row{Fields: fields[:width], Line: record.Line})
		return nil
	})
	return rows, err
}

// bestColumn returns the column that holds the most samples, and of equals one with a usual name.
func bestColumn(h *head, rows []text.Row, isSample map[string]bool) int {
	best, bestScore := 0, 0
	for column, name := range h.header.Fields {
		found := map[string]bool{}
		for _, row := range rows {
			if isSample[row.Fields[column]] {
				found[row.Fields[column]] = true
			}
		}
		score := 2 * len(found)
		if slices.Contains(sampleColumns, plainName(name)) {
			score++
		}
		if score > bestScore {
			best, bestScore = column, score
		}
	}
	return best
}

func (m *Metadata) join(h *head, rows []text.Row, samples []string, id string) (err error) {
	isSample := make(map[string]bool, len(samples))
	for _, name := range samples {
		isSample[name] = true
	}
	key := bestColumn(h, rows, isSample)
	if id != "" {
		if key, err = h.findColumn(id, "--metadata-id"); err != nil {
			return err
		}
	}
	var kept []int
	for column, name := range h.header.Fields {
		if plain := plainName(name); column != key && (column > 0 || plain != "" && plain != "unnamed:0") {
			if name == "" {
				name = fmt.Sprintf("column%d", column+1)
			}
			kept, m.columns = append(kept, column), append(m.columns, name)
		}
	}
	earlier := map[string]text.Row{}
	var strangers []string
	for _, row := range rows {
		name := row.Fields[key]
		if !isSample[name] {
			strangers = append(strangers, name)
			continue
		}
		if other, repeated := earlier[name]; repeated && !slices.Equal(other.Fields, row.Fields) {
			return text.Errorf(row.Line, "the sample %s is also on line %d, with other values", text.Quote(name), other.Line)
		}
		earlier[name], m.rows[name] = row, make([]string, len(kept))
		for i, column := range kept {
			m.rows[name][i] = row.Fields[column]
		}
	}
	bare := slices.DeleteFunc(slices.Clone(samples), func(name string) bool { return m.rows[name] != nil })
	m.reportUnmatched(bare, strangers, "sample has no metadata", "samples have no metadata")
	m.reportUnmatched(strangers, bare, "row names no sample", "rows name no sample")
	return nil
}

func (m *Metadata) reportUnmatched(names, partners []string, singular, plural string) {
	const shown = 5
	var items []string
	for _, name := range names[:min(shown, len(names))] {
		item := text.Quote(name)
		if nearest, ok := text.Nearest(name, partners); ok {
			item += " (nearest: " + text.Quote(nearest) + ")"
		}
		items = append(items, item)
	}
	if len(names) > shown {
		items = append(items, "…")
	}
	if items != nil {
		m.warnings = append(m.warnings, text.Count(len(names), singular, plural)+": "+text.Join(items))
	}
}

// Columns returns the names of the columns, without that of the sample names.
func (m *Metadata) Columns() []string { return slices.Clone(m.columns) }

// Values returns a sample's text in each column, which is empty if it has no row.
func (m *Metadata) Values(sample string) []string {
	values := make([]string, len(m.columns))
	copy(values, m.rows[sample])
	return values
}

// Warnings returns what a user should know about how the file was read and joined.
func (m *Metadata) Warnings() []string { return slices.Clone(m.warnings) }
