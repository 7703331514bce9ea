// Package brute answers questions on tiny graphs by trying every forest. It is for tests.
package brute

import (
	"math"
	"math/big"
	"slices"
)

// Edge is an edge with an exact weight, or a nil one if it is absent.
type Edge struct {
	Source, Target int
	Weight         *big.Rat
}

// Rat returns w exactly, or nil for an infinity.
func Rat[W int | int64 | uint8 | float32 | float64](w W) *big.Rat {
	switch {
	case math.IsInf(float64(w), 0):
		return nil
	case W(1)/2 != 0:
		return new(big.Rat).SetFloat64(float64(w))
	}
	return new(big.Rat).SetInt64(int64(w))
}

// Question selects the forests to compare.
type Question struct {
	Roots                        []int
	Maximize, Branching, Reverse bool
	// Drop spans only what Roots reach.
	Drop bool
}

// Forest is one candidate: the position of each vertex's edge, or -1.
type Forest struct {
	Edges  []int
	Roots  int
	Weight *big.Rat
}

// Reached marks the vertices that the question's roots reach.
func Reached(n int, edges []Edge, q Question) []bool {
	reached := make([]bool, n)
	for _, root := range q.Roots {
		reached[root] = true
	}
	for range n {
		for _, e := range edges {
			if parent, child := q.ends(e); e.Weight != nil && reached[parent] {
				reached[child] = true
			}
		}
	}
	return reached
}

func (q Question) ends(e Edge) (parent, child int) {
	if q.Reverse {
		return e.Target, e.Source
	}
	return e.Source, e.Target
}

// Best returns the forest with the fewest roots, unless the question is for a
// branching, and then the best weight.
func Best(n int, edges []Edge, q Question) Forest {
	return slices.MinFunc(All(n, edges, q), q.Compare)
}

// Compare orders forests from best to worst.
func (q Question) Compare(a, b Forest) int {
	switch {
	case !q.Branching && a.Roots != b.Roots:
		return a.Roots - b.Roots
	case q.Maximize:
		return b.Weight.Cmp(a.Weight)
	}
	return a.Weight.Cmp(b.Weight)
}

// All returns every forest in which the given roots are roots.
func All(n int, edges []Edge, q Question) []Forest {
	spanned := slices.Repeat([]bool{true}, n)
	if q.Drop {
		spanned = Reached(n, edges, q)
	}
	var all []Forest
	chosen, parents := slices.Repeat([]int{-1}, n), slices.Repeat([]int{-1}, n)
	var choose func(v, roots int, weight *big.Rat)
	choose = func(v, roots int, weight *big.Rat) {
		if v == n {
			all = append(all, Forest{slices.Clone(chosen), roots, weight})
			return
		}
		if !spanned[v] {
			choose(v+1, roots, weight)
			return
		}
		choose(v+1, roots+1, weight)
		for i, e := range edges {
			parent, child := q.ends(e)
			if child != v || e.Weight == nil || !spanned[parent] || slices.Contains(q.Roots, v) || descends(parents, parent, v) {
				continue
			}
			chosen[v], parents[v] = i, parent
			choose(v+1, roots, new(big.Rat).Add(weight, e.Weight))
			chosen[v], parents[v] = -1, -1
		}
	}
	choose(0, 0, new(big.Rat))
	return all
}

func descends(parents []int, v, ancestor int) bool {
	for v != -1 && v != ancestor {
		v = parents[v]
	}
	return v == ancestor
}
