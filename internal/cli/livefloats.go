package cli

import (
	"bufio"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/editscript"
	"github.com/arbor/arbor/internal/text"
)

func fitsFloat(whole int64) bool { return float64(whole) != 1<<63 && int64(float64(whole)) == whole }

func asFloat(e arbor.Edge[int, int64]) arbor.Edge[int, float64] {
	return arbor.Edge[int, float64]{Source: e.Source, Target: e.Target, Weight: float64(e.Weight)}
}

// applyAsFloats applies edits that bring the first fraction, on line, to a graph
// of whole weights. It works on a copy, which takes over only if they succeed.
func applyAsFloats(whole *typedTree[int64], edits []editscript.Edit, line int, out *bufio.Writer) (liveTree, error) {
	floats, err := copyAsFloats(whole, line)
	if err == nil {
		_, err = floats.edit(edits)
	}
	if err != nil {
		return whole, err
	}
	// The copy was solved on its own, so only comparing the two trees tells the change.
	var change arbor.Change[float64]
	for v := range floats.graph.Len() {
		before, hadEdge := whole.graph.Edge(v)
		after, hasEdge := floats.graph.Edge(v)
		if hadEdge && hasEdge && asFloat(before.Edge) == after.Edge {
			continue
		}
		if hadEdge {
			change.Removed = append(change.Removed, arbor.DynamicEdge[float64]{Edge: asFloat(before.Edge)})
		}
		if hasEdge {
			change.Added = append(change.Added, after)
		}
	}
	floats.reply(out, change)
	return floats, nil
}

func copyAsFloats(whole *typedTree[int64], line int) (_ *typedTree[float64], err error) {
	floats := &typedTree[float64]{liveSettings: whole.liveSettings}
	var edges []arbor.Edge[int32, float64]
	for e := range whole.graph.GraphEdges() {
		if !fitsFloat(e.Weight) {
			return nil, text.Errorf(line, "a fraction would make all weights floats, and round the weight %d", e.Weight)
		}
		edges = append(edges, arbor.Edge[int32, float64]{Source: int32(e.Source), Target: int32(e.Target), Weight: float64(e.Weight)})
		floats.inputIndex = append(floats.inputIndex, int32(e.ID.InputIndex()))
	}
	if floats.graph, err = arbor.NewDynamic(whole.graph.Len(), edges, whole.options...); err != nil {
		return nil, err
	}
	_, err = floats.graph.Edit(func(b *arbor.Batch[float64]) (err error) {
		for v := 0; v < whole.graph.Len() && err == nil; v++ {
			if !whole.graph.Contains(v) {
				err = b.RemoveVertex(v)
			}
		}
		return err
	})
	return floats, err
}
