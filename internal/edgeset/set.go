// Package edgeset stores a changing graph as the edges into each vertex, in the
// orientation of the solvers, and can undo a series of edits exactly.
package edgeset

import (
	"slices"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// Arc is an edge in its target's list. Its Source and Serial tell it from every
// other edge that the target has or has had.
type Arc struct {
	Key    int64
	Source int32
	// Serial is the edge's position in the input, CellSerial, or a greater number for an added edge.
	Serial uint32
}

// CellSerial marks a cell of the input matrix.
const CellSerial = 1<<31 - 1

// NoArc is the edge into a root.
var NoArc = Arc{Source: graph.None}

// A stored arc has flags above the bits of its Source.
const (
	// idle marks a loop or an absent edge.
	idle = 1 << 29
	// hidden marks an edge that the solver has yet to be told of.
	hidden = 1 << 30
)

// plain returns a without its flags.
func (a Arc) plain() Arc {
	a.Source &= idle - 1
	return a
}

// Is reports whether a and b are the same edge of one target, whatever their weights.
func (a Arc) Is(b Arc) bool { return a.Source == b.Source && a.Serial == b.Serial }

// State is what a vertex number stands for.
type State uint8

// The states of a vertex number.
const (
	Live State = iota
	// Root is a live vertex that must be a root. Its edges are kept, but never used.
	Root
	// Removed is a vertex whose edges may still lie in other lists, until a sweep.
	Removed
	// Vacant is a number that is free for a new vertex.
	Vacant
)

// Set is a graph.
type Set struct {
	// Weights covers every weight present, and perhaps some that have gone.
	Weights     exact.Range
	States      []State
	lists       [][]Arc
	cells       cells
	cellWeights exact.Range
	// absentKey is the key of an absent edge, if weights are floats.
	absentKey int64

	// leaving counts the listed arcs from each vertex.
	leaving []int32
	// listed counts all listed arcs, stale those of Removed vertices, and room the lists' capacity.
	listed, stale, room int
	removed, vacant     []int32
	serials             uint64
	edits
}

// Len returns how many vertex numbers there are.
func (s *Set) Len() int { return len(s.States) }

// Has reports whether v is a vertex.
func (s *Set) Has(v int) bool { return v >= 0 && v < len(s.States) && s.States[v] <= Root }

// Vertices returns the number of vertices.
func (s *Set) Vertices() int { return len(s.States) - len(s.removed) - len(s.vacant) }

// Size returns about how many edges there are in lists, and how many cells.
func (s *Set) Size() (listed, cells int) { return s.listed, s.cells.side * s.cells.side }

// Usable reports whether an arc from Into is an edge that a forest may take.
func (s *Set) Usable(a Arc) bool { return a.Source < idle && s.States[a.Source] <= Root }

// Into returns the arcs into v, none if v is a given root. Some may not be Usable.
// The result lasts until the next edit, or use of buffer.
func (s *Set) Into(v int32, buffer *[]Arc) []Arc {
	if s.States[v] != Live {
		return nil
	}
	return s.stored(v, buffer)
}

func (s *Set) stored(v int32, buffer *[]Arc) []Arc {
	if int(v) >= s.cells.side {
		return s.lists[v]
	}
	*buffer = append(s.cells.appendColumn((*buffer)[:0], v), s.lists[v]...)
	return *buffer
}

// AppendAll appends all edges into the vertex v, with loops and absent ones.
func (s *Set) AppendAll(arcs []Arc, v int32) []Arc {
	start := len(arcs)
	if int(v) < s.cells.side {
		arcs = s.cells.appendColumn(arcs, v)
	}
	for _, a := range s.lists[v] {
		arcs = append(arcs, a.plain())
	}
	return arcs[:start+len(slices.DeleteFunc(arcs[start:], func(a Arc) bool { return s.States[a.Source] > Root }))]
}

// AppendBetween appends the edges from one vertex to another.
func (s *Set) AppendBetween(arcs []Arc, source, target int32) []Arc {
	if key, ok := s.cells.get(source, target); ok {
		arcs = append(arcs, Arc{key, source, CellSerial})
	}
	list := s.lists[target]
	for i := indexOfSource(list, source); i < len(list); i += 1 + indexOfSource(list[i+1:], source) {
		arcs = append(arcs, list[i].plain())
	}
	return arcs
}

// indexOfSource returns the position of the first arc from source, or len(list).
func indexOfSource(list []Arc, source int32) int {
	for i := range list {
		if list[i].Source&(idle-1) == source {
			return i
		}
	}
	return len(list)
}

// Best returns the usable edge from source to target with the least key, or NoArc.
func (s *Set) Best(source, target int32) Arc {
	best := NoArc
	if key, ok := s.cells.get(source, target); ok {
		best = Arc{key, source, CellSerial}
	}
	for _, a := range s.lists[target] {
		if a.Source == source && (best.Source == graph.None || a.Key < best.Key) {
			best = a
		}
	}
	return best
}

// Find returns the edge into target that Is wanted, and whether it is still there.
func (s *Set) Find(target int32, wanted Arc) (Arc, bool) {
	if !s.Has(int(target)) || !s.Has(int(wanted.Source)) {
		return NoArc, false
	}
	if i := s.index(target, wanted); i >= 0 {
		return s.lists[target][i].plain(), true
	}
	key, ok := s.cells.get(wanted.Source, target)
	return Arc{key, wanted.Source, CellSerial}, ok && wanted.Serial == CellSerial
}

// index returns the position in target's list of the edge that Is wanted, or -1.
func (s *Set) index(target int32, wanted Arc) int {
	if _, inMatrix := s.cells.get(wanted.Source, target); inMatrix && wanted.Serial == CellSerial {
		return -1
	}
	list := s.lists[target]
	for i := range list {
		if list[i].Serial == wanted.Serial && list[i].plain().Source == wanted.Source {
			return i
		}
	}
	return -1
}

func (s *Set) isAbsent(key int64) bool { return s.Weights.Float && key == s.absentKey }
