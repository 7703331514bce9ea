// Package render writes trees in the output formats. In each of them a name
// stays text: it is quoted or escaped so that it cannot be read as anything else.
package render

import (
	"io"
	"slices"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/digits"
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
	// Rank, from 1, is the tree's place among several that are written one after another.
	Rank int
	// Columns names what Values returns for the edge of a vertex.
	Columns []string
	Values  func(v int) []string
	// Samples is nil unless the vertices are samples with allele profiles.
	Samples *Samples
	Threads int
}

// Samples is what a tree of samples has beyond any other.
type Samples struct {
	// Compared counts the loci behind the weight of a sample's edge.
	Compared func(v int) int
	// Identical reports whether a sample has the profile of its parent.
	Identical func(v int) bool
	// Columns names what Values returns for a sample, and Color is one of them, or empty.
	Columns []string
	Values  func(v int) []string
	Color   string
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

func (t *Tree) metadataColumns() []string {
	if t.Samples == nil {
		return nil
	}
	return t.Samples.Columns
}

func (t *Tree) metadata(v int) []string {
	if len(t.metadataColumns()) == 0 {
		return nil
	}
	return t.Samples.Values(v)
}

// appendCompared appends, for a tree of samples, the loci compared on v's edge between two texts.
func (t *Tree) appendCompared(dst []byte, v int, before, after string) []byte {
	if t.Samples == nil {
		return dst
	}
	return append(digits.Append(append(dst, before...), int64(t.Samples.Compared(v))), after...)
}

const none = -1

// children links each vertex to its first child and its next sibling.
func (t *Tree) children() (firstChild, sibling []int32) {
	firstChild, sibling = slices.Repeat([]int32{none}, t.Vertices), slices.Repeat([]int32{none}, t.Vertices)
	for v := t.Vertices - 1; v >= 0; v-- {
		if parent := t.Parent(v); parent >= 0 {
			sibling[v], firstChild[parent] = firstChild[parent], int32(v)
		}
	}
	return firstChild, sibling
}

// preorder lists the vertices of the forest, each before its descendants.
func (t *Tree) preorder() (order []int) {
	firstChild, sibling := t.children()
	for _, root := range t.Roots {
		for stack := []int32{int32(root)}; len(stack) > 0; {
			v := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; v != none {
				order, stack = append(order, int(v)), append(stack, sibling[v], firstChild[v])
			}
		}
	}
	return order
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
