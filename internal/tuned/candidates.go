package tuned

import (
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/parallel"
)

// A vertex with a short list has it sorted beforehand, on all threads, and steps
// through it for its next candidate. A long list is rescanned instead, which
// also drops every internal arc. That is quadratic where arcs turn internal one
// at a time, so it too is sorted after maxIdleScans rescans that gain little.
const maxIdleScans = 2

// nominate gives every vertex its first candidate.
func (s *sparse[K, C]) nominate(p *graph.Problem, lists *graph.Lists[K]) error {
	workers := parallel.Workers(p.Threads, len(s.arcs), 1<<16)
	return parallel.Ranges(workers, len(s.slots), func(_, start, end int) error {
		for v := start; v < end; v++ {
			if v%1024 == 0 && p.Context.Err() != nil {
				return p.Context.Err()
			}
			slot := &s.slots[v]
			slot.child, slot.source, slot.candidate, slot.end = graph.None, graph.None, lists.First[v], lists.End[v]
			list := lists.Into(v)
			switch {
			case len(list) == 0:
				continue
			case len(list) <= shortList:
				sortShort(list)
			default:
				promoteCheapest(list)
			}
			slot.key, slot.source = s.cost(list[0].Key), list[0].Source
		}
		return nil
	})
}

func (s *sparse[K, C]) cost(key K) C { return s.scale.Cost(s.base + int64(key)) }

// advance replaces v's candidate, which has become internal to the component of
// representative, and raises v's key to match. It reports whether an arc was left.
func (s *sparse[K, C]) advance(v, representative int32) bool {
	slot := &s.slots[v]
	first, end, arcs := slot.candidate, slot.end, s.arcs
	if first+1 == end {
		return false
	}
	oldKey := arcs[first].Key
	if end-first <= shortList || slot.idleScans == maxIdleScans {
		for first++; first < end && s.components.find(arcs[first].Source) == representative; {
			first++
		}
	} else {
		end = first + int32(len(s.rescan(arcs[first:end], &slot.idleScans, representative)))
		slot.end = end
	}
	if first == end {
		return false
	}
	next := &arcs[first]
	slot.key = s.Add(slot.key, s.Sub(s.cost(next.Key), s.cost(oldKey)))
	slot.source, slot.candidate = next.Source, first
	return true
}

// rescan returns the external arcs of list, with the cheapest first.
func (s *sparse[K, C]) rescan(list []graph.Arc[K], idleScans *uint8, representative int32) []graph.Arc[K] {
	kept := 0
	for _, arc := range list[1:] {
		list[kept] = arc
		if s.components.find(arc.Source) != representative {
			kept++
		}
	}
	if kept > len(list)-len(list)/4 {
		*idleScans++
	}
	if list = list[:kept]; kept <= shortList || *idleScans == maxIdleScans {
		sortArcs(list)
	} else {
		promoteCheapest(list)
	}
	return list
}
