// Package recraft is the last step of MSTreeV2 (Zhou et al., Genome Research
// 28:1395, 2018). An arborescence can only join sampled profiles, so where two
// descend from an unsampled ancestor it hangs one from the other. Recrafting
// rebuilds the tree edge by edge, and moves the ends of each toward the more
// central profile wherever the distances suggest such an ancestor.
package recraft

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/unionfind"
)

// Profiles is what recrafting needs to know.
type Profiles struct {
	// Distances returns the unrounded directed distances from u to v, and back.
	// If the first is beyond limit, both may be infinite.
	Distances func(u, v int32, limit float64) (there, back float64)
	// Departure, unless nil, is that of v from u. It only saves calls of Distances.
	Departure func(u, v int32) (all, called planes.Sketch)
	// Rank is 0 for the most central profile.
	Rank []int32
	Loci int
}

// centralMembers is how many members of a part an end may jump to.
const centralMembers = 3

// hubNeighbours makes a hub. Each edge from one is tried from all its neighbours, which is most of the work.
const hubNeighbours = 8

type edge struct {
	source, target int32
	distance       float64
}

type recrafter struct {
	Profiles
	waiting []edge
	parts   *unionfind.Sets
	// central lists the most central members of each part, under its representative.
	central [][]int32
	// neighbours lists those of each profile in the forest so far, the most central first.
	neighbours [][]int32
	// departures runs beside neighbours, for each hub.
	departures map[int32][]planes.Sketch
}

// Tree returns the neighbours of each profile in the recrafted tree. The root has a negative parent.
func Tree(ctx context.Context, p Profiles, parents []int32) ([][]int32, error) {
	n := len(parents)
	r := &recrafter{Profiles: p, parts: unionfind.New(n), central: make([][]int32, n), neighbours: make([][]int32, n)}
	r.departures = map[int32][]planes.Sketch{}
	for v, parent := range parents {
		if r.central[v] = []int32{int32(v)}; parent >= 0 {
			r.waiting = append(r.waiting, edge{parent, int32(v), r.distance(parent, int32(v), math.Inf(1))})
		}
	}
	for heap.Init(r); len(r.waiting) > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		before := r.waiting[0]
		heap.Pop(r)
		e := r.move(before)
		if e.distance > before.distance && len(r.waiting) > 0 && e.distance > r.waiting[0].distance {
			heap.Push(r, e)
		} else {
			r.join(e.source, e.target)
		}
	}
	return r.neighbours, nil
}

func (r *recrafter) distance(u, v int32, limit float64) float64 {
	there, _ := r.Distances(u, v, limit)
	return there
}

func (r *recrafter) byRank(a, b int32) int { return cmp.Compare(r.Rank[a], r.Rank[b]) }

// move lets the source jump and then walk, and the target jump.
func (r *recrafter) move(e edge) edge {
	for _, w := range r.central[r.parts.Find(e.source)] {
		if w == e.source {
			break
		}
		if d := r.distance(w, e.target, 1.5*e.distance); d < 1.5*e.distance && r.areSiblings(w, e.source, d, e.distance) {
			e.source, e.distance = w, d
			break
		}
	}
	// In a forest, the only neighbour that a walk can meet again is the one it came from.
	for from, moved := int32(-1), true; moved; {
		here := e.source
		e, moved = r.step(e, from)
		from = here
	}
	for _, w := range r.central[r.parts.Find(e.target)] {
		if w == e.target {
			break
		}
		if d := r.distance(e.source, w, 1.5*e.distance); d < 1.5*e.distance && r.areSiblings(w, e.target, d, e.distance) {
			e.target, e.distance = w, d
			break
		}
	}
	return e
}

// step moves the source to one of its neighbours, and reports whether it did.
func (r *recrafter) step(e edge, from int32) (edge, bool) {
	u := e.source
	var target, targetCalled planes.Sketch
	departures := r.departures[u]
	if departures != nil {
		target, targetCalled = r.Departure(u, e.target)
	}
	for i, w := range r.neighbours[u] {
		if w == from || e.distance == 0 {
			continue
		}
		// Only a more central neighbour can win without being nearer.
		limit := e.distance
		if r.Rank[w] < r.Rank[u] {
			limit *= 2
		}
		if departures != nil && float64(planes.AtLeast(&departures[i], &target, &targetCalled)) >= limit {
			continue
		}
		d := r.distance(w, e.target, limit)
		if d < e.distance && !r.areSiblings(u, w, e.distance, d) || d >= e.distance && d < limit && r.areSiblings(w, u, d, e.distance) {
			return edge{w, e.target, d}, true
		}
	}
	return e, false
}

func (r *recrafter) join(u, v int32) {
	members := slices.Concat(r.central[r.parts.Find(u)], r.central[r.parts.Find(v)])
	slices.SortFunc(members, r.byRank)
	r.parts.Union(u, v)
	r.central[r.parts.Find(u)] = members[:min(centralMembers, len(members))]
	r.addNeighbour(u, v)
	r.addNeighbour(v, u)
}

func (r *recrafter) addNeighbour(u, v int32) {
	at, _ := slices.BinarySearchFunc(r.neighbours[u], v, r.byRank)
	r.neighbours[u] = slices.Insert(r.neighbours[u], at, v)
	switch count := len(r.neighbours[u]); {
	case r.Departure == nil:
	case count > hubNeighbours:
		sketch, _ := r.Departure(u, v)
		r.departures[u] = slices.Insert(r.departures[u], at, sketch)
	case count == hubNeighbours:
		for _, w := range r.neighbours[u] {
			sketch, _ := r.Departure(u, w)
			r.departures[u] = append(r.departures[u], sketch)
		}
	}
}

// The waiting edges are a heap: by distance, then by the more central end, then by the other.

func (r *recrafter) Len() int      { return len(r.waiting) }
func (r *recrafter) Swap(i, j int) { r.waiting[i], r.waiting[j] = r.waiting[j], r.waiting[i] }

func (r *recrafter) Less(i, j int) bool {
	x, y := r.waiting[i], r.waiting[j]
	if x.distance != y.distance {
		return x.distance < y.distance
	}
	a, b, c, d := r.Rank[x.source], r.Rank[x.target], r.Rank[y.source], r.Rank[y.target]
	return cmp.Or(cmp.Compare(min(a, b), min(c, d)), cmp.Compare(max(a, b), max(c, d))) < 0
}

func (r *recrafter) Push(e any) { r.waiting = append(r.waiting, e.(edge)) }

func (r *recrafter) Pop() any {
	r.waiting = r.waiting[:len(r.waiting)-1]
	return nil
}
