package arbor

import (
	"math/big"
	"slices"

	"github.com/arbor/arbor/internal/graph"
)

// A Certificate is a forest with a proof that no forest of its mode is better.
//
// The proof gives a price to each of some nested sets of vertices. No edge
// weighs less than the prices of the sets that it enters, and a forest must
// enter every set that holds none of its roots. That puts a bound on the weight
// of all forests, which this one meets. With [Maximize] the prices are for the
// negated weights. docs/certificates.md has the whole argument.
type Certificate[W any] struct {
	Mode   Mode
	Weight W
	Roots  []int
	// Edges are directed as in the input.
	Edges []Edge[int, W]

	// Order lists every vertex once, such that each set below is a run of it.
	Order []int
	// Sets are nested or disjoint. One that is not listed has the price zero.
	Sets []PricedSet
	// Exponent is the unit of the prices: they are to be multiplied by 2^Exponent.
	Exponent int
	// Closed lists disjoint sets that no edge enters. Each needs a root of its
	// own, which proves that there are no more roots than need be.
	Closed []VertexSet
}

// A VertexSet is Order[Start:End] of its [Certificate].
type VertexSet struct{ Start, End int }

// A PricedSet is a set with its price, the dual variable of the linear program.
// Only a set of one vertex may have a negative price.
type PricedSet struct {
	VertexSet
	Price *big.Int
}

// Certificate returns a new certificate for f, in O(n) time. Proofs are for the best sum of plain numbers,
// so it is nil with [SingleChild] or [Bottleneck], and for the forests of [Best], a [Group] or [SolveOrder].
func (f *Forest[W]) Certificate() *Certificate[W] {
	if f.duals.Value == nil {
		return nil
	}
	c := &Certificate[W]{
		Mode:     f.mode,
		Weight:   f.weight,
		Roots:    f.Roots(),
		Edges:    slices.AppendSeq(make([]Edge[int, W], 0, f.Len()), f.Edges()),
		Order:    make([]int, f.Len()),
		Exponent: f.duals.Exponent,
	}
	c.Mode.Roots = slices.Clone(f.mode.Roots)
	// The virtual vertex of a branching is laid out last, and has no price.
	start, size := f.duals.Layout()
	for v := range c.Order {
		c.Order[start[v]] = v
	}
	set := func(node int) VertexSet { return VertexSet{int(start[node]), int(start[node] + size[node])} }
	for node := range f.duals.Up {
		if price := f.duals.Value(node); price.Sign() != 0 {
			c.Sets = append(c.Sets, PricedSet{set(node), price})
		}
	}
	for v, dropped := range f.dropped {
		// Only Drop may leave vertices out. One that was removed stands alone instead.
		if dropped && f.mode.allowsFreeRoots() {
			c.Roots = append(c.Roots, v)
		}
	}
	slices.Sort(c.Roots)
	for _, node := range c.Roots {
		if _, given := slices.BinarySearch(f.mode.Roots, node); given || f.mode.Branching {
			continue
		}
		for f.duals.Up[node] != graph.None {
			node = int(f.duals.Up[node])
		}
		c.Closed = append(c.Closed, set(node))
	}
	return c
}
