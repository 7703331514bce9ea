package graphio

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// maxDepth bounds the nesting of XML elements.
const maxDepth = 1000

type graphMLKey struct {
	isWeight bool
	// column is the key's place among the further columns, or noColumn.
	column int
}

type graphMLEdge struct {
	source, target int32
	undirected     bool
	line           int
	weight         []byte
	weightLine     int
	values         [][]byte
}

type graphMLReader struct {
	*reading
	decoder *xml.Decoder
	open    []string
	graphs  int
	// directions holds the edgedefault of each open graph.
	directions []string

	keys      map[string]graphMLKey
	keyNames  []string
	weighted  bool
	defaults  graphMLEdge
	key       graphMLKey // of the open <key> or <data>
	edge      *graphMLEdge
	content   []byte
	seenEdges bool

	names names
	// lines holds the line of each vertex's <node>, or the negated line of its first use.
	lines   []int
	numbers numeral.Parser
	store   edgeStore
}

func readGraphML(r *reading) (*Graph, error) {
	g := &graphMLReader{reading: r, decoder: xml.NewDecoder(r.text), keys: map[string]graphMLKey{}, numbers: r.newNumberParser()}
	g.decoder.CharsetReader = func(_ string, alreadyDecoded io.Reader) (io.Reader, error) { return alreadyDecoded, nil }
	for {
		token, err := g.decoder.Token()
		if errors.Is(err, io.EOF) {
			return g.finish()
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = g.start(token)
		case xml.EndElement:
			err = g.end()
		case xml.CharData:
			if parent := g.parent(); parent == "data" || parent == "default" {
				g.content = append(g.content, token...)
			}
		}
		if err != nil {
			return nil, g.locate(err)
		}
	}
}

func (g *graphMLReader) line() int {
	line, _ := g.decoder.InputPos()
	return line
}

func (g *graphMLReader) locate(err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		if strings.Contains(syntax.Msg, "unexpected EOF") {
			return text.Errorf(syntax.Line, "the XML ends inside an element; the file may be cut short")
		}
		return text.Errorf(syntax.Line, "malformed XML: %s", syntax.Msg)
	}
	if _, located := errors.AsType[*text.Error](err); located {
		return err
	}
	return &text.Error{Line: g.line(), Err: err}
}

