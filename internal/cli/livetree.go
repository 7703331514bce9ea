package cli

import (
	"bufio"
	"slices"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/editscript"
	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
)

// liveTree is an arbor.Dynamic of either weight type, edited by names.
type liveTree interface {
	// greet writes the first reply, in which every edge is new.
	greet(*bufio.Writer) error
	// apply makes a batch of edits and replies. It returns the tree to go on with.
	apply([]editscript.Edit, *bufio.Writer) (liveTree, error)
	view() *render.Tree
}

type liveSettings struct {
	names   *vertexNames
	options []arbor.Option
	mode    modeFlags
	threads int
}

type typedTree[W graphio.Weight] struct {
	liveSettings
	graph *arbor.Dynamic[W]
	// inputIndex, unless nil, leads from the graph's input to that of the file.
	inputIndex []int32
}

func newLiveTree(g *graphio.Graph, settings liveSettings) (liveTree, error) {
	if g.Integral() {
		graph, err := graphio.NewDynamic[int64](g, settings.options...)
		return &typedTree[int64]{liveSettings: settings, graph: graph}, err
	}
	graph, err := graphio.NewDynamic[float64](g, settings.options...)
	return &typedTree[float64]{liveSettings: settings, graph: graph}, err
}

func (t *typedTree[W]) apply(edits []editscript.Edit, out *bufio.Writer) (liveTree, error) {
	if whole, ok := any(t).(*typedTree[int64]); ok {
		if i := slices.IndexFunc(edits, func(e editscript.Edit) bool { return e.Weight.Kind == numeral.Fraction }); i >= 0 {
			return applyAsFloats(whole, edits, edits[i].Line, out)
		}
	}
	change, err := t.edit(edits)
	if err == nil {
		t.reply(out, change)
	}
	return t, err
}

func (t *typedTree[W]) edit(edits []editscript.Edit) (arbor.Change[W], error) {
	change, err := t.graph.Edit(func(b *arbor.Batch[W]) error {
		for i := range edits {
			if err := t.editOne(b, &edits[i]); err != nil {
				return err
			}
		}
		return nil
	})
	t.names.settle(err != nil)
	return change, err
}

func (t *typedTree[W]) find(name string) (int, bool) {
	v, ok := t.names.find(name)
	return v, ok && t.graph.Contains(v)
}

func (t *typedTree[W]) findOrAdd(b *arbor.Batch[W], name string) (v int, err error) {
	v, ok := t.find(name)
	if !ok {
		if v, err = b.AddVertex(); err == nil {
			t.names.bind(name, v)
		}
	}
	return v, err
}

func (t *typedTree[W]) editOne(b *arbor.Batch[W], e *editscript.Edit) (err error) {
	switch e.Verb {
	case editscript.AddVertex:
		_, err = t.findOrAdd(b, e.Names[0])
	case editscript.DeleteVertex:
		v, ok := t.find(e.Names[0])
		if !ok {
			return text.Errorf(e.Line, "there is no vertex %v", e)
		}
		if slices.Contains(t.mode.roots, e.Names[0]) {
			return text.Errorf(e.Line, "%v is a --root, and cannot be removed", e)
		}
		t.names.unbind(e.Names[0])
		err = b.RemoveVertex(v)
	case editscript.Delete:
		source, hasSource := t.find(e.Names[0])
		target, hasTarget := t.find(e.Names[1])
		edges := t.graph.Between(source, target)
		if !hasSource || !hasTarget || len(edges) == 0 {
			return text.Errorf(e.Line, "there is no edge %v", e)
		}
		err = removeEdges(b, edges)
	default:
		if exact := e.Weight; W(1)/2 != 0 && exact.Kind == numeral.Whole && !fitsFloat(exact.Bits) {
			return text.Errorf(e.Line, "the weight %d would be rounded, since other weights have fractions", exact.Bits)
		}
		err = t.addOrSet(b, e)
	}
	if err != nil {
		return &text.Error{Line: e.Line, Err: err}
	}
	return nil
}

