package arbor_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/brute"
)

var fractions = arbor.Group[*big.Rat]{
	Zero:    new(big.Rat),
	Add:     func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) },
	Sub:     func(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) },
	Compare: (*big.Rat).Cmp,
}

func indicesOf[W any](f *arbor.Forest[W]) (indices []int) {
	for v := range f.Len() {
		indices = append(indices, f.EdgeIndex(v))
	}
	return indices
}

// ranked returns all forests that answer a question, the best first, or the error to expect.
func ranked[W weight](n int, edges []arbor.Edge[int, W], mode arbor.Mode, singleChild bool) ([]brute.Forest, error) {
	q := questionFor(mode)
	if rooted(mode) && !q.Drop && slices.Contains(brute.Reached(n, bruteEdges(edges), q), false) {
		return nil, &arbor.UnreachableError{}
	}
	all := brute.All(n, bruteEdges(edges), q)
	slices.SortFunc(all, q.Compare)
	fewest := all[0].Roots
	all = slices.DeleteFunc(all, func(f brute.Forest) bool {
		children := 0
		for _, i := range f.Edges {
			if singleChild && i >= 0 && (edges[i].Source == mode.Roots[0] || edges[i].Target == mode.Roots[0]) {
				children++
			}
		}
		return !mode.Branching && f.Roots > fewest || singleChild && children != 1
	})
	if len(all) == 0 {
		return nil, arbor.ErrNoSingleChild
	}
	return all, nil
}

func sameKind(got, want error) bool { return fmt.Sprintf("%T", got) == fmt.Sprintf("%T", want) }

func judgeRanking[W any](got iter.Seq2[*arbor.Forest[W], error], want []brute.Forest, wantErr error) error {
	left, rank := map[string]*big.Rat{}, 0
	for _, f := range want {
		left[fmt.Sprint(f.Edges)] = f.Weight
	}
	for f, err := range got {
		if errors.Is(err, arbor.ErrOverflow) || err != nil && sameKind(err, wantErr) {
			return nil
		} else if err != nil {
			return err
		}
		key := fmt.Sprint(indicesOf(f))
		if left[key] == nil || left[key].Cmp(want[rank].Weight) != 0 {
			return fmt.Errorf("%s is wrong, repeated or out of order at rank %d", key, rank)
		}
		delete(left, key)
		rank++
	}
	if len(left) > 0 || wantErr != nil {
		return fmt.Errorf("%d forests are missing, or the error %w", len(left), wantErr)
	}
	return nil
}

func TestVariantsAgainstBruteForce(t *testing.T) {
	t.Run("ties", func(t *testing.T) { variantsAgainstBruteForce(t, fewValues) })
	t.Run("integers", func(t *testing.T) { variantsAgainstBruteForce(t, manyValues) })
	t.Run("extreme integers", func(t *testing.T) { variantsAgainstBruteForce(t, extremeInts) })
	t.Run("decimals", func(t *testing.T) { variantsAgainstBruteForce(t, decimals) })
	t.Run("extreme floats", func(t *testing.T) { variantsAgainstBruteForce(t, extremeFloats) })
	t.Run("float32", func(t *testing.T) {
		variantsAgainstBruteForce(t, func(r *rand.Rand) float32 { return float32(decimals(r)) })
	})
}

func variantsAgainstBruteForce[W weight](t *testing.T, draw func(*rand.Rand) W) {
	t.Parallel()
	for seed := range 1000 {
		r := seeded(seed)
		n := 1 + r.IntN(6)
		mode, edges := randomMode(r, n), randomEdges(r, n, r.IntN(4*n), draw)
		options, singleChild := optionsFor(mode), rooted(mode) && len(mode.Roots) == 1 && r.IntN(3) > 0
		if singleChild {
			options = append(options, arbor.SingleChild())
		}
		var rational []arbor.Edge[int, *big.Rat]
		for _, e := range edges {
			rational = append(rational, arbor.Edge[int, *big.Rat]{Source: e.Source, Target: e.Target, Weight: brute.Rat(e.Weight)})
		}
		want, wantErr := ranked(n, edges, mode, singleChild)
		matrix, cellEdges := asMatrix(n, edges)
		wantDense, denseErr := ranked(n, cellEdges, mode, singleChild)
		faults := []error{
			judgeRanking(arbor.Best(n, edges, options...), want, wantErr),
			judgeRanking(arbor.BestGroup(n, rational, fractions, options...), want, wantErr),
			judgeRanking(arbor.BestMatrix[W](matrix, options...), wantDense, denseErr),
		}
		if mode.Unreachable != arbor.Drop {
			faults = append(faults, judgeMatrixSolver(matrix, mode, options, wantDense, denseErr))
		}
		if !singleChild && !mode.Branching && wantErr == nil {
			faults = append(faults, judgeBottleneck(n, edges, mode, want))
		}
		if cmp.Or(faults...) != nil {
			t.Fatalf("seed %d, %+v, %v: %v", seed, mode, edges, faults)
		}
	}
}

