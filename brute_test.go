package arbor_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/brute"
)

func TestAgainstBruteForce(t *testing.T) {
	t.Run("ties", func(t *testing.T) { againstBruteForce(t, fewValues) })
	t.Run("integers", func(t *testing.T) { againstBruteForce(t, manyValues) })
	t.Run("extreme integers", func(t *testing.T) { againstBruteForce(t, extremeInts) })
	t.Run("decimals", func(t *testing.T) { againstBruteForce(t, decimals) })
	t.Run("extreme floats", func(t *testing.T) { againstBruteForce(t, extremeFloats) })
	t.Run("float32", func(t *testing.T) { againstBruteForce(t, func(r *rand.Rand) float32 { return float32(decimals(r)) }) })
}

func againstBruteForce[W weight](t *testing.T, draw func(*rand.Rand) W) {
	t.Parallel()
	for seed := range 1500 {
		r := seeded(seed)
		n := 1 + r.IntN(6)
		mode := randomMode(r, n)
		edges := randomEdges(r, n, r.IntN(3*n), draw)
		if isFloat := W(1)/2 != 0; isFloat && len(edges) > 0 && r.IntN(4) == 0 {
			edges[0].Weight = W(math.Inf(1))
			if mode.Maximize {
				edges[0].Weight = -edges[0].Weight
			}
		}
		matrix, cellEdges := asMatrix(n, edges)
		listed, dense := newOracle(n, edges, mode), newOracle(n, cellEdges, mode)
		for name, algorithm := range algorithms {
			options := optionsFor(mode, arbor.WithAlgorithm(algorithm))
			forest, err := arbor.Solve(n, edges, options...)
			if fault := listed.judge(forest, err); fault != nil {
				t.Fatalf("seed %d, %s, %+v, %v: %v", seed, name, mode, edges, fault)
			}
			forest, err = arbor.SolveMatrix[W](matrix, options...)
			fault := dense.judge(forest, err)
			if fault == nil && err == nil {
				fault = arbor.VerifyMatrix(matrix, forest.Certificate())
			}
			if fault != nil {
				t.Fatalf("seed %d, %s on a matrix, %+v, %v: %v", seed, name, mode, edges, fault)
			}
		}
	}
}

// asMatrix keeps the last of parallel edges. It also returns one edge for each cell, a loop if it is absent.
func asMatrix[W weight](n int, edges []arbor.Edge[int, W]) (arbor.Matrix[W], []arbor.Edge[int, W]) {
	const absent = 7777
	matrix := arbor.Matrix[W]{N: n, Cells: slices.Repeat([]W{absent}, n*n), Absent: new(W(absent))}
	cellEdges := make([]arbor.Edge[int, W], n*n)
	for _, e := range edges {
		matrix.Cells[e.Source*n+e.Target], cellEdges[e.Source*n+e.Target] = e.Weight, e
	}
	return matrix, cellEdges
}

type oracle[W weight] struct {
	edges     []arbor.Edge[int, W]
	best      brute.Forest
	unreached []int
}

func newOracle[W weight](n int, edges []arbor.Edge[int, W], mode arbor.Mode) oracle[W] {
	exact, question := bruteEdges(edges), questionFor(mode)
	o := oracle[W]{edges: edges, best: brute.Best(n, exact, question)}
	for v, reached := range brute.Reached(n, exact, question) {
		if !reached && rooted(mode) && mode.Unreachable == arbor.Fail {
			o.unreached = append(o.unreached, v)
		}
	}
	return o
}

func (o oracle[W]) overflows() bool {
	switch any(W(0)).(type) {
	case int64:
		return !o.best.Weight.Num().IsInt64()
	default:
		rounded, _ := o.best.Weight.Float64()
		return math.IsInf(rounded, 0)
	}
}

func (o oracle[W]) judge(forest *arbor.Forest[W], err error) error {
	unreachable, isUnreachable := errors.AsType[*arbor.UnreachableError](err)
	switch {
	case o.unreached != nil:
		if !isUnreachable || !slices.Equal(unreachable.Vertices, o.unreached) {
			return fmt.Errorf("want %v unreachable, got %w", o.unreached, err)
		}
		return nil
	case o.overflows():
		if !errors.Is(err, arbor.ErrOverflow) {
			return fmt.Errorf("want an overflow, got %w", err)
		}
		return nil
	case err != nil:
		return err
	}
	total := new(big.Rat)
	for v := range forest.Len() {
		if e, ok := forest.Edge(v); ok {
			if o.edges[forest.EdgeIndex(v)] != e {
				return fmt.Errorf("edge %v is not at index %d", e, forest.EdgeIndex(v))
			}
			total.Add(total, brute.Rat(e.Weight))
		}
	}
	certificate := forest.Certificate()
	if total.Cmp(o.best.Weight) != 0 || !certificate.Mode.Branching && len(forest.Roots()) != o.best.Roots {
		return fmt.Errorf("got weight %v and roots %v, want %v and %d", total, forest.Roots(), o.best.Weight, o.best.Roots)
	}
	return arbor.Verify(forest.Len(), o.edges, certificate)
}
