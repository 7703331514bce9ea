package render

import (
	"io"
	"strings"
)

// Newick writes one line for each root. Every vertex is a labelled node, except
// that samples are all leaves: one with descendants hangs from its node at length 0.
func Newick(out io.Writer, t *Tree) error {
	const flushSize = 1 << 16
	firstChild, sibling := t.children()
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
			switch inner := firstChild[v] != none; {
			case t.Samples != nil && !inner && v == root:
				text = append(t.name(append(text, '('), v, escapeNewick), ":0)"...)
			case t.Samples != nil && inner:
				text = append(t.name(append(text, ','), v, escapeNewick), ":0)"...)
			case inner:
				text = t.name(append(text, ')'), v, escapeNewick)
			default:
				text = t.name(text, v, escapeNewick)
			}
			if v == root {
				break
			}
			text = t.AppendWeight(append(text, ':'), v)
			if descend = sibling[v] != none; descend {
				text, v = append(text, ','), int(sibling[v])
			} else {
				v = t.Parent(v)
			}
		}
		text = append(text, ";\n"...)
	}
	d.write(text)
	return d.err
}

// escapeNewick leaves underscores bare. The standard reads those as spaces, but
// sample names are full of them, and several viewers would show the quotes.
func escapeNewick(dst []byte, start int) []byte {
	name := string(dst[start:])
	if !strings.ContainsFunc(name, func(r rune) bool { return r != '.' && r != '-' && r != '_' && (r > 'z' || !isWord([]byte{byte(r)})) }) {
		return dst
	}
	return append(dst[:start], "'"+strings.ReplaceAll(name, "'", "''")+"'"...)
}
