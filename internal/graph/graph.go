// Package graph turns a caller's edges or matrix, under a set of options, into
// the one problem that the solvers know: the cheapest forest with the fewest roots.
//
// Reversing swaps the ends of every edge. A given root loses its entering
// edges. A branching gains a virtual vertex, numbered after the real ones, with
// an edge of cost zero to each of them.
package graph

import (
	"context"

	"github.com/arbor/arbor/internal/exact"
)

// None stands for no vertex, edge or set.
const None = -1

// Integer is the set of types that number vertices.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Edge has the layout of the public edge type.
type Edge[V Integer, W exact.Number] struct {
	Source, Target V
	Weight         W
}

// Link is an edge as the solvers orient it. Of parallel edges it means the best.
type Link struct {
	Source, Target int32
}

// NoLink is the link into a root.
var NoLink = Link{None, None}

// Problem is everything about a solve except the edges.
type Problem struct {
	Context   context.Context
	Threads   int
	Vertices  int
	Sense     exact.Sense
	Reverse   bool
	Branching bool
	Roots     []int
	// Dropped, unless nil, marks vertices whose edges are ignored.
	Dropped []bool
}

// Size returns the number of vertices, counting the virtual one.
func (p *Problem) Size() int {
	if p.Branching {
		return p.Vertices + 1
	}
	return p.Vertices
}

// BadEdgeError is the position of an edge or cell with an unusable end or weight.
type BadEdgeError int

func (BadEdgeError) Error() string { return "bad edge" }

const (
	// grain is the least work, in edges, that pays for a goroutine.
	grain = 1 << 16
	// stride is the number of edges handled between two looks at the context.
	stride = 1 << 20
)

// strides calls work on consecutive pieces of [start, end) until the context ends.
func (p *Problem) strides(start, end int, work func(start, end int) error) error {
	for ; start < end; start += stride {
		if err := p.Context.Err(); err != nil {
			return err
		}
		if err := work(start, min(start+stride, end)); err != nil {
			return err
		}
	}
	return nil
}
