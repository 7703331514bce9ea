package check

import (
	"math/big"
	"reflect"
)

// checkWeight sees that the stated weight is the forest's, and meets the bound.
func (c *checker[W]) checkWeight() error {
	cost := exactly()
	for _, e := range c.Edges {
		cost.Add(cost, c.costOf(e.Weight))
	}
	weight := exactly().Set(cost)
	if c.Maximize {
		weight.Neg(weight)
	}
	if !equalsRounded(c.Weight, weight) {
		return fault("the stated weight is %v, but the edges add up to %s", c.Weight, weight.Text('g', 20))
	}
	bound := c.bound()
	if cost.Cmp(bound) == 0 {
		return nil
	}
	for _, e := range c.Edges {
		if c.slack(e) > 0 {
			return edgeFault(e, "is in the forest, but worse than the proof allows")
		}
	}
	return fault("the forest misses the proven bound by %s", bound.Sub(cost, bound).Text('g', 17))
}

// bound returns a cost that no forest of the claim's mode can beat.
func (c *checker[W]) bound() *big.Float {
	bound := exactly().Set(c.total)
	for v := range c.n {
		// A vertex that is left out needs no edge, just as a root needs none.
		if c.given[v] || !c.spanned[v] || c.Branching && c.potential[v].Sign() > 0 {
			bound.Sub(bound, &c.potential[v])
		}
	}
	if c.Branching {
		return bound
	}
	// A forest with the fewest roots has just one in each closed set.
	for _, set := range c.Closed {
		greatest := &c.potential[c.Order[set.Start]]
		for _, v := range c.Order[set.Start:set.End] {
			if c.potential[v].Cmp(greatest) > 0 {
				greatest = &c.potential[v]
			}
		}
		bound.Sub(bound, greatest)
	}
	return bound
}

// equalsRounded reports whether stated is sum, or for floats the W nearest to it.
func equalsRounded[W Number](stated W, sum *big.Float) bool {
	switch reflect.TypeFor[W]().Kind() {
	case reflect.Float32:
		nearest, _ := sum.Float32()
		return stated == W(nearest)
	case reflect.Float64:
		nearest, _ := sum.Float64()
		return stated == W(nearest)
	default:
		whole, accuracy := sum.Int64()
		return accuracy == big.Exact && whole == int64(stated)
	}
}
