package check

import (
	"cmp"
	"math/big"
	"slices"
)

// No honest proof comes near these limits, which keep the arithmetic exact and quick.
const (
	maxExponent  = 1100
	maxPriceBits = 2200
	precision    = 2*maxExponent + maxPriceBits + 64
)

// prices answers questions on a nested family of priced sets.
type prices struct {
	position []int32 // of each vertex in the order
	total    *big.Float
	// potential is p(v), and roughPotential the nearest float64.
	potential      []big.Float
	roughPotential []float64
	// outward is, for each set of several vertices, its price plus those of the
	// sets around it. Sets are numbered from 1, outer before inner; 0 is no set.
	outward []big.Float
	// gaps is a tree of minima whose leaves are, for each two neighbours in the
	// order, the innermost set that holds both.
	gaps []int32
}

func (s Set) within(n int) bool { return 0 <= s.Start && s.Start < s.End && s.End <= n }

func newPrices(n int, order []int, sets []Set, exponent int) (*prices, error) {
	if len(order) != n {
		return nil, fault("the proof is for %d vertices, and the graph has %d", len(order), n)
	}
	if exponent < -maxExponent || exponent > maxExponent {
		return nil, fault("the exponent %d is out of range", exponent)
	}
	p := &prices{position: slices.Repeat([]int32{none}, n), total: exactly()}
	for i, v := range order {
		if v < 0 || v >= n || p.position[v] != none {
			return nil, fault("the proof's order does not list each vertex once")
		}
		p.position[v] = int32(i)
	}
	for i, set := range sets {
		switch {
		case !set.within(n):
			return nil, fault("set %d is empty or out of range", i)
		case set.Price == nil || set.Price.BitLen() > maxPriceBits:
			return nil, fault("the price of set %d is missing or out of range", i)
		case set.Price.Sign() < 0 && set.End-set.Start > 1:
			return nil, fault("set %d has several vertices and a negative price", i)
		}
	}
	return p, p.sweep(order, sets, exponent)
}

// sweep goes along the order with a stack of the sets that are open.
func (p *prices) sweep(order []int, sets []Set, exponent int) error {
	n := len(order)
	sets = slices.SortedFunc(slices.Values(sets), func(a, b Set) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End))
	})
	p.potential, p.roughPotential = make([]big.Float, n), make([]float64, n)
	p.outward, p.gaps = make([]big.Float, 1, len(sets)+1), make([]int32, 2*n)
	type openSet struct{ number, end int }
	open, price := []openSet{{0, n + 1}}, exactly()
	for i, v := range order {
		for open[len(open)-1].end <= i {
			open = open[:len(open)-1]
		}
		p.gaps[n+i] = int32(open[len(open)-1].number)
		potential := p.potential[v].SetPrec(precision).Set(&p.outward[open[len(open)-1].number])
		for ; len(sets) > 0 && sets[0].Start == i; sets = sets[1:] {
			if sets[0].End > open[len(open)-1].end {
				return vertexFault(v, "begins a set that overlaps another without being nested")
			}
			price.SetMantExp(price.SetInt(sets[0].Price), exponent)
			p.total.Add(p.total, price)
			potential.Add(potential, price)
			if sets[0].End > i+1 {
				open = append(open, openSet{len(p.outward), sets[0].End})
				p.outward = p.outward[:len(p.outward)+1]
				p.outward[len(p.outward)-1].Set(potential)
			}
		}
		p.roughPotential[v], _ = potential.Float64()
	}
	for i := n - 1; i > 0; i-- {
		p.gaps[i] = min(p.gaps[2*i], p.gaps[2*i+1])
	}
	return nil
}

// shared returns the sum of the prices of the sets that hold both u and v,
// which differ. The innermost of those sets spans every gap between the two and
// is the innermost over at least one, so it has the least number found there.
func (p *prices) shared(u, v int) *big.Float {
	n, a, b := len(p.position), int(p.position[u]), int(p.position[v])
	innermost := int32(len(p.outward) - 1)
	for low, high := n+min(a, b)+1, n+max(a, b)+1; low < high; low, high = (low+1)/2, high/2 {
		innermost = min(innermost, p.gaps[low], p.gaps[high-1])
	}
	return &p.outward[innermost]
}