func judgeMatrixSolver[W weight](m arbor.Matrix[W], mode arbor.Mode, options []arbor.Option, want []brute.Forest, wantErr error) error {
	s, err := arbor.NewMatrixSolver[W](options...)
	if err != nil {
		return err
	}
	_, _ = s.AppendParents(nil, arbor.Matrix[W]{N: 7, Cells: make([]W, 49)})
	cells, err := s.AppendParents(nil, m)
	for v, parent := range cells {
		if parent >= 0 && mode.Reverse {
			cells[v] = v*m.N + parent
		} else if parent >= 0 {
			cells[v] = parent*m.N + v
		}
	}
	if !sameKind(err, wantErr) || err == nil && !slices.ContainsFunc(want, func(f brute.Forest) bool { return slices.Equal(f.Edges, cells) && f.Weight.Cmp(want[0].Weight) == 0 }) {
		return fmt.Errorf("the MatrixSolver gave %v, %w", cells, err)
	}
	return nil
}

func judgeBottleneck[W weight](n int, edges []arbor.Edge[int, W], mode arbor.Mode, all []brute.Forest) error {
	worseFirst := func(a, b int) int {
		if mode.Maximize {
			return cmp.Or(cmp.Compare(edges[a].Weight, edges[b].Weight), b-a)
		}
		return cmp.Or(cmp.Compare(edges[b].Weight, edges[a].Weight), b-a)
	}
	sorted := func(f brute.Forest) []int {
		return slices.SortedFunc(slices.Values(slices.DeleteFunc(slices.Clone(f.Edges), func(i int) bool { return i < 0 })), worseFirst)
	}
	want := slices.MaxFunc(all, func(a, b brute.Forest) int { return slices.CompareFunc(sorted(a), sorted(b), worseFirst) })
	ordered, err := arbor.SolveOrder(n, edges, cmp.Compare[W], optionsFor(mode)...)
	if worst := sorted(want); err != nil || !slices.Equal(indicesOf(ordered), want.Edges) || len(worst) > 0 && ordered.Weight() != edges[worst[0]].Weight {
		return fmt.Errorf("SolveOrder did not give %v: %w", want.Edges, err)
	}
	f, err := arbor.Solve(n, edges, optionsFor(mode, arbor.Bottleneck())...)
	if !errors.Is(err, arbor.ErrOverflow) && (err != nil || !slices.Equal(indicesOf(f), want.Edges)) {
		return fmt.Errorf("Bottleneck did not give %v: %w", want.Edges, err)
	}
	return nil
}

// Brute force cannot reach deep nestings, but a proven optimum can vouch for them.
func TestBestOnLargerGraphs(t *testing.T) {
	for seed := range 40 {
		edges := randomEdges(seeded(seed), 60, 400, manyValues)
		for _, e := range edges {
			edges = append(edges, arbor.Edge[int, int64]{Source: e.Target, Target: e.Source, Weight: e.Weight + int64(e.Source%3)})
		}
		last, seen := proven(t, 60, edges).Weight(), map[string]bool{}
		for f, err := range arbor.Best(60, edges) {
			if err != nil || f.Weight() < last || len(seen) == 0 && f.Weight() != last || seen[fmt.Sprint(indicesOf(f))] || f.Certificate() != nil {
				t.Fatalf("seed %d, rank %d: %v", seed, len(seen), err)
			}
			if last, seen[fmt.Sprint(indicesOf(f))] = f.Weight(), true; len(seen) == 200 {
				break
			}
		}
	}
}

func TestWarmMatrixSolverAllocatesNothing(t *testing.T) {
	warmSolves[float32](t)
	warmSolves[float64](t)
}

func warmSolves[W float32 | float64](t *testing.T) {
	r, m, parents := seeded(1), arbor.Matrix[W]{N: 30, Cells: make([]W, 900)}, make([]int, 30)
	s, err := arbor.NewMatrixSolver[W](arbor.Root(0), arbor.Maximize(), arbor.SingleChild())
	solve := func() {
		for i := range m.Cells {
			m.Cells[i] = W(r.NormFloat64())
		}
		if err == nil {
			parents, err = s.AppendParents(parents[:0], m)
		}
	}
	if allocations := testing.AllocsPerRun(200, solve); err != nil || allocations != 0 {
		t.Errorf("%T: %v allocations, %v", W(0), allocations, err)
	}
	m.Cells[1] = W(math.NaN())
	if _, err := s.AppendParents(nil, m); !errors.Is(err, arbor.ErrInvalid) {
		t.Error("NaN gave", err)
	}
}

func TestVariantsRefuse(t *testing.T) {
	edges := []arbor.Edge[int, int]{{0, 1, 1}}
	for i, options := range [][]arbor.Option{
		{arbor.SingleChild()}, {arbor.SingleChild(), arbor.Root(0, 1)}, {arbor.SingleChild(), arbor.Root(0), arbor.Bottleneck()},
		{arbor.Bottleneck(), arbor.Branching()}, {arbor.Bottleneck(), arbor.WithAlgorithm(arbor.Edmonds)},
	} {
		_, dynamicErr := arbor.NewDynamic(2, edges, options...)
		if _, err := arbor.Solve(2, edges, options...); !errors.Is(err, arbor.ErrInvalid) || !errors.Is(dynamicErr, arbor.ErrInvalid) {
			t.Errorf("case %d: %v and %v", i, err, dynamicErr)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, last = range arbor.Best(2, append(edges, edges...), arbor.WithContext(ctx)) {
		cancel()
	}
	if !errors.Is(last, context.Canceled) {
		t.Error("a cancelled ranking ended with", last)
	}
}
