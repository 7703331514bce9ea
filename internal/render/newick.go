package render

import (
	"io"
	"slices"
	"strings"
)

// Newick writes one line for each root. Every vertex is a labelled node.
func Newick(out io.Writer, t *Tree) error {
	const none, flushSize = -1, 1 << 16
	firstChild, sibling := slices.Repeat([]int32{none}, t.Vertices), make([]int32, t.Vertices)
	for v := t.Vertices - 1; v >= 0; v-- {
		if parent := t.Parent(v); parent >= 0 {
			sibling[v], firstChild[parent] = firstChild[parent], int32(v)
		}
	}
	d := document{out: out}
	var text []byte
	for _, root := range t.Roots {
		// A walk without a stack: trees can be a million deep.
		for v, descend := root, true; d.err == nil; {
			for ; descend && firstChild[v] != none; v = int(firstChild[v]) {
				text = append(text, '(')
			}
			if len(text) >= flushSize {
				d.write(text)
				text = text[:0]
			}
			if text = t.name(text, v, escapeNewick); v == root {
				break
			}
			text = t.AppendWeight(append(text, ':'), v)
			if descend = sibling[v] != none; descend {
				text, v = append(text, ','), int(sibling[v])
			} else {
				text, v = append(text, ')'), t.Parent(v)
			}
		}
		text = append(text, ";\n"...)
	}
	d.write(text)
	return d.err
}

// escapeNewick quotes underscores too, since the standard reads a bare one as a space.
func escapeNewick(dst []byte, start int) []byte {
	name := string(dst[start:])
	if !strings.ContainsFunc(name, func(r rune) bool { return r != '.' && r != '-' && (r > 'z' || !isWord([]byte{byte(r)})) }) {
		return dst
	}
	return append(dst[:start], "'"+strings.ReplaceAll(name, "'", "''")+"'"...)
}
