package edgeset

import (
	"slices"

	"github.com/arbor/arbor/internal/bulk"
)

// tidy keeps memory in proportion to the live graph. Each pass over all edges
// waits until the edits that call for it have paid a fixed share of its cost.
func (s *Set) tidy() {
	const share, slack = 16, 64
	size := s.listed + s.Len()
	if s.stale+len(s.removed)*(1+s.cells.side) > (size+s.cells.side*s.cells.side)/share {
		s.sweep()
	}
	if s.room > 2*(s.listed+s.Len())+slack {
		s.allot(func(v int) int { return len(s.lists[v]) })
	}
}

// sweep erases the edges of removed vertices, and frees their numbers.
func (s *Set) sweep() {
	for v, list := range s.lists {
		s.lists[v] = slices.DeleteFunc(list, func(a Arc) bool {
			gone := s.States[v] == Removed || s.States[a.plain().Source] == Removed
			if gone {
				s.count(int32(v), a, -1)
			}
			return gone
		})
	}
	for _, v := range s.removed {
		s.cells.clearVertex(v)
		s.States[v] = Vacant
	}
	s.vacant, s.removed, s.stale = append(s.vacant, s.removed...), s.removed[:0], 0
}

// allot moves all lists into one array, with room for size(v) arcs each. A long
// list gets a little more, or one new vertex would move all those of a dense graph.
func (s *Set) allot(size func(v int) int) {
	room := func(v int) int { return size(v) + size(v)/32 }
	s.room = 0
	for v := range s.lists {
		s.room += room(v)
	}
	rest := bulk.Make[Arc](s.room)
	for v, list := range s.lists {
		own := room(v)
		s.lists[v], rest = append(rest[:0:own], list...), rest[own:]
	}
}

// Reweigh narrows Weights to what the matrix began with and the lists now hold,
// so that one extreme weight, since removed, does not slow all later arithmetic.
func (s *Set) Reweigh() {
	s.Weights = s.cellWeights
	for _, list := range s.lists {
		for _, a := range list {
			if !s.isAbsent(a.Key) {
				s.Weights.Include(a.Key)
			}
		}
	}
}

// VisitKeys lets visit change every listed or logged key, in a way that keeps their order and Weights true.
func (s *Set) VisitKeys(visit func(*int64)) {
	for _, list := range s.lists {
		for i := range list {
			visit(&list[i].Key)
		}
	}
	for i := range s.Log {
		visit(&s.Log[i].Arc.Key)
	}
}
