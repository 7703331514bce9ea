package arbor_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/arbor/arbor"
)

type (
	intEdges   = []arbor.Edge[int, int64]
	floatEdges = []arbor.Edge[int, float64]
)

func TestCasesThatOtherToolsMiss(t *testing.T) {
	tests := []struct {
		name    string
		edges   floatEdges
		weight  float64
		parents []int
	}{
		{"cheap edges lead back", floatEdges{{0, 1, 10}, {1, 2, 10}, {2, 3, 10}, {3, 2, 0}, {2, 1, 0}}, 30, []int{-1, 0, 1, 2}},
		{"small beside huge", floatEdges{{0, 1, 0.1}, {1, 2, 0.2}, {0, 2, 1e17}}, 0.30000000000000004, []int{-1, 0, 1}},
		{"small decides under huge", floatEdges{{0, 1, 1e17}, {0, 2, 1e17}, {1, 2, 0.2}, {2, 1, 0.1}}, 1e17, []int{-1, 2, 0}},
		{"infinity", floatEdges{{0, 1, 1}, {1, 2, 2}, {0, 2, math.Inf(1)}}, 3, []int{-1, 0, 1}},
		{"parallel", floatEdges{{0, 1, 5}, {0, 1, 2}, {0, 1, 3}}, 2, []int{-1, 0}},
		{"the paper's", floatEdges{{3, 0, 1}, {0, 1, 6}, {2, 1, 10}, {3, 2, 8}, {1, 2, 10}, {1, 3, 12}}, 15, []int{3, 0, 3, -1}},
		{"no vertices", nil, 0, nil},
	}
	for _, test := range tests {
		for name, algorithm := range algorithms {
			t.Run(test.name+"/"+name, func(t *testing.T) {
				edges := slices.Clone(test.edges)
				forest := proven(t, len(test.parents), edges, arbor.WithAlgorithm(algorithm))
				if forest.Weight() != test.weight || !slices.Equal(parents(forest), test.parents) {
					t.Errorf("got %v, %v; want %v, %v", forest.Weight(), parents(forest), test.weight, test.parents)
				}
				if !slices.Equal(edges, test.edges) {
					t.Errorf("the input became %v", edges)
				}
			})
		}
	}
}

func parents[W any](forest *arbor.Forest[W]) []int {
	list := make([]int, forest.Len())
	for v := range list {
		list[v] = forest.Parent(v)
	}
	return list
}

func TestAlgorithmsAgreeOnLargerGraphs(t *testing.T) {
	t.Parallel()
	for seed := range 120 {
		r := seeded(seed)
		n := 2 + r.IntN(150)
		edges := randomEdges(r, n, n*pick(r, 1, 3, 60), pick(r, fewValues, manyValues))
		mode := randomMode(r, n)
		mode.Unreachable = pick(r, arbor.Drop, arbor.AddRoots)
		want := proven(t, n, edges, optionsFor(mode)...).Weight()
		for name, algorithm := range algorithms {
			if got := proven(t, n, edges, optionsFor(mode, arbor.WithAlgorithm(algorithm))...).Weight(); got != want {
				t.Fatalf("seed %d: %s gives %d, not %d", seed, name, got, want)
			}
		}
		matrix, _ := asMatrix(n, edges)
		forest, err := arbor.SolveMatrix[int64](matrix, optionsFor(mode)...)
		if err == nil {
			err = arbor.VerifyMatrix(matrix, forest.Certificate())
		}
		if err != nil {
			t.Fatalf("seed %d, matrix: %v", seed, err)
		}
	}
}

func nestedCycles(n int) intEdges {
	edges := intEdges{{0, n - 1, int64(2 * n)}}
	for v := 2; v < n; v++ {
		edges = append(edges, intEdges{{v - 1, v, 0}, {v, 1, int64(v)}}...)
	}
	return edges
}

func TestAMillionNestedCycles(t *testing.T) {
	t.Parallel()
	const n = 1_000_000
	edges := nestedCycles(n)
	if got := proven(t, n, edges, arbor.Root(0)).Weight(); got != 3*n-1 {
		t.Errorf("got %d", got)
	}
	for _, algorithm := range []arbor.Algorithm{arbor.TarjanBinary, arbor.TarjanBinomial, arbor.TarjanPairing} {
		forest, err := arbor.Solve(n, edges, arbor.Root(0), arbor.WithAlgorithm(algorithm))
		if err != nil || forest.Weight() != 3*n-1 {
			t.Errorf("algorithm %d: %v", algorithm, err)
		}
	}
}