func removeEdges[W any](b *arbor.Batch[W], edges []arbor.DynamicEdge[W]) error {
	for _, e := range edges {
		if err := b.RemoveEdge(e.ID); err != nil {
			return err
		}
	}
	return nil
}

func (t *typedTree[W]) addOrSet(b *arbor.Batch[W], e *editscript.Edit) (err error) {
	var ends [2]int
	for i, name := range e.Names {
		if ends[i], err = t.findOrAdd(b, name); err != nil {
			return err
		}
	}
	var replaced []arbor.DynamicEdge[W]
	if e.Verb == editscript.Set {
		replaced = t.graph.Between(ends[0], ends[1])
	}
	weight := W(e.Weight.Bits)
	if e.Weight.Kind == numeral.Fraction {
		weight = W(e.Weight.Float())
	}
	switch {
	case e.Weight.Kind == numeral.Absent:
		return removeEdges(b, replaced)
	case len(replaced) == 1:
		// The edge keeps its further columns.
		return b.SetWeight(replaced[0].ID, weight)
	}
	if _, err := b.AddEdge(ends[0], ends[1], weight); err != nil {
		return err
	}
	return removeEdges(b, replaced)
}

func (t *typedTree[W]) greet(out *bufio.Writer) error {
	t.writeReply(out, func(list int, yield func(arbor.DynamicEdge[W]) bool) {
		if list == 0 {
			t.graph.Edges()(yield)
		}
	})
	return out.Flush()
}

func (t *typedTree[W]) reply(out *bufio.Writer, change arbor.Change[W]) {
	t.writeReply(out, func(list int, yield func(arbor.DynamicEdge[W]) bool) {
		slices.Values([...][]arbor.DynamicEdge[W]{change.Added, change.Removed}[list])(yield)
	})
}

// writeReply takes the added edges from list 0, and the removed from list 1. A failed write stays in out.
func (t *typedTree[W]) writeReply(out *bufio.Writer, edges func(list int, yield func(arbor.DynamicEdge[W]) bool)) {
	line := digits.AppendNumber(append(out.AvailableBuffer(), `{"weight":`...), t.graph.Weight())
	line = digits.Append(append(line, `,"roots":`...), int64(t.graph.NumRoots()))
	for list, opening := range [...]string{`,"added":[`, `],"removed":[`} {
		line = append(line, opening...)
		separator := ""
		edges(list, func(e arbor.DynamicEdge[W]) bool {
			line = render.AppendJSONName(append(append(line, separator...), `{"source":`...), t.names.appendName, e.Source)
			line = render.AppendJSONName(append(line, `,"target":`...), t.names.appendName, e.Target)
			_, _ = out.Write(append(digits.AppendNumber(append(line, `,"weight":`...), e.Weight), '}'))
			line, separator = out.AvailableBuffer(), ","
			return true
		})
	}
	_, _ = out.Write(append(line, "]}\n"...))
}

func (t *typedTree[W]) view() *render.Tree {
	columns := t.names.base.Columns()
	return &render.Tree{
		Vertices:   t.graph.Len(),
		Roots:      t.graph.Roots(),
		Parent:     t.graph.Parent,
		Reverse:    t.mode.reverse,
		AppendName: t.names.appendName,
		AppendWeight: func(dst []byte, v int) []byte {
			e, _ := t.graph.Edge(v)
			return digits.AppendNumber(dst, e.Weight)
		},
		Integral: W(1)/2 == 0,
		Summary:  []render.Figure{{Name: "weight", Value: formatNumber(t.graph.Weight())}},
		Columns:  columns,
		Values: func(v int) []string {
			e, _ := t.graph.Edge(v)
			index := e.ID.InputIndex()
			if index >= 0 && t.inputIndex != nil {
				index = int(t.inputIndex[index])
			}
			if index < 0 {
				return make([]string, len(columns))
			}
			return t.names.base.Values(index)
		},
		Threads: t.threads,
	}
}
