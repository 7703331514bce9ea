package arbor_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/brute"
)

type certificate = arbor.Certificate[int64]

func TestVerifyRejectsTampering(t *testing.T) {
	// Vertices 1 and 2 form a cycle, and nothing enters the cycle of 4 and 5.
	graph := intEdges{{0, 1, 10}, {1, 2, 1}, {2, 1, 2}, {0, 2, 20}, {2, 3, 4}, {0, 3, 6}, {4, 5, 3}, {5, 4, 7}}
	several := func(c *certificate) *arbor.PricedSet {
		return &c.Sets[slices.IndexFunc(c.Sets, func(s arbor.PricedSet) bool { return s.End-s.Start > 1 })]
	}
	tests := []struct {
		name   string
		tamper func(c *certificate, g *intEdges)
		want   string
	}{
		{"worse edge", func(c *certificate, _ *intEdges) { c.Edges[2], c.Weight = graph[5], c.Weight+2 }, "edge 0 → 3 of weight 6 is in the forest, but worse"},
		{"invented edge", func(c *certificate, _ *intEdges) { c.Edges[2].Source = 1 }, "edge 1 → 3 of weight 4 is in the forest but not"},
		{"cycle", func(c *certificate, _ *intEdges) { c.Edges[0] = graph[2] }, "closes a cycle"},
		{"two parents", func(c *certificate, _ *intEdges) { c.Edges = append(c.Edges, graph[5]) }, "gives a parent"},
		{"missing edge", func(c *certificate, _ *intEdges) { c.Edges = c.Edges[1:] }, "vertex 1 is not in the forest"},
		{"needless root", func(c *certificate, _ *intEdges) { c.Edges, c.Roots = c.Edges[1:], append(c.Roots, 1) }, "vertex 1 is a root, with no proof"},
		{"worse root", func(c *certificate, _ *intEdges) { c.Edges[3], c.Roots[1], c.Weight = graph[7], 5, c.Weight+4 }, "misses the proven bound by 4"},
		{"weight", func(c *certificate, _ *intEdges) { c.Weight-- }, "stated weight is 17"},
		{"higher price", func(c *certificate, _ *intEdges) { several(c).Price.SetInt64(9) }, "edge 0 → 1 of weight 10 is better"},
		{"lower price", func(c *certificate, _ *intEdges) { several(c).Price.SetInt64(7) }, "edge 0 → 1 of weight 10 is in the forest, but worse"},
		{"negative price", func(c *certificate, _ *intEdges) { several(c).Price.SetInt64(-1) }, "negative price"},
		{"no price", func(c *certificate, _ *intEdges) { several(c).Price = nil }, "missing"},
		{"set out of range", func(c *certificate, _ *intEdges) { several(c).End = 7 }, "out of range"},
		{"crossing sets", func(c *certificate, _ *intEdges) {
			c.Sets = append(c.Sets, arbor.PricedSet{VertexSet: arbor.VertexSet{Start: 2, End: 4}, Price: new(big.Int)})
		}, "without being nested"},
		{"order", func(c *certificate, _ *intEdges) { c.Order[0] = c.Order[1] }, "each vertex once"},
		{"exponent", func(c *certificate, _ *intEdges) { c.Exponent = math.MinInt }, "exponent"},
		{"other sense", func(c *certificate, _ *intEdges) { c.Mode.Maximize = true }, "better than the proof"},
		{"other root", func(c *certificate, _ *intEdges) { c.Mode.Roots = []int{0} }, "vertex 4 is a root, but not a given one"},
		{"cheaper edge in the graph", func(_ *certificate, g *intEdges) { (*g)[5].Weight = 3 }, "edge 0 → 3 of weight 3 is better"},
		{"tree edge gone", func(_ *certificate, g *intEdges) { *g = (*g)[1:] }, "edge 0 → 1 of weight 10 is in the forest but not"},
		{"a way to save a root", func(_ *certificate, g *intEdges) { (*g)[5] = arbor.Edge[int, int64]{3, 4, 1000} }, "edge 3 → 4 of weight 1000 enters a set"},
	}
	for _, test := range tests {
		c, g := proven(t, 6, graph).Certificate(), slices.Clone(graph)
		test.tamper(c, &g)
		err := arbor.Verify(6, g, c)
		if _, ok := errors.AsType[*arbor.ProofError](err); !ok || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.name, err, test.want)
		}
	}
}

