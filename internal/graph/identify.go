package graph

import (
	"sync/atomic"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/parallel"
)

// Identify returns the position of the edge from each vertex's parent, or None:
// of parallel edges the best, and of those the first. This second pass costs
// less than carrying a position in every arc.
func Identify[V Integer, W exact.Number](p *Problem, edges []Edge[V, W], parents []int32) ([]int32, error) {
	positions := bulk.Filled[int32](len(parents), None)
	beats := func(i, j int32) bool {
		a, b := exact.Key(edges[i].Weight, p.Sense), exact.Key(edges[j].Weight, p.Sense)
		return a < b || a == b && i < j
	}
	offer := func(position *int32, i int32) {
		for held := int32(None); !atomic.CompareAndSwapInt32(position, held, i); {
			if held = atomic.LoadInt32(position); !beats(i, held) {
				return
			}
		}
	}
	return positions, parallel.Ranges(parallel.Workers(p.Threads, len(edges), grain), len(edges), func(_, start, end int) error {
		return p.strides(start, end, func(start, end int) error {
			// Gathering the matches first keeps an unpredictable branch off the loads.
			var matches [256]int32
			for ; start < end; start += len(matches) {
				count := matchParents(edges[start:min(start+len(matches), end)], parents, p.Reverse, &matches)
				for _, match := range matches[:count] {
					i := int32(start) + match
					child := edges[i].Target
					if p.Reverse {
						child = edges[i].Source
					}
					if exact.Finite(edges[i].Weight) {
						offer(&positions[child], i)
					}
				}
			}
			return nil
		})
	})
}

func matchParents[V Integer, W exact.Number](edges []Edge[V, W], parents []int32, reverse bool, matches *[256]int32) (count int) {
	for i := range edges {
		parent, child := edges[i].Source, edges[i].Target
		if reverse {
			parent, child = child, parent
		}
		matches[uint8(count)] = int32(i)
		var match int
		if parents[child] == int32(parent) {
			match = 1
		}
		count += match
	}
	return count
}
