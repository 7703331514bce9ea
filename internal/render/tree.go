// Package render writes trees in the output formats. In each of them a name
// stays text: it is quoted or escaped so that it cannot be read as anything else.
package render

import (
	"io"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/parallel"
)

// Tree is a forest as the writers see it. Its functions must be safe for concurrent use.
type Tree struct {
	// Vertices are numbered from zero. Those with no parent that are not roots are left out.
	Vertices int
	Roots    []int
	// Parent is negative for a vertex without an edge.
	Parent func(v int) int
	// Reverse makes each edge point from a vertex to its parent.
	Reverse    bool
	AppendName func(dst []byte, v int) []byte
	// AppendWeight appends the weight of v's edge as a JSON number.
	AppendWeight func(dst []byte, v int) []byte
	Integral     bool
	// Summary holds the numbers that describe the whole tree.
	Summary []Figure
	// Columns names what Values returns for the edge of a vertex.
	Columns []string
	Values  func(v int) []string
	Threads int
}

// Figure is a named JSON number.
type Figure struct{ Name, Value string }

// Writer writes a tree in one format.
type Writer func(io.Writer, *Tree) error

// ends returns the ends of v's edge, and whether it has one.
func (t *Tree) ends(v int) (source, target int, ok bool) {
	parent := t.Parent(v)
	if t.Reverse {
		return v, parent, parent >= 0
	}
	return parent, v, parent >= 0
}

func (t *Tree) values(v int) []string {
	if len(t.Columns) == 0 {
		return nil
	}
	return t.Values(v)
}

// members marks the vertices of the forest.
func (t *Tree) members() []bool {
	member := make([]bool, t.Vertices)
	for v := range member {
		member[v] = t.Parent(v) >= 0
	}
	for _, root := range t.Roots {
		member[root] = true
	}
	return member
}

// escape rewrites dst[start:], which holds a user's text, for one format.
type escape func(dst []byte, start int) []byte

func (t *Tree) name(dst []byte, v int, e escape) []byte { return e(t.AppendName(dst, v), len(dst)) }

func (e escape) append(dst []byte, s string) []byte { return e(append(dst, s...), len(dst)) }

// document is output that remembers its first error.
type document struct {
	out     io.Writer
	threads int
	err     error
}

func (d *document) write(p []byte) {
	if d.err == nil {
		_, d.err = d.out.Write(p)
	}
}

func (d *document) text(s string) { d.write([]byte(s)) }

// items writes what format appends for each number below n, with separator
// between those that are not empty. It formats on all threads.
func (d *document) items(n int, separator string, format func(dst []byte, i int) []byte) {
	if d.err != nil {
		return
	}
	const blockSize, typicalItem = 1 << 13, 32
	type block struct {
		start int
		text  []byte
	}
	next, skip := 0, len(separator)
	d.err = parallel.Pipeline[block]{
		Fill: func(b *block) (bool, error) {
			b.start, next = next, next+blockSize
			return b.start < n, nil
		},
		Work: func(b *block) {
			text := bulk.Grow(b.text[:0], min(blockSize, n)*typicalItem)
			for i := b.start; i < min(b.start+blockSize, n); i++ {
				before := len(text)
				if separator != "" {
					text = append(text, separator...)
				}
				if text = format(text, i); len(text) == before+len(separator) {
					text = text[:before]
				}
			}
			b.text = text
		},
		Commit: func(b *block) (err error) {
			if len(b.text) > 0 {
				_, err = d.out.Write(b.text[skip:])
				skip = 0
			}
			return err
		},
	}.Run(parallel.Workers(d.threads, n, blockSize))
}
