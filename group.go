package arbor

import (
	"cmp"
	"fmt"
	"iter"

	"github.com/arbor/arbor/internal/general"
	"github.com/arbor/arbor/internal/graph"
)

// A Group is the arithmetic of weights that are no plain numbers, such as tuples or fractions.
// It must be exact, addition must commute, and adding the same weight to two others must keep their
// order. No function may change its arguments.
type Group[W any] struct {
	Zero     W
	Add, Sub func(a, b W) W
	// Compare is negative if a is less than b, zero only if they are the same weight, and otherwise positive.
	Compare func(a, b W) int
}

func (g Group[W]) check() error {
	if g.Add == nil || g.Sub == nil || g.Compare == nil {
		return fmt.Errorf("%w: a Group needs Add, Sub and Compare", ErrInvalid)
	}
	return nil
}

// order puts the better weight first.
func (g Group[W]) order(maximize bool) func(a, b W) int {
	if maximize {
		return func(a, b W) int { return g.Compare(b, a) }
	}
	return g.Compare
}

// SolveGroup is [Solve] for weights of any type, with O(m log m) of the group's operations.
func SolveGroup[V Integer, W any](n int, edges []Edge[V, W], group Group[W], options ...Option) (*Forest[W], error) {
	return first(BestGroup(n, edges, group, options...))
}

// BestGroup is [Best] for weights of any type.
func BestGroup[V Integer, W any](n int, edges []Edge[V, W], group Group[W], options ...Option) iter.Seq2[*Forest[W], error] {
	return finishing(func() (iter.Seq2[*Forest[W], error], error) {
		q, err := newVariant(n, edges, options)
		if err := cmp.Or(err, group.check()); err != nil {
			return nil, err
		}
		if q.bottleneck {
			return nil, fmt.Errorf("%w: a Group is for sums; SolveOrder finds the bottleneck", ErrInvalid)
		}
		costs := general.Costs[W](group)
		costs.Compare = group.order(q.Maximize)
		return forests(q, costs, func(index int) W { return edges[index].Weight }), nil
	}, func(f *Forest[W]) error {
		f.weight = group.Zero
		for e := range f.Edges() {
			f.weight = group.Add(f.weight, e.Weight)
		}
		return nil
	})
}

// SolveOrder is [Solve] with [Bottleneck], for weights that can be compared but not added. The forest's
// Weight is that of its worst edge, or the zero value if it has none. It takes O(m log m) time.
func SolveOrder[V Integer, W any](n int, edges []Edge[V, W], compare func(a, b W) int, options ...Option) (*Forest[W], error) {
	q, err := newVariant(n, edges, options)
	if err != nil {
		return nil, err
	}
	if compare == nil {
		return nil, fmt.Errorf("%w: SolveOrder needs a function to compare with", ErrInvalid)
	}
	f, ranks, err := q.byOrder(compare)
	if err != nil {
		return nil, err
	}
	worst := int32(graph.None)
	for _, index := range f.indices {
		if index != graph.None && ranks[index] > worst {
			worst, f.weight = ranks[index], edges[index].Weight
		}
	}
	return f, nil
}
