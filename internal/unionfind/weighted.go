package unionfind

import "github.com/arbor/arbor/internal/exact"

// Weighted is a partition whose elements have weights, at first zero. An
// element's weight is the sum of the shares on its way to the representative,
// so one addition there changes a whole set.
type Weighted[C any] struct {
	sets  *Sets
	share []C
	ar    *exact.Arith[C]
}

// NewWeighted returns n sets of one element each: the paper's SMAKE-SET.
func NewWeighted[C any](n int, ar *exact.Arith[C]) *Weighted[C] {
	return &Weighted[C]{sets: New(n), share: make([]C, n), ar: ar}
}

// Find returns the representative of x's set: SFIND.
func (s *Weighted[C]) Find(x int32) int32 {
	representative, _ := s.climb(x)
	return representative
}

// Weight returns the weight of x: SFIND-WEIGHT.
func (s *Weighted[C]) Weight(x int32) C {
	_, weight := s.climb(x)
	return weight
}

// climb halves the path from x. An element that skips its parent takes over its share.
func (s *Weighted[C]) climb(x int32) (representative int32, weight C) {
	parent := s.sets.parent
	for ; parent[x] != x; x = parent[x] {
		if p := parent[x]; parent[p] != p {
			s.share[x], parent[x] = s.ar.Add(s.share[x], s.share[p]), parent[p]
		}
		weight = s.ar.Add(weight, s.share[x])
	}
	return x, s.ar.Add(weight, s.share[x])
}

// AddWeight adds k to the weight of every element in x's set: SADD-WEIGHT.
func (s *Weighted[C]) AddWeight(x int32, k C) {
	x = s.Find(x)
	s.share[x] = s.ar.Add(s.share[x], k)
}

// Union joins the sets of x and y, changing no weight, and returns the new representative: SUNION.
func (s *Weighted[C]) Union(x, y int32) int32 {
	x, y = s.Find(x), s.Find(y)
	if x != y {
		x, y = s.sets.link(x, y)
		s.share[y] = s.ar.Sub(s.share[y], s.share[x])
	}
	return x
}
