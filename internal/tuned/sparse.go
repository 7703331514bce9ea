package tuned

import (
	"context"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/hierarchy"
)

// sparse solves from incidence lists. Each component keeps its vertices, not its
// edges, in a heap, keyed by the reduced cost of their candidate: the cheapest
// edge that was not internal when last looked at. Since an edge never stops
// being internal, a top whose candidate is external is the cheapest way in.
type sparse[K graph.Offset, C any] struct {
	vertexHeap[C]
	scale      *exact.Scale[C]
	arcs       []graph.Arc[K]
	base       int64
	components components
	path       []step
	result     *hierarchy.Hierarchy[C]
	ctx        context.Context
	ticks      uint
}

// Sparse contracts the graph in lists, which it reorders.
func Sparse[K graph.Offset, C any](p *graph.Problem, lists *graph.Lists[K], scale *exact.Scale[C]) (*hierarchy.Hierarchy[C], error) {
	n := p.Size()
	s := &sparse[K, C]{
		vertexHeap: vertexHeap[C]{Arith: scale.Arith, slots: bulk.Make[slot[C]](n)},
		scale:      scale,
		arcs:       lists.Arcs,
		base:       lists.Base,
		components: newComponents(n),
		path:       bulk.Reserve[step](n),
		result:     hierarchy.New[C](n),
		ctx:        p.Context,
	}
	if err := s.nominate(p, lists); err != nil {
		return nil, err
	}
	for v := range int32(n) {
		if s.components[v] == unvisited {
			if err := s.grow(v); err != nil {
				return nil, err
			}
		}
	}
	return s.result, nil
}

// grow extends a path from start until it meets a finished component or has no way in.
func (s *sparse[K, C]) grow(start int32) error {
	var zero C
	path := s.extend(s.path, start)
	for {
		last := &path[len(path)-1]
		for {
			if s.ticks++; s.ticks%4096 == 0 && s.ctx.Err() != nil {
				return s.ctx.Err()
			}
			if last.entering == graph.None || s.components.find(s.slots[last.entering].source) != last.representative {
				break
			}
			last.entering = s.refresh(last.entering, last.representative)
		}
		if last.entering == graph.None {
			s.result.Close(last.node)
			break
		}
		top := &s.slots[last.entering]
		s.result.Choose(last.node, graph.Link{Source: top.source, Target: last.entering}, top.key)
		top.key = zero // and with it, every key below drops by as much

		next := s.components.find(top.source)
		state := s.components[next]
		if state == finished {
			break
		}
		if state == unvisited {
			path = s.extend(path, next)
		} else {
			path = s.contract(path, int(onPath-state))
		}
	}
	s.components.finish(path)
	return nil
}

func (s *sparse[K, C]) extend(path []step, v int32) []step {
	s.components[v] = onPath - int32(len(path))
	top := v
	if s.slots[v].source == graph.None {
		top = graph.None
	}
	return append(path, step{representative: v, size: 1, node: v, entering: top})
}

func (s *sparse[K, C]) contract(path []step, depth int) []step {
	cycle := s.components.join(path, depth, s.result.AddCycle(), s.result.Up)
	cycle.entering = graph.None
	for _, member := range path[depth:] {
		// Each top's candidate is an edge of the cycle. Replacing it before the
		// meld spares the larger heap an insertion and a removal.
		cycle.entering = s.meld(cycle.entering, s.refresh(member.entering, cycle.representative))
	}
	return append(path[:depth], cycle)
}

// refresh gives the top of a heap its next candidate, and returns the new top.
func (s *sparse[K, C]) refresh(top, representative int32) int32 {
	rest := s.detachChildren(top)
	if !s.advance(top, representative) {
		return rest
	}
	return s.meld(rest, top)
}
