package render

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/text"
)

// GraphML writes the tree with its roots marked. It fails, before writing, on
// text that XML 1.0 cannot hold.
func GraphML(out io.Writer, t *Tree) error {
	member := t.members()
	if err := t.checkXML(member); err != nil {
		return err
	}
	d := document{out: out, threads: t.Threads}
	weightType := "double"
	if t.Integral {
		weightType = "long"
	}
	d.text(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="root" for="node" attr.name="root" attr.type="boolean"><default>false</default></key>
  <key id="weight" for="edge" attr.name="weight" attr.type="` + weightType + "\"/>\n")
	if t.Samples != nil {
		d.text(`  <key id="compared" for="edge" attr.name="compared" attr.type="int"/>` + "\n")
	}
	d.write(appendKeys(nil, "edge", distinct(t.edgeFields(), t.Columns)))
	d.write(appendKeys(nil, "node", distinct([]string{"root"}, t.metadataColumns())))
	d.text("  <graph edgedefault=\"directed\">\n")
	d.items(t.Vertices, "", func(dst []byte, v int) []byte {
		if !member[v] {
			return dst
		}
		dst = append(t.name(append(dst, `    <node id="`...), v, escapeXML), `">`...)
		if t.Parent(v) < 0 {
			dst = append(dst, `<data key="root">true</data>`...)
		}
		return append(appendData(dst, "node", t.metadata(v)), "</node>\n"...)
	})
	d.items(t.Vertices, "", func(dst []byte, v int) []byte {
		source, target, ok := t.ends(v)
		if !ok {
			return dst
		}
		dst = t.name(append(dst, `    <edge source="`...), source, escapeXML)
		dst = t.name(append(dst, `" target="`...), target, escapeXML)
		dst = append(t.AppendWeight(append(dst, `"><data key="weight">`...), v), "</data>"...)
		dst = t.appendCompared(dst, v, `<data key="compared">`, "</data>")
		return append(appendData(dst, "edge", t.values(v)), "</edge>\n"...)
	})
	d.text("  </graph>\n</graphml>\n")
	return d.err
}

func appendKeys(dst []byte, domain string, names []string) []byte {
	for i, name := range names {
		dst = fmt.Appendf(dst, `  <key id="%s%d" for="%[1]s" attr.name="%[3]s" attr.type="string"/>`+"\n", domain, i, appendXML(nil, name))
	}
	return dst
}

func appendData(dst []byte, domain string, values []string) []byte {
	for i, value := range values {
		dst = append(appendXML(fmt.Appendf(dst, `<data key="%s%d">`, domain, i), value), "</data>"...)
	}
	return dst
}

func (t *Tree) checkXML(member []bool) error {
	if err := checkXMLText(slices.Concat(t.Columns, t.metadataColumns())...); err != nil {
		return err
	}
	var name []byte
	for v := range t.Vertices {
		if !member[v] {
			continue
		}
		name = t.AppendName(name[:0], v)
		err := checkXMLText(append(t.metadata(v), string(name))...)
		if err == nil && t.Parent(v) >= 0 {
			err = checkXMLText(t.values(v)...)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func checkXMLText(texts ...string) error {
	forbidden := func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff }
	for _, s := range texts {
		if strings.ContainsFunc(s, forbidden) {
			return fmt.Errorf("%s has a control character that XML cannot hold; choose another format with --to", text.Quote(s))
		}
	}
	return nil
}

func appendXML(dst []byte, s string) []byte { return escape(escapeXML).append(dst, s) }

func escapeXML(dst []byte, start int) []byte {
	if isWord(dst[start:]) {
		return dst
	}
	var escaped bytes.Buffer
	_ = xml.EscapeText(&escaped, dst[start:]) // a Buffer takes every write
	return append(dst[:start], escaped.Bytes()...)
}