func (g *graphMLReader) parent() string {
	if len(g.open) == 0 {
		return ""
	}
	return g.open[len(g.open)-1]
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

// start opens an element. One that stands where GraphML gives it no meaning is
// kept on the stack under no name, so that its content is passed over too.
func (g *graphMLReader) start(element xml.StartElement) error {
	name, parent := element.Name.Local, g.parent()
	if len(g.open) == 0 && name != "graphml" {
		return text.Errorf(g.line(), "the document is %s, not GraphML", text.Quote(name))
	}
	if len(g.open) == maxDepth {
		return text.Errorf(g.line(), "elements are nested more than %d deep", maxDepth)
	}
	g.open = append(g.open, name)
	switch parent + ">" + name {
	case ">graphml":
		if len(g.open) == 1 {
			return nil
		}
	case "graphml>key":
		return g.startKey(element)
	case "graphml>graph", "node>graph":
		if parent == "graphml" {
			if g.graphs++; g.graphs > 1 {
				return errors.New("the file holds a second graph; keep one")
			}
		}
		g.directions = append(g.directions, attribute(element, "edgedefault"))
		return nil
	case "graph>node":
		return g.declareNode(attribute(element, "id"))
	case "graph>edge":
		return g.startEdge(element)
	case "edge>data":
		key, known := g.keys[attribute(element, "key")]
		if !known {
			return text.Errorf(g.line(), "no <key> for edges has the id %s", text.Quote(attribute(element, "key")))
		}
		g.key, g.content = key, g.content[:0]
		return nil
	case "key>default":
		g.content = g.content[:0]
		return nil
	case "graph>hyperedge", "edge>graph":
		return errors.New("hyperedges, and graphs inside edges, are not supported")
	case "graphml>node", "graphml>edge", "node>node", "node>edge", "edge>node", "edge>edge":
		return text.Errorf(g.line(), "a <%s> cannot stand directly inside <%s>", name, parent)
	}
	g.open[len(g.open)-1] = ""
	return nil
}

func (g *graphMLReader) end() error {
	name := g.parent()
	g.open = g.open[:len(g.open)-1]
	switch name {
	case "graph":
		g.directions = g.directions[:len(g.directions)-1]
	case "default":
		g.assign(&g.defaults)
	case "data":
		g.assign(g.edge)
	case "edge":
		return g.endEdge()
	}
	return nil
}

func (g *graphMLReader) startKey(element xml.StartElement) error {
	g.key = graphMLKey{column: noColumn}
	if domain := attribute(element, "for"); domain != "edge" && domain != "all" && domain != "" {
		return nil
	}
	if g.seenEdges {
		return errors.New("a <key> must come before the edges")
	}
	id := attribute(element, "id")
	name := cmp.Or(attribute(element, "attr.name"), id)
	g.keyNames = append(g.keyNames, name)
	switch {
	case strings.EqualFold(name, cmp.Or(g.Weight, "weight")):
		// NetworkX writes one key for each type that the weights have.
		g.key.isWeight, g.weighted = true, true
	case attribute(element, "yfiles.type") == "":
		if g.key.column = slices.Index(g.store.columns, name); g.key.column < 0 {
			g.key.column = len(g.store.columns)
			g.store.columns, g.defaults.values = append(g.store.columns, name), append(g.defaults.values, nil)
		}
	}
	g.keys[id] = g.key
	return nil
}

// assign gives e the content of the <data> or <default> that has just ended.
func (g *graphMLReader) assign(e *graphMLEdge) {
	if g.key.isWeight {
		e.weight, e.weightLine = bytes.Clone(bytes.TrimSpace(g.content)), g.line()
	} else if g.key.column != noColumn {
		e.values[g.key.column] = bytes.Clone(g.content)
	}
}

func (g *graphMLReader) vertex(id string) (int32, error) {
	if id == "" {
		return 0, errors.New("a node needs an id, and an edge a source and a target")
	}
	v, isNew := g.names.intern([]byte(id))
	if isNew {
		g.lines = append(g.lines, -g.line())
	}
	if len(g.lines) > maxVertices {
		return 0, text.Errorf(g.line(), "the graph has more than the limit of %d vertices", maxVertices)
	}
	return v, nil
}

func (g *graphMLReader) declareNode(id string) error {
	v, err := g.vertex(id)
	if err != nil {
		return err
	}
	if g.lines[v] > 0 {
		return text.Errorf(g.line(), "the node %s is also declared on line %d", text.Quote(id), g.lines[v])
	}
	g.lines[v] = g.line()
	return nil
}

func (g *graphMLReader) startEdge(element xml.StartElement) (err error) {
	e := g.defaults
	e.values, e.line = slices.Clone(e.values), g.line()
	g.edge, g.seenEdges = &e, true
	switch cmp.Or(attribute(element, "directed"), g.directions[len(g.directions)-1]) {
	case "true", "1", "directed":
	case "false", "0", "undirected":
		e.undirected = true
	default:
		if !g.Undirected {
			return errors.New(`the edge has no direction; its <graph> needs edgedefault="directed" or "undirected"`)
		}
	}
	if e.source, err = g.vertex(attribute(element, "source")); err == nil {
		e.target, err = g.vertex(attribute(element, "target"))
	}
	return err
}

func (g *graphMLReader) endEdge() (err error) {
	e, weight := g.edge, numeral.One
	if g.weighted {
		if e.weightLine == 0 {
			return text.Errorf(e.line, "the edge has no weight, and the weight's <key> no <default>")
		}
		if weight, err = g.numbers.Parse(e.weight, e.weightLine); err != nil || weight.Kind == numeral.Absent {
			return err
		}
	}
	if len(g.store.edges) >= maxEdges {
		return text.Errorf(e.line, "the graph has more than the limit of %d edges", maxEdges)
	}
	g.store.add(e.source, e.target, weight)
	if len(e.values) > 0 {
		g.store.beginEdge()
	}
	for _, value := range e.values {
		g.store.addValue(value)
	}
	if e.undirected || g.Undirected {
		g.store.repeatEdge(len(g.store.edges) - 1)
		g.store.add(e.target, e.source, weight)
	}
	return nil
}

func (g *graphMLReader) finish() (*Graph, error) {
	if g.graphs == 0 {
		return nil, text.Errorf(g.line(), "the file holds no <graph>")
	}
	if v := slices.IndexFunc(g.lines, func(line int) bool { return line < 0 }); v >= 0 {
		return nil, text.Errorf(-g.lines[v], "no <node> has the id %s", text.Quote(g.names.text[v]))
	}
	if !g.weighted && g.Weight != "" {
		return nil, errors.New("--weight " + text.Quote(g.Weight) + " is not among the edge keys: " + text.List(g.keyNames))
	}
	if !g.weighted && len(g.store.columns) > 0 {
		g.warn("no edge key is named weight, so every edge weighs 1; --weight can name one of %s", text.List(g.store.columns))
	}
	return g.store.graph(g.names), g.numbers.Judge(text.Blanks)
}
