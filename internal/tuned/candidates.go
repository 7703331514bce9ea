package tuned

import (
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/parallel"
)

// A vertex finds its next candidate by rescanning its list, which also drops
// every internal arc. That is quadratic where arcs turn internal one at a time,
// so a long list becomes a binary heap after a few rescans that gain little.
const (
	shortList    = 16
	maxIdleScans = 3
	heapOrdered  = maxIdleScans + 1
)

// nominate gives every vertex its first candidate.
func (s *sparse[K, C]) nominate(p *graph.Problem, spans []graph.Span) error {
	workers := parallel.Workers(p.Threads, len(s.arcs), 1<<16)
	return parallel.Ranges(workers, len(spans), func(_, start, end int) error {
		for v := start; v < end; v++ {
			if v%1024 == 0 && p.Context.Err() != nil {
				return p.Context.Err()
			}
			slot := slot[C]{child: graph.None, source: graph.None, arcs: spans[v]}
			if list := s.arcs[slot.arcs.First:slot.arcs.End]; len(list) > 0 {
				promoteCheapest(list)
				slot.key, slot.source, slot.edge = s.cost(list[0].Key), list[0].Source, list[0].Edge
			}
			s.slots[v] = slot
		}
		return nil
	})
}

func (s *sparse[K, C]) cost(key K) C { return s.scale.Cost(s.base + int64(key)) }

// advance replaces v's candidate, which has become internal to the component of
// representative, and raises v's key to match. It reports whether an arc was left.
func (s *sparse[K, C]) advance(v, representative int32) bool {
	slot := &s.slots[v]
	list := s.arcs[slot.arcs.First:slot.arcs.End]
	if len(list) == 1 {
		return false
	}
	oldKey := list[0].Key
	if len(list) <= shortList {
		list = s.rescan(list, representative)
	} else {
		list = s.advanceLong(list, &s.idleScans[v], representative)
	}
	if len(list) == 0 {
		return false
	}
	slot.key = s.Add(slot.key, s.Sub(s.cost(list[0].Key), s.cost(oldKey)))
	slot.source, slot.edge = list[0].Source, list[0].Edge
	slot.arcs.End = slot.arcs.First + int32(len(list))
	return true
}

// rescan keeps the external arcs of list, the cheapest first.
func (s *sparse[K, C]) rescan(list []graph.Arc[K], representative int32) []graph.Arc[K] {
	components, kept := s.components, 0
	for _, arc := range list[1:] {
		list[kept] = arc
		if components.find(arc.Source) != representative {
			kept++
		}
	}
	if kept > 1 {
		promoteCheapest(list[:kept])
	}
	return list[:kept]
}

func (s *sparse[K, C]) advanceLong(list []graph.Arc[K], idleScans *uint8, representative int32) []graph.Arc[K] {
	if *idleScans < maxIdleScans {
		rest := s.rescan(list, representative)
		if len(rest) > len(list)-len(list)/4 {
			*idleScans++
		}
		return rest
	}
	if *idleScans != heapOrdered {
		*idleScans = heapOrdered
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

func promoteCheapest[K graph.Offset](list []graph.Arc[K]) {
	best := cheapest(list)
	list[0], list[best] = list[best], list[0]
}

func cheapest[K graph.Offset](list []graph.Arc[K]) int {
	best, bestKey := 0, list[0].Key
	for i := 1; i < len(list); i++ {
		if key := list[i].Key; key < bestKey {
			best, bestKey = i, key
		}
	}
	return best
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
