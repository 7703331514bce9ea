package arbor

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/arbor/arbor/internal/general"
	"github.com/arbor/arbor/internal/graph"
)

// This file puts a question to the general solver, whatever the type of its weights.

// variant is a graph with its question.
type variant[V Integer, W any] struct {
	*config
	n     int
	edges []Edge[V, W]
	// present reports whether a weight is that of an edge.
	present func(W) bool
}

func newVariant[V Integer, W any](n int, edges []Edge[V, W], options []Option) (*variant[V, W], error) {
	if err := checkSize(n, len(edges)); err != nil {
		return nil, err
	}
	c, err := configure(n, options)
	if err != nil {
		return nil, err
	}
	if c.algorithm != Auto {
		return nil, fmt.Errorf("%w: only Solve and SolveMatrix have a choice of algorithms", ErrInvalid)
	}
	return &variant[V, W]{c, n, edges, func(W) bool { return true }}, checkEnds(n, edges)
}

func checkEnds[V Integer, W any](n int, edges []Edge[V, W]) error {
	for i, e := range edges {
		for _, end := range [...]V{e.Source, e.Target} {
			if uint64(end) >= uint64(n) {
				return &EdgeError{i, fmt.Sprintf("%d is not one of the %d vertices", end, n)}
			}
		}
	}
	return nil
}

func (q *variant[V, W]) ends(index int) (parent, child int32) {
	e := q.edges[index]
	if q.Reverse {
		return int32(e.Target), int32(e.Source)
	}
	return int32(e.Source), int32(e.Target)
}

// dropped marks the vertices that the forest leaves out.
func (q *variant[V, W]) dropped() ([]bool, error) {
	if q.allowsFreeRoots() {
		return make([]bool, q.n), nil
	}
	links := make([]graph.Edge[V, int8], 0, len(q.edges))
	for _, e := range q.edges {
		if q.present(e.Weight) {
			links = append(links, graph.Edge[V, int8]{Source: e.Source, Target: e.Target})
		}
	}
	unreached, err := graph.Unreached(q.problem(q.n), links)
	if err == nil && q.Unreachable == Fail && slices.Contains(unreached, true) {
		return nil, newUnreachableError(unreached)
	}
	return unreached, err
}

// arcsOf lists the edges that a forest may hold, and an arc from the virtual vertex to each possible root.
func arcsOf[V Integer, W, C any](q *variant[V, W], dropped []bool, zero C, cost func(index int) C) []general.Arc[C] {
	arcs, fixed := make([]general.Arc[C], 0, len(q.edges)+q.n), slices.Clone(dropped)
	for _, root := range q.Roots {
		fixed[root] = true
	}
	penalty := func(applies bool) int {
		if applies {
			return 1
		}
		return 0
	}
	for i, e := range q.edges {
		if parent, child := q.ends(i); parent != child && !fixed[child] && !dropped[parent] && q.present(e.Weight) {
			arcs = append(arcs, general.Arc[C]{Source: parent, Target: child, Index: int32(i),
				Cost: general.Cost[C]{Penalty: penalty(q.singleChild && int(parent) == q.Roots[0]), Value: cost(i)}})
		}
	}
	for v := range q.n {
		if fixed[v] || q.allowsFreeRoots() {
			arcs = append(arcs, general.Arc[C]{Source: int32(q.n), Target: int32(v), Index: graph.None,
				Cost: general.Cost[C]{Penalty: penalty(!fixed[v] && !q.Branching), Value: zero}})
		}
	}
	return arcs
}

// forests yields them from best to worst, lacking only their total. An error ends it.
func forests[V Integer, W, C any](q *variant[V, W], costs general.Costs[C], cost func(index int) C) iter.Seq2[*Forest[W], error] {
	return func(yield func(*Forest[W], error) bool) {
		dropped, err := q.dropped()
		if err != nil {
			yield(nil, err)
			return
		}
		for tree := range general.NewGraph(q.ctx, q.n, arcsOf(q, dropped, costs.Zero, cost), costs).Trees() {
			if q.singleChild && tree.Penalty != 1 {
				yield(nil, ErrNoSingleChild)
				return
			}
			if !yield(q.forest(tree.Indices, dropped), nil) {
				return
			}
		}
		if err := q.ctx.Err(); err != nil {
			yield(nil, err)
		}
	}
}

func (q *variant[V, W]) forest(indices []int32, dropped []bool) *Forest[W] {
	f := &Forest[W]{mode: q.Mode, parents: make([]int32, q.n), weights: make([]W, q.n), indices: indices, dropped: dropped}
	for v, index := range indices {
		if f.parents[v] = graph.None; index != graph.None {
			f.parents[v], _ = q.ends(int(index))
			f.weights[v] = q.edges[index].Weight
		} else if !dropped[v] {
			f.roots = append(f.roots, v)
		}
	}
	return f
}

// byOrder returns the forest with the best worst edge, and so on, and the rank of each edge. Of equal edges, the earlier is better.
func (q *variant[V, W]) byOrder(compare func(a, b W) int) (f *Forest[W], ranks []int32, err error) {
	if q.Branching || q.singleChild {
		return nil, nil, fmt.Errorf("%w: an order alone cannot be combined with Branching or SingleChild", ErrInvalid)
	}
	order, ranks := make([]int32, len(q.edges)), make([]int32, len(q.edges))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int {
		if q.Maximize {
			return cmp.Or(compare(q.edges[b].Weight, q.edges[a].Weight), cmp.Compare(a, b))
		}
		return cmp.Or(compare(q.edges[a].Weight, q.edges[b].Weight), cmp.Compare(a, b))
	})
	for rank, index := range order {
		ranks[index] = int32(rank)
	}
	f, err = first(forests(q, general.Costs[int32]{Compare: cmp.Compare[int32]}, func(index int) int32 { return ranks[index] }))
	return f, ranks, err
}

// first takes from a sequence that always has a forest or an error.
func first[W any](all iter.Seq2[*Forest[W], error]) (f *Forest[W], err error) {
	for f, err = range all {
		break
	}
	return f, err
}

// finishing completes each forest of a sequence that is made when it is first needed.
func finishing[W any](start func() (iter.Seq2[*Forest[W], error], error), finish func(*Forest[W]) error) iter.Seq2[*Forest[W], error] {
	return func(yield func(*Forest[W], error) bool) {
		all, err := start()
		if err != nil {
			yield(nil, err)
			return
		}
		for f, err := range all {
			if err == nil {
				err = finish(f)
			}
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(f, nil) {
				return
			}
		}
	}
}
