package certfile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/render"
)

// Write stores c. tree is the same forest, and supplies the names.
func Write[W any](out io.Writer, c *arbor.Certificate[W], tree *render.Tree, input Input) error {
	name := func(v int) string { return string(tree.AppendName(nil, v)) }
	options := Options{[]string{}, Policies[c.Mode.Unreachable], c.Mode.Maximize, c.Mode.Branching, c.Mode.Reverse}
	for _, root := range c.Mode.Roots {
		options.Roots = append(options.Roots, name(root))
	}
	head, err := json.Marshal(struct {
		Format  string  `json:"format"`
		Version int     `json:"version"`
		Options Options `json:"options"`
		Input   Input   `json:"input"`
	}{formatName, version, options, input})
	if err != nil {
		return err
	}
	// The writer keeps its first error for Flush.
	w := bufio.NewWriterSize(out, 1<<16)
	_, _ = fmt.Fprintf(w, "%s,\n", head[:len(head)-1])
	edgesOnly := *tree
	edgesOnly.Columns = nil
	if err := render.JSONFields(w, &edgesOnly); err != nil {
		return err
	}
	_, _ = fmt.Fprintf(w, ",\n\"proof\":{\"exponent\":%d", c.Exponent)
	writeList(w, "order", c.Order, func(dst []byte, v int) []byte { return render.AppendJSONName(dst, tree.AppendName, v) })
	writeList(w, "sets", c.Sets, func(dst []byte, set arbor.PricedSet) []byte {
		return append(set.Price.Append(append(appendBounds(dst, set.VertexSet), ','), 10), ']')
	})
	writeList(w, "closed", c.Closed, func(dst []byte, set arbor.VertexSet) []byte { return append(appendBounds(dst, set), ']') })
	_, _ = w.WriteString("}}\n")
	return w.Flush()
}

func appendBounds(dst []byte, set arbor.VertexSet) []byte {
	return digits.Append(append(digits.Append(append(dst, '['), int64(set.Start)), ','), int64(set.End))
}

func writeList[T any](w *bufio.Writer, name string, items []T, format func([]byte, T) []byte) {
	_, _ = fmt.Fprintf(w, ",\n%q:[", name)
	for i, item := range items {
		dst := w.AvailableBuffer()
		if i > 0 {
			dst = append(dst, ',')
		}
		_, _ = w.Write(format(dst, item))
	}
	_ = w.WriteByte(']')
}
