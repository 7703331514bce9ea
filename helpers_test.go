package arbor_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/brute"
)

var algorithms = map[string]arbor.Algorithm{
	"auto":     arbor.Auto,
	"edmonds":  arbor.Edmonds,
	"binary":   arbor.TarjanBinary,
	"binomial": arbor.TarjanBinomial,
	"pairing":  arbor.TarjanPairing,
}

type weight interface{ int64 | float64 | float32 }

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func fewValues(r *rand.Rand) int64  { return r.Int64N(3) - 1 }
func manyValues(r *rand.Rand) int64 { return r.Int64N(2001) - 500 }

func extremeInts(r *rand.Rand) int64 {
	return pick[int64](r, math.MinInt64, math.MinInt64+1, -1<<62, -1<<35, -1, 0, 1, 1<<35, 1<<56, 1<<62, math.MaxInt64-1, math.MaxInt64)
}

func decimals(r *rand.Rand) float64 { return float64(r.IntN(40)-10) / 10 }

func extremeFloats(r *rand.Rand) float64 {
	return pick(r, 1.0, -1.0) * pick(r, 0, 5e-324, 1e-300, 0.1, 0.2, 0.3, 1, 1e9, 1e17, 1e17+16, 1e300, math.MaxFloat64)
}

func randomMode(r *rand.Rand, n int) arbor.Mode {
	mode := arbor.Mode{
		Maximize:    r.IntN(2) == 0,
		Branching:   r.IntN(4) == 0,
		Reverse:     r.IntN(3) == 0,
		Unreachable: pick(r, arbor.Fail, arbor.Drop, arbor.AddRoots),
	}
	mode.Roots = r.Perm(n)[:min(n, r.IntN(3))]
	return mode
}

func optionsFor(mode arbor.Mode, options ...arbor.Option) []arbor.Option {
	options = append(options, arbor.Root(mode.Roots...), arbor.OnUnreachable(mode.Unreachable))
	if mode.Maximize {
		options = append(options, arbor.Maximize())
	}
	if mode.Branching {
		options = append(options, arbor.Branching())
	}
	if mode.Reverse {
		options = append(options, arbor.Reverse())
	}
	return options
}

// rooted reports whether mode allows no roots but the given ones.
func rooted(mode arbor.Mode) bool {
	return len(mode.Roots) > 0 && !mode.Branching && mode.Unreachable != arbor.AddRoots
}

func questionFor(mode arbor.Mode) brute.Question {
	return brute.Question{
		Roots:     mode.Roots,
		Maximize:  mode.Maximize,
		Branching: mode.Branching,
		Reverse:   mode.Reverse,
		Drop:      rooted(mode) && mode.Unreachable == arbor.Drop,
	}
}

func randomEdges[W any](r *rand.Rand, n, m int, draw func(*rand.Rand) W) []arbor.Edge[int, W] {
	edges := make([]arbor.Edge[int, W], m)
	for i := range edges {
		edges[i] = arbor.Edge[int, W]{Source: r.IntN(n), Target: r.IntN(n), Weight: draw(r)}
	}
	return edges
}

func bruteEdges[W weight](edges []arbor.Edge[int, W]) []brute.Edge {
	converted := make([]brute.Edge, len(edges))
	for i, e := range edges {
		converted[i] = brute.Edge{Source: e.Source, Target: e.Target, Weight: brute.Rat(e.Weight)}
	}
	return converted
}

// proven solves, and fails the test unless the certificate holds.
func proven[W arbor.Number](t testing.TB, n int, edges []arbor.Edge[int, W], options ...arbor.Option) *arbor.Forest[W] {
	t.Helper()
	forest, err := arbor.Solve(n, edges, options...)
	if err != nil {
		t.Fatal(err)
	}
	if err := arbor.Verify(n, edges, forest.Certificate()); err != nil {
		t.Fatal(err)
	}
	return forest
}
