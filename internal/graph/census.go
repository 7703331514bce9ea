package graph

import (
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/parallel"
)

// Census is what one pass over an edge list learns: the first half of a counting sort.
type Census struct {
	Range exact.Range
	// degrees[w][v] counts the edges into v in worker w's share of the list.
	degrees [][]int32
}

// Survey checks the edges and counts them by target.
func Survey[V Integer, W exact.Number](p *Problem, edges []Edge[V, W]) (*Census, error) {
	// Each worker has a counter for every vertex, which the edges must outweigh.
	workers := parallel.Workers(p.Threads, len(edges), max(grain, p.Vertices/2))
	census := &Census{Range: exact.NewRange[W](p.Sense), degrees: make([][]int32, workers)}
	ranges := make([]exact.Range, workers)
	err := parallel.Ranges(workers, len(edges), func(worker, start, end int) error {
		census.degrees[worker] = bulk.Make[int32](p.Size())
		ranges[worker] = census.Range
		return p.strides(start, end, func(start, end int) error {
			if bad := count(p, edges[start:end], census.degrees[worker][:p.Vertices], &ranges[worker]); bad != None {
				return BadEdgeError(start + bad)
			}
			return nil
		})
	})
	for _, r := range ranges {
		census.Range.Join(r)
	}
	return census, err
}

// count returns the position of the first bad edge, or None.
func count[V Integer, W exact.Number](p *Problem, edges []Edge[V, W], degree []int32, r *exact.Range) int {
	n, reverse, sense := uint64(len(degree)), p.Reverse, p.Sense
	minKey, maxKey, lowestBit := r.MinKey, r.MaxKey, r.LowestBit
	for i := range edges {
		e := &edges[i]
		source, target := uint64(e.Source), uint64(e.Target)
		if source >= n || target >= n {
			return i
		}
		if !exact.Finite(e.Weight) {
			if exact.Absent(e.Weight, sense) {
				continue
			}
			return i
		}
		if source == target {
			continue
		}
		if reverse {
			target = source
		}
		degree[target]++
		key := exact.Key(e.Weight, sense)
		minKey, maxKey = min(minKey, key), max(maxKey, key)
		if exact.IsFloat[W]() {
			lowestBit = min(lowestBit, exact.LowestBit(float64(e.Weight)))
		}
	}
	r.MinKey, r.MaxKey, r.LowestBit = minKey, maxKey, lowestBit
	return None
}

// NarrowKeys reports whether the keys fit in arcs of 32 bits.
func (c *Census) NarrowKeys() bool {
	return uint64(c.Range.MaxKey-c.Range.MinKey) < 1<<32
}
