package arbor

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/general"
	"github.com/arbor/arbor/internal/graph"
)

// A MatrixSolver answers one question for many small matrices, such as the scores of a dependency parser.
// It is as exact as [SolveMatrix], but gives only parents. Once it has met a matrix as large, and with
// weights as finely graded, it allocates nothing, unless those differ in size by more than about 10¹⁴.
// It is not safe for concurrent use.
type MatrixSolver[W Number] struct {
	*config
	weights   exact.Range
	narrow    general.Dense[int64]
	wide      general.Dense[exact.Int128]
	unbounded general.Dense[exact.Big]
}

// NewMatrixSolver takes the options of [Solve], except for [Bottleneck], [Drop] and [WithAlgorithm].
func NewMatrixSolver[W Number](options ...Option) (*MatrixSolver[W], error) {
	c, err := configure(maxVertices, options)
	if err != nil {
		return nil, err
	}
	if c.bottleneck || c.Unreachable == Drop || c.algorithm != Auto {
		return nil, fmt.Errorf("%w: a MatrixSolver takes neither Bottleneck, Drop nor an algorithm", ErrInvalid)
	}
	return &MatrixSolver[W]{config: c}, nil
}

// AppendParents appends the parent of each vertex in the optimal forest to dst, and -1 for a root.
// It takes O(n²) time. After an error, dst is returned with the length that it had.
func (s *MatrixSolver[W]) AppendParents(dst []int, m Matrix[W]) ([]int, error) {
	if err := s.survey(m); err != nil {
		return dst, err
	}
	all := slices.Grow(dst, m.N)[:len(dst)+m.N]
	parents, spans := all[len(dst):], false
	// A penalty is a cost beyond any sum of weights, and there may be one for each vertex.
	switch penalty := s.weights.Bits(m.N + 1); {
	case penalty+bits.Len(uint(m.N))+2 <= 64:
		spans = solveDense(s, &s.narrow, &exact.Narrow, penalty, m, parents)
	case penalty+bits.Len(uint(m.N))+2 <= 128:
		spans = solveDense(s, &s.wide, &exact.Wide, penalty, m, parents)
	default:
		spans = solveDense(s, &s.unbounded, &exact.Unbounded, penalty, m, parents)
	}
	if !spans {
		matrix := graph.Matrix[W](m)
		unreached, err := matrix.Unreached(s.problem(m.N))
		if err == nil {
			err = newUnreachableError(unreached)
		}
		return dst, err
	}
	if s.singleChild {
		if child := slices.Index(parents, s.Roots[0]); child < 0 || slices.Contains(parents[child+1:], s.Roots[0]) {
			return dst, ErrNoSingleChild
		}
	}
	return all, nil
}

func (s *MatrixSolver[W]) survey(m Matrix[W]) error {
	if err := checkMatrix[W](m); err != nil {
		return err
	}
	if err := s.checkRoots(m.N); err != nil {
		return err
	}
	s.weights = exact.NewRange[W](s.sense())
	for row := range m.N {
		for column, w := range m.Cells[row*m.N:][:m.N] {
			switch {
			case row == column:
			case (*graph.Matrix[W])(&m).Present(w):
				s.weights.Include(exact.Key(w, s.weights.Sense))
			case !exact.Absent(w, s.weights.Sense) && (m.Absent == nil || w != *m.Absent):
				return describeCell(graph.BadEdgeError(row*m.N+column), m)
			}
		}
	}
	return s.ctx.Err()
}

func solveDense[W Number, C any](s *MatrixSolver[W], d *general.Dense[C], ar *exact.Arith[C], penaltyBit int, m Matrix[W], parents []int) bool {
	var zero C
	penalty, parentStep, childStep := ar.Power(penaltyBit), m.N, 1
	if s.Reverse {
		parentStep, childStep = 1, m.N
	}
	d.Reset(m.N)
	for child := range m.N {
		_, isRoot := slices.BinarySearch(s.Roots, child)
		if isRoot || s.Branching {
			d.Set(m.N, child, zero)
		} else if s.allowsFreeRoots() {
			d.Set(m.N, child, penalty)
		}
		for parent := 0; parent < m.N && !isRoot; parent++ {
			if w := m.Cells[parent*parentStep+child*childStep]; parent != child && (*graph.Matrix[W])(&m).Present(w) {
				cost := ar.CostIn(&s.weights, exact.Key(w, s.weights.Sense))
				if s.singleChild && parent == s.Roots[0] {
					cost = ar.Add(cost, penalty)
				}
				d.Set(parent, child, cost)
			}
		}
	}
	return d.Solve(ar, parents)
}
