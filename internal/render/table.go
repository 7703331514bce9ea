package render

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// TSV writes one row for each edge, with the metadata of its target. It is for programs, and keeps every name as it is.
func TSV(out io.Writer, t *Tree) error { return table(out, t, '\t', escapeTSV) }

// CSV writes one row for each edge. It is for spreadsheets, and so puts an
// apostrophe before any text that one would run as a formula.
func CSV(out io.Writer, t *Tree) error { return table(out, t, ',', escapeCSV) }

func table(out io.Writer, t *Tree, delimiter byte, e escape) error {
	d := document{out: out, threads: t.Threads}
	var header []byte
	for _, name := range append(t.edgeFields(), distinct(t.edgeFields(), slices.Concat(t.Columns, t.metadataColumns()))...) {
		header = append(e.append(header, name), delimiter)
	}
	header[len(header)-1] = '\n'
	if t.Rank <= 1 {
		d.write(header)
	}
	separator, rank := string(delimiter), ""
	if t.Rank > 0 {
		rank = separator + strconv.Itoa(t.Rank)
	}
	d.items(t.Vertices, "", func(dst []byte, v int) []byte {
		source, target, ok := t.ends(v)
		if !ok {
			return dst
		}
		dst = append(t.name(dst, source, e), delimiter)
		dst = append(t.name(dst, target, e), delimiter)
		dst = append(t.appendCompared(t.AppendWeight(dst, v), v, separator, ""), rank...)
		for _, value := range append(t.values(v), t.metadata(v)...) {
			dst = e.append(append(dst, delimiter), value)
		}
		return append(dst, '\n')
	})
	return d.err
}

// edgeFields returns the names that every edge has.
func (t *Tree) edgeFields() []string {
	if t.Samples != nil {
		return []string{"source", "target", "weight", "compared"}
	}
	if t.Rank > 0 {
		return []string{"source", "target", "weight", "rank"}
	}
	return []string{"source", "target", "weight"}
}

// distinct numbers each column whose name is reserved or taken, in any case, so
// that the output reads back with the right columns.
func distinct(reserved, columns []string) (names []string) {
	taken := map[string]int{}
	for _, name := range reserved {
		taken[strings.ToLower(name)] = 1
	}
	for _, column := range columns {
		name, key := column, strings.ToLower(column)
		for taken[strings.ToLower(name)] > 0 {
			taken[key]++
			name = fmt.Sprintf("%s_%d", column, taken[key])
		}
		names, taken[strings.ToLower(name)] = append(names, name), 1
	}
	return names
}

// isWord reports whether text is made of ASCII letters and digits, which no format escapes.
func isWord(text []byte) bool {
	for _, b := range text {
		if b-'0' > 9 && b|0x20-'a' > 'z'-'a' {
			return false
		}
	}
	return true
}

func escapeTSV(dst []byte, start int) []byte {
	if isWord(dst[start:]) {
		return dst
	}
	return quoteField(dst, start, "\t\n\r\"")
}

func isNumeral(cell []byte) bool {
	_, err := strconv.ParseFloat(string(cell), 64)
	return err == nil && len(bytes.Trim(cell, "+-.0123456789eE")) == 0
}

func escapeCSV(dst []byte, start int) []byte {
	if isWord(dst[start:]) {
		return dst
	}
	if cell := bytes.TrimSpace(dst[start:]); bytes.IndexAny(cell, "=+-@＝＋－＠") == 0 && !isNumeral(cell) {
		dst = slices.Insert(dst, start, '\'')
	}
	// Spreadsheets of some countries split at semicolons or tabs.
	return quoteField(dst, start, ",;\t\n\r\"")
}

// quoteField quotes a field that holds a special character, or that would be read as a comment or trimmed.
func quoteField(dst []byte, start int, special string) []byte {
	field := string(dst[start:])
	if !strings.ContainsAny(field, special) && field[0] != '#' && field[0] != '%' && strings.Trim(strings.TrimSpace(field), "\u200b\ufeff\x1a") == field {
		return dst
	}
	return append(dst[:start], `"`+strings.ReplaceAll(field, `"`, `""`)+`"`...)
}
