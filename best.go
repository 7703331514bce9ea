package arbor

import (
	"cmp"
	"fmt"
	"iter"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/general"
	"github.com/arbor/arbor/internal/graph"
)

// Best yields every forest that [Solve] chooses from, the best first. Forests that differ only in
// parallel edges are distinct. Without [Branching], all have as few roots as the first.
//
// Each is found when it is asked for, in O(m log n + n²) time at worst, and keeps O(n) memory until
// the loop ends. The edges must not change meanwhile. An error, as from Solve, is the last item.
func Best[V Integer, W Number](n int, edges []Edge[V, W], options ...Option) iter.Seq2[*Forest[W], error] {
	return finishing(func() (iter.Seq2[*Forest[W], error], error) {
		q, weights, err := numericVariant(n, edges, options)
		switch bits := weights.Bits(n + 1); {
		case err != nil:
			return nil, err
		case q.bottleneck:
			return nil, fmt.Errorf("%w: Best ranks by the sum, and cannot be combined with Bottleneck", ErrInvalid)
		case bits <= 64:
			return exactForests(q, exact.NewScale(exact.Narrow, weights)), nil
		case bits <= 128:
			return exactForests(q, exact.NewScale(exact.Wide, weights)), nil
		}
		return exactForests(q, exact.NewScale(exact.Unbounded, weights)), nil
	}, addUp)
}

// BestMatrix is [Best] for a matrix, which it turns into edges. W is as for [SolveMatrix].
func BestMatrix[W, C Number](m Matrix[C], options ...Option) iter.Seq2[*Forest[W], error] {
	return finishing(func() (iter.Seq2[*Forest[W], error], error) {
		edges, err := matrixEdges[W](m, options)
		return Best(m.N, edges, options...), err
	}, func(f *Forest[W]) error {
		f.indices = nil
		return nil
	})
}

func matrixEdges[W, C Number](m Matrix[C], options []Option) ([]Edge[int32, W], error) {
	if err := cmp.Or(checkMatrix[W](m), checkSize(m.N, len(m.Cells))); err != nil {
		return nil, err
	}
	c, err := configure(m.N, options)
	if err != nil {
		return nil, err
	}
	matrix := (*graph.Matrix[C])(&m)
	if _, err := matrix.Survey(c.problem(m.N)); err != nil {
		return nil, describeCell(err, m)
	}
	edges := make([]Edge[int32, W], 0, len(m.Cells))
	for i, w := range m.Cells {
		if i/m.N != i%m.N && matrix.Present(w) {
			edges = append(edges, Edge[int32, W]{int32(i / m.N), int32(i % m.N), W(w)})
		}
	}
	return edges, nil
}

func numericVariant[V Integer, W Number](n int, edges []Edge[V, W], options []Option) (*variant[V, W], exact.Range, error) {
	q, err := newVariant(n, edges, options)
	if err != nil {
		return nil, exact.Range{}, err
	}
	q.present = exact.Finite[W]
	census, err := graph.Survey(q.problem(n), internalEdges(edges))
	return q, census.Range, describeEdge(err, n, edges)
}

func exactForests[V Integer, W Number, C any](q *variant[V, W], scale *exact.Scale[C]) iter.Seq2[*Forest[W], error] {
	compare := func(a, b C) int {
		switch {
		case scale.Less(a, b):
			return -1
		case scale.Less(b, a):
			return 1
		}
		return 0
	}
	return forests(q, general.Costs[C]{Add: scale.Add, Sub: scale.Sub, Compare: compare},
		func(index int) C { return scale.Cost(exact.Key(q.edges[index].Weight, q.sense())) })
}

func addUp[W Number](f *Forest[W]) (err error) {
	var sum exact.Sum[W]
	for _, w := range f.weights {
		sum.Add(w)
	}
	f.weight, err = total(&sum)
	return err
}

// solveVariant is Solve with SingleChild or Bottleneck.
func solveVariant[V Integer, W Number](n int, edges []Edge[V, W], options []Option) (*Forest[W], error) {
	if !gather(options).bottleneck {
		return first(Best(n, edges, options...))
	}
	q, _, err := numericVariant(n, edges, options)
	if err != nil {
		return nil, err
	}
	f, _, err := q.byOrder(cmp.Compare[W])
	if err == nil {
		err = addUp(f)
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

func solveMatrixVariant[W, C Number](m Matrix[C], options []Option) (*Forest[W], error) {
	edges, err := matrixEdges[W](m, options)
	if err != nil {
		return nil, err
	}
	f, err := solveVariant(m.N, edges, options)
	if err == nil {
		f.indices = nil
	}
	return f, err
}
