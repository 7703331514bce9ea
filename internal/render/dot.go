package render

import (
	"bytes"
	"io"
	"strings"
)

// DOT writes the tree for Graphviz. Weights are labels, because Graphviz gives
// an attribute named weight a meaning of its own and refuses negative ones.
func DOT(out io.Writer, t *Tree) error {
	d := document{out: out, threads: t.Threads}
	d.text("digraph arbor {\n")
	member := t.members()
	d.items(t.Vertices, "", func(dst []byte, v int) []byte {
		if !member[v] {
			return dst
		}
		start := len(dst)
		dst = t.name(append(dst, "  "...), v, escapeDOT)
		// Graphviz would show "&lt;" in a name as "<".
		if name := dst[start+2:]; bytes.ContainsRune(name, '&') {
			dst = append(append(append(dst, " [label="...), bytes.ReplaceAll(name, []byte("&"), []byte("&amp;"))...), ']')
		}
		if values := t.metadata(v); values != nil {
			// A tooltip, since a column's name might be an attribute that Graphviz acts on.
			for i, column := range t.Samples.Columns {
				values[i] = column + ": " + values[i]
			}
			tooltip := strings.ReplaceAll(strings.Join(values, "\n"), "&", "&amp;")
			dst = append(escape(escapeDOT).append(append(dst, " [tooltip="...), tooltip), ']')
		}
		if t.Parent(v) < 0 {
			dst = append(dst, " [peripheries=2]"...)
		}
		return append(dst, ";\n"...)
	})
	d.items(t.Vertices, "", func(dst []byte, v int) []byte {
		source, target, ok := t.ends(v)
		if !ok {
			return dst
		}
		dst = t.name(append(dst, "  "...), source, escapeDOT)
		dst = t.name(append(dst, " -> "...), target, escapeDOT)
		return append(t.AppendWeight(append(dst, ` [label="`...), v), "\"];\n"...)
	})
	d.text("}\n")
	return d.err
}

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func escapeDOT(dst []byte, start int) []byte {
	return append(dst[:start], `"`+dotEscapes.Replace(string(dst[start:]))+`"`...)
}
