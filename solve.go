package arbor

import (
	"errors"
	"fmt"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/parallel"
)

// Solve returns the optimal forest of the graph with vertices 0 to n-1 and the
// given edges, which it does not change. By default it takes O(m log n) time for m edges.
//
// The total has the type of the weights, so narrow integers overflow easily.
// Errors are an [*UnreachableError], an [*EdgeError], one that wraps
// [ErrOverflow], [ErrInvalid] or [ErrTooLarge], or that of the context.
func Solve[V Integer, W Number](n int, edges []Edge[V, W], options ...Option) (*Forest[W], error) {
	if err := checkSize(n, len(edges)); err != nil {
		return nil, err
	}
	if gather(options).isVariant() {
		return solveVariant(n, edges, options)
	}
	list := internalEdges(edges)
	f, p, err := solve[W](n, options, solver{
		span:      func(p *graph.Problem, a Algorithm) (solution, error) { return spanEdges(p, list, a) },
		unreached: func(p *graph.Problem) ([]bool, error) { return graph.Unreached(p, list) },
	})
	if err != nil {
		return nil, describeEdge(err, n, edges)
	}
	if f.indices, err = graph.Identify(p, list, f.parents); err != nil {
		return nil, err
	}
	return weigh(f, p, func(v int) W { return edges[f.indices[v]].Weight })
}

// SolveMatrix is [Solve] for a matrix, which it neither changes nor copies. By
// default it takes O(n²) time.
//
// The caller names W, the type of the result's weights, because a total rarely
// fits in a narrow cell: SolveMatrix[int](m) suits a matrix of bytes. W must
// hold every value of the cells' type.
func SolveMatrix[W, C Number](m Matrix[C], options ...Option) (*Forest[W], error) {
	if err := checkMatrix[W](m); err != nil {
		return nil, err
	}
	if gather(options).isVariant() {
		return solveMatrixVariant[W](m, options)
	}
	matrix := (*graph.Matrix[C])(&m)
	f, p, err := solve[W](m.N, options, solver{
		span:      func(p *graph.Problem, a Algorithm) (solution, error) { return spanMatrix(p, matrix, a) },
		unreached: matrix.Unreached,
	})
	if err != nil {
		return nil, describeCell(err, m)
	}
	return weigh(f, p, func(v int) W { return W(m.Cells[f.EdgeIndex(v)]) })
}

// solver is what solve needs of a graph in either form.
type solver struct {
	span      func(*graph.Problem, Algorithm) (solution, error)
	unreached func(*graph.Problem) ([]bool, error)
}

// solve returns a forest that lacks only its weights.
func solve[W Number](n int, options []Option, s solver) (*Forest[W], *graph.Problem, error) {
	c, err := configure(n, options)
	if err != nil {
		return nil, nil, err
	}
	p := c.problem(n)
	// Most graphs are spanned by their roots, and the solver says so for free.
	// So reachability is computed only after a forest with further roots.
	for {
		found, err := s.span(p, c.algorithm)
		if err != nil {
			return nil, nil, err
		}
		f := &Forest[W]{mode: c.Mode, parents: found.parents[:n], duals: found.duals, dropped: p.Dropped}
		for v, parent := range f.parents {
			if (parent == graph.None || int(parent) == n) && f.Contains(v) {
				f.parents[v] = graph.None
				f.roots = append(f.roots, v)
			}
		}
		if c.allowsFreeRoots() || len(f.roots) == len(c.Roots) {
			return f, p, nil
		}
		if p.Dropped, err = s.unreached(p); err != nil {
			return nil, nil, err
		}
		if c.Unreachable == Fail {
			return nil, nil, newUnreachableError(p.Dropped)
		}
	}
}

func newUnreachableError(unreached []bool) error {
	e := &UnreachableError{}
	for v, out := range unreached {
		if out {
			e.Vertices = append(e.Vertices, v)
		}
	}
	return e
}

// weigh completes f with the input's weight for the edge of each vertex.
func weigh[W Number](f *Forest[W], p *graph.Problem, weightAt func(v int) W) (*Forest[W], error) {
	f.weights = bulk.Make[W](f.Len())
	err := parallel.Ranges(parallel.Workers(p.Threads, f.Len(), 1<<16), f.Len(), func(_, start, end int) error {
		for v := start; v < end; v++ {
			if f.parents[v] != graph.None {
				f.weights[v] = weightAt(v)
			}
		}
		return p.Context.Err()
	})
	if err != nil {
		return nil, err
	}
	if err := addUp(f); err != nil {
		return nil, err
	}
	return f, nil
}

func total[W Number](sum *exact.Sum[W]) (W, error) {
	value, ok := sum.Value()
	if !ok {
		return 0, fmt.Errorf("%w %T", ErrOverflow, value)
	}
	return value, nil
}

// describeEdge turns the position of a bad edge into an EdgeError, and passes other errors on.
func describeEdge[V Integer, W Number](err error, n int, edges []Edge[V, W]) error {
	index, ok := errors.AsType[graph.BadEdgeError](err)
	if !ok {
		return err
	}
	e := edges[index]
	for _, end := range []V{e.Source, e.Target} {
		if uint64(end) >= uint64(n) {
			return &EdgeError{int(index), fmt.Sprintf("%d is not one of the %d vertices", end, n)}
		}
	}
	return &EdgeError{int(index), describeWeight(float64(e.Weight))}
}

// describeCell is describeEdge for a matrix.
func describeCell[C Number](err error, m Matrix[C]) error {
	index, ok := errors.AsType[graph.BadEdgeError](err)
	if !ok {
		return err
	}
	i := int(index)
	return &EdgeError{i, fmt.Sprintf("row %d, column %d: %s", i/m.N, i%m.N, describeWeight(float64(m.Cells[i])))}
}

func describeWeight(w float64) string {
	return fmt.Sprintf("weight %v is not allowed; an absent edge is +Inf, or -Inf when maximizing", w)
}
