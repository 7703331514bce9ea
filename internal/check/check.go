// Package check verifies that a forest is optimal. It imports nothing else of
// arbor's, and computes with math/big, so that no fault of a solver can hide here too.
//
// Write y(S) for the price of a set, and p(v) for the sum of y over the sets
// that hold v. Suppose that y(S) ≥ 0 whenever S has several vertices, and that
// no edge weighs less than the sum of y over the sets that it enters. A forest
// enters each set that holds none of its roots, so it weighs at least
//
//	Σ y(S) − Σ p(r), over its roots r.
//
// The mode limits which roots a forest can have. Taking the greatest Σ p(r)
// that it allows gives a bound on all forests, and one that meets it is optimal.
package check

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"
)

// Number is the set of weight types.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~float32 | ~float64
}

// Edge is an edge as the input directs it.
type Edge[W Number] struct {
	Source, Target int
	Weight         W
}

// Edges yields a graph's edges with their positions.
type Edges[W Number] = iter.Seq2[int, Edge[W]]

// Set is Order[Start:End] of a claim.
type Set struct {
	Start, End int
	Price      *big.Int
}

// Claim is a question, an answer and a proof, none of them trusted.
type Claim[W Number] struct {
	GivenRoots                   []int
	Maximize, Branching, Reverse bool
	// FreeRoots allows roots that were not given, and MayDrop unspanned vertices.
	FreeRoots, MayDrop bool

	Weight W
	Roots  []int
	Edges  []Edge[W]

	Order    []int
	Sets     []Set
	Exponent int
	Closed   []Set
}

// FaultError says why a claim fails, and blames an edge, a vertex (Target alone) or neither.
type FaultError struct {
	Source, Target int
	Reason         string
}

func (f *FaultError) Error() string { return f.Reason }

// BadEdgeError is the position of an edge that belongs in no graph.
type BadEdgeError int

func (BadEdgeError) Error() string { return "bad edge" }

const none = -1

func fault(format string, args ...any) error { return vertexFault(none, format, args...) }

func vertexFault(v int, format string, args ...any) error {
	return &FaultError{none, v, fmt.Sprintf(format, args...)}
}

func edgeFault[W Number](e Edge[W], format string, args ...any) error {
	return &FaultError{e.Source, e.Target, fmt.Sprintf("of weight %v ", e.Weight) + fmt.Sprintf(format, args...)}
}

type checker[W Number] struct {
	*Claim[W]
	*shape
	*prices
	n int
	// closedSet is the position in Closed of the set that holds each vertex, or none.
	closedSet []int32
	cost      *big.Float
	sum       *big.Float
}

// Optimal returns nil if claim holds for the graph, and else a *FaultError, a BadEdgeError
// or the context's error.
func Optimal[W Number](ctx context.Context, n int, edges Edges[W], claim *Claim[W]) (err error) {
	c := &checker[W]{Claim: claim, n: n, cost: exactly(), sum: exactly()}
	if c.prices, err = newPrices(n, claim.Order, claim.Sets, claim.Exponent); err != nil {
		return err
	}
	if err := c.checkShape(); err != nil {
		return err
	}
	if err := c.checkClosedSets(); err != nil {
		return err
	}
	if err := c.checkEdges(ctx, edges); err != nil {
		return err
	}
	return c.checkWeight()
}

// ends returns an edge's end nearer the root, and the other.
func (c *checker[W]) ends(e Edge[W]) (parent, child int) {
	if c.Reverse {
		return e.Target, e.Source
	}
	return e.Source, e.Target
}

func (c *checker[W]) isVertex(v int) bool { return v >= 0 && v < c.n }

// checkEdges sees that every edge pays its prices, and that the forest's edges exist.
func (c *checker[W]) checkEdges(ctx context.Context, edges Edges[W]) error {
	found := make([]bool, len(c.Edges))
	sign, seen := 1.0, 0
	if c.Maximize {
		sign = -1
	}
	for index, e := range edges {
		if seen++; seen%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		roughCost := sign * float64(e.Weight)
		if !c.isVertex(e.Source) || !c.isVertex(e.Target) || math.IsNaN(roughCost) || math.IsInf(roughCost, -1) {
			return BadEdgeError(index)
		}
		parent, child := c.ends(e)
		if parent == child || math.IsInf(roughCost, 1) || c.given[child] || !c.spanned[parent] {
			continue
		}
		if !c.spanned[child] {
			return edgeFault(e, "reaches a vertex that the forest leaves out")
		}
		if set := c.closedSet[child]; set != none && set != c.closedSet[parent] {
			return edgeFault(e, "enters a set that the proof says no edge enters")
		}
		if i := c.edgeInto[child]; i != none && c.Edges[i] == e {
			found[i] = true
		}
		// Rounding is monotonic, so a strict order of rounded values is the true one.
		if roughCost <= c.roughPotential[child] && c.slack(e) < 0 {
			return edgeFault(e, "is better than the proof allows")
		}
	}
	for i, ok := range found {
		if !ok {
			return edgeFault(c.Edges[i], "is in the forest but not in the graph")
		}
	}
	return nil
}

// slack returns the sign of e's cost less the prices of the sets that it enters.
func (c *checker[W]) slack(e Edge[W]) int {
	parent, child := c.ends(e)
	c.sum.Add(c.costOf(e.Weight), c.shared(parent, child))
	return c.sum.Cmp(&c.potential[child])
}

// costOf returns w, negated when maximising. The result lasts until the next call.
func (c *checker[W]) costOf(w W) *big.Float {
	if isFloat[W]() {
		c.cost.SetFloat64(float64(w))
	} else {
		c.cost.SetInt64(int64(w))
	}
	if c.Maximize {
		c.cost.Neg(c.cost)
	}
	return c.cost
}

func isFloat[W Number]() bool { return W(1)/2 != 0 }

// exactly returns a zero with room for any sum of float64s and admitted prices.
func exactly() *big.Float { return new(big.Float).SetPrec(precision) }
