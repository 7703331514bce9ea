package tuned

import (
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// slot is what the sparse solver keeps on one vertex: half a cache line with int64 costs.
type slot[C any] struct {
	// key is the candidate's reduced cost, less that of the heap parent's.
	key            C
	child, sibling int32
	// candidate is the position of that arc, and source a copy of its own.
	candidate, source int32
	// end is that of the vertex's list.
	end int32
	// idleScans counts the rescans that shortened the list little.
	idleScans uint8
}

// vertexHeap is a collection of pairing heaps, each named by its top. Keys are
// relative to the parent's, so changing a top's key shifts its whole heap.
type vertexHeap[C any] struct {
	exact.Arith[C]
	slots []slot[C]
}

func (h *vertexHeap[C]) meld(a, b int32) int32 {
	if a == graph.None {
		return b
	}
	if b == graph.None {
		return a
	}
	return h.link(a, b)
}

func (h *vertexHeap[C]) link(a, b int32) int32 {
	if h.Less(h.slots[b].key, h.slots[a].key) {
		a, b = b, a
	}
	parent, child := &h.slots[a], &h.slots[b]
	child.key = h.Sub(child.key, parent.key)
	child.sibling, parent.child = parent.child, b
	return a
}

// detachChildren leaves top alone, and returns the heap of all that was below it.
func (h *vertexHeap[C]) detachChildren(top int32) int32 {
	slots := h.slots
	next := slots[top].child
	if next == graph.None {
		return graph.None
	}
	slots[top].child = graph.None
	pairs := int32(graph.None)
	for next != graph.None {
		a, b := next, slots[next].sibling
		next = graph.None
		if b != graph.None {
			next = slots[b].sibling
			a = h.link(a, b)
		}
		slots[a].sibling, pairs = pairs, a
	}
	rest := pairs
	for pairs = slots[pairs].sibling; pairs != graph.None; pairs = next {
		next = slots[pairs].sibling
		rest = h.link(rest, pairs)
	}
	slots[rest].key = h.Add(slots[rest].key, slots[top].key)
	return rest
}
