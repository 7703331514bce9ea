package render

import (
	"encoding/json"
	"io"
	"slices"
)

// JSON writes the tree as one line.
func JSON(out io.Writer, t *Tree) error {
	d := document{out: out, threads: t.Threads}
	d.text("{")
	d.jsonFields(t)
	d.text("}\n")
	return d.err
}

// JSONFields writes the members of the object that JSON writes, for a larger one.
func JSONFields(out io.Writer, t *Tree) error {
	d := document{out: out, threads: t.Threads}
	d.jsonFields(t)
	return d.err
}

func (d *document) jsonFields(t *Tree) {
	for _, figure := range t.Summary {
		d.text(`"` + figure.Name + `":` + figure.Value + ",")
	}
	d.text(`"roots":[`)
	d.items(len(t.Roots), ",", func(dst []byte, i int) []byte { return t.name(dst, t.Roots[i], escapeJSON) })
	d.text(`],"edges":[`)
	columns := distinct(t.edgeFields(), t.Columns)
	d.items(t.Vertices, ",", func(dst []byte, v int) []byte {
		source, target, ok := t.ends(v)
		if !ok {
			return dst
		}
		dst = t.name(append(dst, `{"source":`...), source, escapeJSON)
		dst = t.name(append(dst, `,"target":`...), target, escapeJSON)
		dst = t.AppendWeight(append(dst, `,"weight":`...), v)
		if dst = t.appendCompared(dst, v, `,"compared":`, ""); len(columns) > 0 {
			dst = appendObject(append(dst, `,"columns":`...), columns, t.values(v))
		}
		return append(dst, '}')
	})
	d.text("]")
	if columns := distinct(nil, t.metadataColumns()); len(columns) > 0 {
		d.text(`,"metadata":{`)
		d.items(t.Vertices, ",", func(dst []byte, v int) []byte {
			return appendObject(append(t.name(dst, v, escapeJSON), ':'), columns, t.metadata(v))
		})
		d.text("}")
	}
}

// appendObject needs at least one key.
func appendObject(dst []byte, keys, values []string) []byte {
	opening := byte('{')
	for i, key := range keys {
		dst = AppendJSONString(append(dst, opening), key)
		dst, opening = AppendJSONString(append(dst, ':'), values[i]), ','
	}
	return append(dst, '}')
}

// AppendJSONString appends s as a JSON string.
func AppendJSONString(dst []byte, s string) []byte { return escape(escapeJSON).append(dst, s) }

// AppendJSONName appends the name of v as a JSON string.
func AppendJSONName(dst []byte, appendName func([]byte, int) []byte, v int) []byte {
	return escapeJSON(appendName(dst, v), len(dst))
}

func escapeJSON(dst []byte, start int) []byte {
	if isWord(dst[start:]) {
		return append(slices.Insert(dst, start, '"'), '"')
	}
	quoted, _ := json.Marshal(string(dst[start:])) //nolint:errchkjson // a string always encodes
	return append(dst[:start], quoted...)
}