func TestVerifyHasNoTolerance(t *testing.T) {
	edges := floatEdges{{0, 1, 1e17}, {1, 2, 0.3}, {0, 2, 0.3}}
	c := proven(t, 3, edges).Certificate()
	edges[2].Weight = math.Nextafter(0.3, 0)
	if err := arbor.Verify(3, edges, c); err == nil {
		t.Error("an edge that is better by one ulp passed")
	}
}

// With the true proof, exactly the optimal forests pass.
func TestVerifyTellsEveryForestApart(t *testing.T) {
	t.Parallel()
	for seed := range 400 {
		r := seeded(seed)
		n := 1 + r.IntN(5)
		edges, mode := randomEdges(r, n, 2*n, fewValues), randomMode(r, n)
		mode.Unreachable = pick(r, arbor.Drop, arbor.AddRoots)
		solved, question := proven(t, n, edges, optionsFor(mode)...), questionFor(mode)
		best := brute.Best(n, bruteEdges(edges), question)
		for _, candidate := range brute.All(n, bruteEdges(edges), question) {
			c := certificateFor(solved, edges, candidate)
			if err := arbor.Verify(n, edges, c); (err == nil) != (question.Compare(candidate, best) == 0) {
				t.Fatalf("seed %d: %+v against the best, %+v: %v", seed, candidate, best, err)
			}
		}
	}
}

func certificateFor(solved *arbor.Forest[int64], edges intEdges, candidate brute.Forest) *certificate {
	c := solved.Certificate()
	c.Weight, c.Edges, c.Roots = candidate.Weight.Num().Int64(), nil, nil
	for v, i := range candidate.Edges {
		if i >= 0 {
			c.Edges = append(c.Edges, edges[i])
		} else if solved.Contains(v) {
			c.Roots = append(c.Roots, v)
		}
	}
	return c
}

// No proof, however forged, may pass a forest that is not optimal.
func TestVerifyRejectsForgedProofs(t *testing.T) {
	t.Parallel()
	for seed := range 300 {
		r := seeded(seed)
		n := 2 + r.IntN(3)
		edges, mode := randomEdges(r, n, 2*n, fewValues), randomMode(r, n)
		mode.Unreachable = pick(r, arbor.Drop, arbor.AddRoots)
		solved, question := proven(t, n, edges, optionsFor(mode)...), questionFor(mode)
		all := brute.All(n, bruteEdges(edges), question)
		best := slices.MinFunc(all, question.Compare)
		for range 200 {
			candidate := pick(r, all...)
			c := certificateFor(solved, edges, candidate)
			forge(r, c)
			if question.Compare(candidate, best) != 0 && arbor.Verify(n, edges, c) == nil {
				t.Fatalf("seed %d: %+v passed on %v", seed, c, edges)
			}
		}
	}
}

func forge(r *rand.Rand, c *certificate) {
	for range 1 + r.IntN(3) {
		start := r.IntN(len(c.Order))
		set := arbor.VertexSet{Start: start, End: start + 1 + r.IntN(len(c.Order)-start)}
		switch r.IntN(5) {
		case 0:
			c.Order = r.Perm(len(c.Order))
		case 1:
			c.Closed = append(c.Closed[:r.IntN(len(c.Closed)+1)], set)
		default:
			c.Sets = append(c.Sets, arbor.PricedSet{VertexSet: set, Price: big.NewInt(r.Int64N(5) - 2)})
		}
	}
}
