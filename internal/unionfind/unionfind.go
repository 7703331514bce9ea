// Package unionfind has the two disjoint-set structures of section 4.2 of the
// paper, both with union by rank and path compression.
package unionfind

// Sets is a partition of the numbers below some n.
type Sets struct {
	parent []int32
	rank   []uint8
}

// New returns n sets of one element each: the paper's WMAKE-SET.
func New(n int) *Sets {
	s := &Sets{parent: make([]int32, n), rank: make([]uint8, n)}
	for x := range s.parent {
		s.parent[x] = int32(x)
	}
	return s
}

// Find returns the representative of x's set: WFIND.
func (s *Sets) Find(x int32) int32 {
	for s.parent[x] != x {
		s.parent[x] = s.parent[s.parent[x]]
		x = s.parent[x]
	}
	return x
}

// Union joins the sets of x and y, and reports whether they were apart: WUNION.
func (s *Sets) Union(x, y int32) bool {
	x, y = s.Find(x), s.Find(y)
	if x != y {
		s.link(x, y)
	}
	return x != y
}

// link hangs one representative from another.
func (s *Sets) link(x, y int32) (parent, child int32) {
	if s.rank[x] < s.rank[y] {
		x, y = y, x
	}
	if s.rank[x] == s.rank[y] {
		s.rank[x]++
	}
	s.parent[y] = x
	return x, y
}
