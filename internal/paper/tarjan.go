package paper

import (
	"context"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/heap"
	"github.com/arbor/arbor/internal/hierarchy"
	"github.com/arbor/arbor/internal/unionfind"
)

// tarjan is the state of the contraction phase. Its arrays are indexed by the
// representative of a strongly connected component.
type tarjan[C any] struct {
	*exact.Arith[C]
	g             *Graph[C]
	queues        heap.Queues
	strong        *unionfind.Weighted[C]
	weak          *unionfind.Sets
	roots, rset   []int32
	max           []int32
	inEdgeNode    []int32
	cycleEdgeNode [][]int32
	f             *forest
	components    int

	record *hierarchy.Hierarchy[C]
	node   []int32 // each component's place in the record
	chosen []int32 // the edge chosen for each node of the record
	sigma  []C
}

// Tarjan returns the edge into each vertex of an optimal forest, and the
// contractions that led to it, in O(m log n) time with heaps that meld quickly.
func Tarjan[C any](ctx context.Context, g *Graph[C], ar *exact.Arith[C], newQueues heap.Constructor) ([]graph.Link, *hierarchy.Hierarchy[C], error) {
	t, err := contractAll(ctx, g, ar, newQueues)
	if err != nil {
		return nil, nil, err
	}
	rootVertices := make([]int32, len(t.rset))
	for i, v := range t.rset {
		rootVertices[i] = t.max[v]
	}
	return t.f.expand(func(edge int32) graph.Link { return g.Edges[edge].Link }, rootVertices), t.record, nil
}

// Contract is Tarjan's contraction phase alone. It also returns the position in
// g of the edge chosen for each node of the hierarchy, or graph.None.
func Contract[C any](ctx context.Context, g *Graph[C], ar *exact.Arith[C], newQueues heap.Constructor) (*hierarchy.Hierarchy[C], []int32, error) {
	t, err := contractAll(ctx, g, ar, newQueues)
	if err != nil {
		return nil, nil, err
	}
	return t.record, t.chosen, nil
}

func contractAll[C any](ctx context.Context, g *Graph[C], ar *exact.Arith[C], newQueues heap.Constructor) (*tarjan[C], error) {
	t, err := initialize(ctx, g, ar, newQueues)
	if err != nil {
		return nil, err
	}
	for len(t.roots) > 0 {
		r := pop(&t.roots)
		edge, err := t.extractEntering(ctx, r)
		if err != nil {
			return nil, err
		}
		if t.chosen[t.node[r]] = edge; edge == null {
			t.rset = append(t.rset, r)
			t.record.Close(t.node[r])
			continue
		}
		link := g.Edges[edge].Link
		t.record.Choose(t.node[r], link, t.Sub(t.weight(edge), t.sigma[r]))
		t.inEdgeNode[r] = t.f.addNode(edge, link.Target, t.cycleEdgeNode[r])
		if !t.weak.Union(link.Source, r) {
			t.contract(r)
		}
	}
	return t, nil
}

func initialize[C any](ctx context.Context, g *Graph[C], ar *exact.Arith[C], newQueues heap.Constructor) (*tarjan[C], error) {
	n := g.Vertices()
	t := &tarjan[C]{
		Arith:         ar,
		g:             g,
		strong:        unionfind.NewWeighted(n, ar),
		weak:          unionfind.New(n),
		roots:         make([]int32, n),
		max:           make([]int32, n),
		inEdgeNode:    make([]int32, n),
		cycleEdgeNode: make([][]int32, n),
		f:             newForest(n),
		components:    n,
		record:        hierarchy.New[C](n),
		node:          make([]int32, n),
		chosen:        make([]int32, 2*n),
		sigma:         make([]C, n),
	}
	t.queues = newQueues(n, len(g.Edges), t.lighter)
	for v := range int32(n) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.queues.Init(v, g.Starts[v], g.Starts[v+1])
		t.roots[n-1-int(v)] = v
		t.max[v], t.node[v], t.inEdgeNode[v] = v, v, null
	}
	return t, nil
}

// weight returns an edge's weight after the contractions so far.
func (t *tarjan[C]) weight(edge int32) C {
	return t.weightOf(t.g.Edges[edge])
}

func (t *tarjan[C]) weightOf(e Edge[C]) C { return t.Add(e.Cost, t.strong.Weight(e.Target)) }

// lighter fetches both edges first, so that their cache misses overlap.
func (t *tarjan[C]) lighter(a, b int32) bool {
	x, y := t.g.Edges[a], t.g.Edges[b]
	if x.Target == y.Target {
		return t.Less(x.Cost, y.Cost)
	}
	return t.Less(t.weightOf(x), t.weightOf(y))
}

// extractEntering returns the cheapest edge into r from another component, or null.
func (t *tarjan[C]) extractEntering(ctx context.Context, r int32) (int32, error) {
	// The paper empties the last queue, of nearly all edges, to learn that nothing enters the whole graph.
	for t.components > 1 && ctx.Err() == nil {
		edge, ok := t.queues.ExtractMin(r)
		if !ok {
			return null, nil
		}
		if t.strong.Find(t.g.Edges[edge].Source) != r {
			return edge, nil
		}
	}
	return null, ctx.Err()
}

// contract merges the cycle that the edge just chosen for r has closed.
func (t *tarjan[C]) contract(r int32) {
	var members, cycle []int32
	edgeInto := func(v int32) int32 { return t.f.edge[t.inEdgeNode[v]] }
	rep := r
	for v := r; len(members) == 0 || v != r; v = t.strong.Find(t.g.Edges[edgeInto(v)].Source) {
		members, cycle = append(members, v), append(cycle, t.inEdgeNode[v])
		if t.Less(t.weight(edgeInto(rep)), t.weight(edgeInto(v))) {
			rep = v
		}
	}
	sigma := t.weight(edgeInto(rep))
	node := t.record.AddCycle()
	for _, v := range members {
		t.strong.AddWeight(v, t.Sub(sigma, t.weight(edgeInto(v))))
		t.record.Up[t.node[v]] = node
		t.cycleEdgeNode[v] = nil
	}
	// Correction: the paper melds after SUNION, when SFIND(v) ≠ rep can no
	// longer tell the members apart and their queues are out of reach.
	for _, v := range members {
		if v != rep {
			t.queues.Meld(rep, v)
		}
	}
	merged := rep
	t.components -= len(members) - 1
	for _, v := range members {
		merged = t.strong.Union(merged, v)
	}
	if merged != rep {
		t.queues.Meld(merged, rep)
	}
	// Correction: the paper appends to cycleEdgeNode, which would give the
	// nodes of inner cycles a second parent in F.
	t.cycleEdgeNode[merged] = cycle
	t.max[merged], t.inEdgeNode[merged] = t.max[rep], null
	t.node[merged], t.sigma[merged] = node, sigma
	t.roots = append(t.roots, merged)
}

func pop(stack *[]int32) int32 {
	last := len(*stack) - 1
	x := (*stack)[last]
	*stack = (*stack)[:last]
	return x
}
