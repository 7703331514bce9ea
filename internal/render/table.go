package render

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// TSV writes one row for each edge. It is for programs, and keeps every name as it is.
func TSV(out io.Writer, t *Tree) error { return table(out, t, '\t', escapeTSV) }

// CSV writes one row for each edge. It is for spreadsheets, and so puts an
// apostrophe before any text that one would run as a formula.
func CSV(out io.Writer, t *Tree) error { return table(out, t, ',', escapeCSV) }

func table(out io.Writer, t *Tree, delimiter byte, e escape) error {
	d := document{out: out, threads: t.Threads}
	var header []byte
	for _, name := range t.header() {
		header = append(e.append(header, name), delimiter)
	}
	header[len(header)-1] = '\n'
	d.write(header)
	d.items(t.Vertices, "", func(dst []byte, v int) []byte {
		source, target, ok := t.ends(v)
		if !ok {
			return dst
		}
		dst = append(t.name(dst, source, e), delimiter)
		dst = append(t.name(dst, target, e), delimiter)
		dst = t.AppendWeight(dst, v)
		for _, value := range t.values(v) {
			dst = e.append(append(dst, delimiter), value)
		}
		return append(dst, '\n')
	})
	return d.err
}

// header returns the names of an edge's fields. A further column whose name is
// taken gets a number, so that the output reads back with the right columns.
func (t *Tree) header() []string {
	header := []string{"source", "target", "weight"}
	taken := map[string]int{"source": 1, "target": 1, "weight": 1}
	for _, column := range t.Columns {
		name, key := column, strings.ToLower(column)
		for taken[strings.ToLower(name)] > 0 {
			taken[key]++
			name = fmt.Sprintf("%s_%d", column, taken[key])
		}
		header, taken[strings.ToLower(name)] = append(header, name), 1
	}
	return slices.Clip(header)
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
