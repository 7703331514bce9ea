package arbor

import (
	"cmp"
	"fmt"

	"github.com/arbor/arbor/internal/dynamic"
	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// NewDynamicGroup is [NewDynamic] for weights of any type, which it keeps: they must not be changed afterwards.
// It does not take [ATree], and its snapshots have no certificate. An edit that brings a new weight also files it
// among the distinct ones, and takes O(m) time when some dozens have come between the same two.
func NewDynamicGroup[V Integer, W any](n int, edges []Edge[V, W], group Group[W], options ...Option) (*Dynamic[W], error) {
	if err := cmp.Or(checkSize(n, len(edges)), group.check(), checkEnds(n, edges)); err != nil {
		return nil, err
	}
	c, err := configureDynamic(n, options)
	if err != nil {
		return nil, err
	}
	if c.repair != LocalRepair {
		return nil, fmt.Errorf("%w: a Group is only repaired locally", ErrInvalid)
	}
	weights, keyed := make([]W, len(edges)), make([]graph.Edge[V, int64], len(edges))
	for i, e := range edges {
		weights[i] = e.Weight
	}
	// The order does the maximising, so the solvers need not.
	p, compare := c.problem(n), group.order(c.Maximize)
	p.Sense = exact.Minimize
	ladder := dynamic.NewLadder(group.Zero, weights, compare)
	for i, e := range edges {
		keyed[i] = graph.Edge[V, int64]{Source: e.Source, Target: e.Target, Weight: ladder.Key(e.Weight)}
	}
	set, err := edgeset.FromEdges(p, keyed)
	if err != nil {
		return nil, err
	}
	solver, err := ladder.Solve(p, set, exact.OverGroup(group.Zero, group.Add, group.Sub, compare))
	if err != nil {
		return nil, err
	}
	return assemble[W](solver, c.Mode, &groupWeights[W]{group, ladder, group.Zero})
}

type groupWeights[W any] struct {
	Group[W]
	ladder *dynamic.Ladder[W]
	sum    W
}

func (g *groupWeights[W]) key(w W) (int64, error) { return g.ladder.Key(w), nil }
func (g *groupWeights[W]) fromKey(key int64) W    { return g.ladder.Weight(key) }
func (g *groupWeights[W]) add(w W)                { g.sum = g.Add(g.sum, w) }
func (g *groupWeights[W]) remove(w W)             { g.sum = g.Sub(g.sum, w) }
func (g *groupWeights[W]) total() (W, error)      { return g.sum, nil }