func TestThreadsNeverChangeTheResult(t *testing.T) {
	t.Parallel()
	const n = 100_000
	r := seeded(1)
	edges := randomEdges(r, n, 5*n, fewValues)
	matrix := arbor.Matrix[uint8]{N: 900, Cells: make([]uint8, 900*900)}
	for i := range matrix.Cells {
		matrix.Cells[i] = uint8(r.IntN(200))
	}
	var first []int
	for _, threads := range []int{1, 2, 3, 7} {
		sparse := proven(t, n, edges, arbor.WithThreads(threads))
		dense, err := arbor.SolveMatrix[int](matrix, arbor.WithThreads(threads))
		if err != nil {
			t.Fatal(err)
		}
		got := slices.Concat(parents(sparse), parents(dense))
		if first == nil {
			first = got
		}
		if !slices.Equal(got, first) {
			t.Errorf("%d threads give another forest", threads)
		}
	}
}

func TestRefusedInput(t *testing.T) {
	solve := func(n int, edges floatEdges, options ...arbor.Option) error {
		_, err := arbor.Solve(n, edges, options...)
		return err
	}
	errorOf := func(_ any, err error) error { return err }
	tests := []struct {
		name      string
		got, want error
		badEdge   int
	}{
		{"end too large", solve(2, floatEdges{{0, 1, 1}, {0, 2, 1}}), arbor.ErrInvalid, 1},
		{"negative end", solve(2, floatEdges{{-1, 1, 1}}), arbor.ErrInvalid, 0},
		{"NaN", solve(2, floatEdges{{0, 1, math.NaN()}}), arbor.ErrInvalid, 0},
		{"-Inf", solve(2, floatEdges{{0, 1, math.Inf(-1)}}), arbor.ErrInvalid, 0},
		{"+Inf when maximizing", solve(2, floatEdges{{0, 1, math.Inf(1)}}, arbor.Maximize()), arbor.ErrInvalid, 0},
		{"NaN cell", errorOf(arbor.SolveMatrix[float64](arbor.Matrix[float64]{N: 2, Cells: []float64{0, 1, math.NaN(), 0}})), arbor.ErrInvalid, 2},
		{"root", solve(2, nil, arbor.Root(2)), arbor.ErrInvalid, -1},
		{"algorithm", solve(2, nil, arbor.WithAlgorithm(99)), arbor.ErrInvalid, -1},
		{"policy", solve(2, nil, arbor.OnUnreachable(99)), arbor.ErrInvalid, -1},
		{"negative size", solve(-1, nil), arbor.ErrInvalid, -1},
		{"huge size", solve(math.MaxInt, nil), arbor.ErrTooLarge, -1},
		{"not square", errorOf(arbor.SolveMatrix[int](arbor.Matrix[uint8]{N: 2, Cells: []uint8{1}})), arbor.ErrInvalid, -1},
		{"floats into integers", errorOf(arbor.SolveMatrix[int](arbor.Matrix[float32]{})), arbor.ErrInvalid, -1},
		{"integers into floats", errorOf(arbor.SolveMatrix[float64](arbor.Matrix[int64]{})), arbor.ErrInvalid, -1},
		{"narrow total", errorOf(arbor.Solve(3, []arbor.Edge[int, uint8]{{0, 1, 200}, {1, 2, 56}})), arbor.ErrOverflow, -1},
	}
	for _, test := range tests {
		badEdge := -1
		if e, ok := errors.AsType[*arbor.EdgeError](test.got); ok {
			badEdge = e.Index
		}
		if !errors.Is(test.got, test.want) || badEdge != test.badEdge {
			t.Errorf("%s: got %v", test.name, test.got)
		}
	}
}

// expiring is a context that ends after it has been asked a number of times.
type expiring struct {
	context.Context
	left int
}

func (c *expiring) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingAtAnyMoment(t *testing.T) {
	const n = 100
	edges := randomEdges(seeded(2), n, 90*n, func(r *rand.Rand) int64 { return r.Int64N(50) })
	matrix, _ := asMatrix(n, edges)
	certificate := proven(t, n, edges).Certificate()
	runs := map[string]func(...arbor.Option) error{
		"matrix": func(o ...arbor.Option) error { _, err := arbor.SolveMatrix[int64](matrix, o...); return err },
		"verify": func(o ...arbor.Option) error { return arbor.Verify(n, edges, certificate, o...) },
	}
	for name, algorithm := range algorithms {
		runs[name] = func(o ...arbor.Option) error {
			_, err := arbor.Solve(n, edges, append(o, arbor.WithAlgorithm(algorithm))...)
			return err
		}
	}
	for name, run := range runs {
		for allowed := 0; ; allowed += 1 + allowed/4 {
			ctx := &expiring{t.Context(), allowed}
			err := run(arbor.WithContext(ctx), arbor.WithThreads(1))
			if ctx.left >= 0 && err == nil && allowed > 1 {
				break
			}
			if !errors.Is(err, context.Canceled) {
				t.Fatalf("%s, cancelled after %d looks: %v", name, allowed, err)
			}
		}
	}
}
