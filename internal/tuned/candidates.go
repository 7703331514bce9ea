package tuned

import (
	"cmp"
	"slices"

	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/parallel"
)

// How a vertex finds its next candidate depends on the order of its list.
//
// A short list is sorted beforehand, on all threads, and then only stepped
// through. So is one that came sorted. A long list is rescanned, which also
// drops every internal arc. That is quadratic where arcs turn internal one at a
// time, so it becomes a binary heap after a few rescans that gain little.
const (
	shortList = 24

	// Below maxIdleScans, a long list's state counts those rescans.
	maxIdleScans = 3
	heapOrdered  = maxIdleScans + 1
	sorted       = maxIdleScans + 2
)

// nominate gives every vertex its first candidate.
func (s *sparse[K, C]) nominate(p *graph.Problem, firsts []int32) error {
	workers := parallel.Workers(p.Threads, len(s.arcs), 1<<16)
	return parallel.Ranges(workers, len(firsts), func(_, start, end int) error {
		for v := start; v < end; v++ {
			if v%1024 == 0 && p.Context.Err() != nil {
				return p.Context.Err()
			}
			slot := &s.slots[v]
			slot.child, slot.source, slot.candidate = graph.None, graph.None, firsts[v]
			list := s.arcs[firsts[v]:s.ends[v]]
			switch {
			case len(list) == 0:
				continue
			case len(list) <= shortList:
				sortShort(list)
			case slices.IsSortedFunc(list, func(a, b graph.Arc[K]) int { return cmp.Compare(a.Key, b.Key) }):
				s.listStates[v] = sorted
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
	first, end, arcs := slot.candidate, s.ends[v], s.arcs
	if first+1 == end {
		return false
	}
	oldKey := arcs[first].Key
	if end-first <= shortList || s.listStates[v] == sorted {
		for first++; first < end && s.components.find(arcs[first].Source) == representative; {
			first++
		}
	} else {
		end = first + int32(len(s.advanceLong(arcs[first:end], &s.listStates[v], representative)))
		if s.ends[v] = end; end-first <= shortList {
			sortShort(arcs[first:end])
		}
	}
	if first == end {
		return false
	}
	next := &arcs[first]
	slot.key = s.Add(slot.key, s.Sub(s.cost(next.Key), s.cost(oldKey)))
	slot.source, slot.candidate = next.Source, first
	return true
}

// advanceLong returns what is left of list, with its cheapest external arc first.
func (s *sparse[K, C]) advanceLong(list []graph.Arc[K], state *uint8, representative int32) []graph.Arc[K] {
	if *state < maxIdleScans {
		kept := 0
		for _, arc := range list[1:] {
			list[kept] = arc
			if s.components.find(arc.Source) != representative {
				kept++
			}
		}
		if kept > len(list)-len(list)/4 {
			*state++
		}
		if kept > 0 {
			promoteCheapest(list[:kept])
		}
		return list[:kept]
	}
	if *state != heapOrdered {
		*state = heapOrdered
		for i := len(list)/2 - 1; i >= 0; i-- {
			siftDown(list, i, list[i])
		}
	}
	for len(list) > 0 && s.components.find(list[0].Source) == representative {
		last := list[len(list)-1]
		if list = list[:len(list)-1]; len(list) > 0 {
			siftDown(list, 0, last)
		}
	}
	return list
}

// sortShort sorts stably by counting each arc's rank, which takes more
// comparisons than an insertion sort but mispredicts none of them.
func sortShort[K graph.Offset](list []graph.Arc[K]) {
	if len(list) < 2 {
		return
	}
	var unsorted [shortList]graph.Arc[K]
	var ranks [shortList]uint8
	for i, arc := range list {
		rank := uint8(i)
		for j := range i {
			var before uint8
			if arc.Key < list[j].Key {
				before = 1
			}
			rank -= before
			ranks[j] += before
		}
		unsorted[i], ranks[i] = arc, rank
	}
	for i := range list {
		list[ranks[i]] = unsorted[i]
	}
}

func promoteCheapest[K graph.Offset](list []graph.Arc[K]) {
	best, bestKey := 0, list[0].Key
	for i := 1; i < len(list); i++ {
		if key := list[i].Key; key < bestKey {
			best, bestKey = i, key
		}
	}
	list[0], list[best] = list[best], list[0]
}

// siftDown puts arc into the binary heap list, at or below the vacancy i.
func siftDown[K graph.Offset](list []graph.Arc[K], i int, arc graph.Arc[K]) {
	for {
		child := 2*i + 1
		if child+1 < len(list) && list[child+1].Key < list[child].Key {
			child++
		}
		if child >= len(list) || arc.Key <= list[child].Key {
			break
		}
		list[i], i = list[child], child
	}
	list[i] = arc
}
