package graphgen_test

import (
	"errors"
	"fmt"
	"hash/crc32"
	"iter"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphgen"
)

func must(edges iter.Seq[graphgen.Edge], err error) iter.Seq[graphgen.Edge] {
	if err != nil {
		panic(err)
	}
	return edges
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

func degrees(n int, edges iter.Seq[graphgen.Edge]) (out, in []float64, count float64) {
	out, in = make([]float64, n), make([]float64, n)
	for e := range edges {
		out[e.Source]++
		in[e.Target]++
		count++
	}
	return out, in, count
}

func simple(t *testing.T, edges iter.Seq[graphgen.Edge]) {
	t.Helper()
	seen := map[[2]int32]bool{}
	for e := range edges {
		if ends := [2]int32{e.Source, e.Target}; e.Source == e.Target || seen[ends] {
			t.Fatalf("%v is a loop or a repeat", e)
		}
		seen[[2]int32{e.Source, e.Target}] = true
	}
}

func TestCompleteHasEveryEdgeWithUniformWeights(t *testing.T) {
	edges, counts := must(graphgen.Complete(400, 1)), make([]float64, 1001)
	simple(t, edges)
	for e := range edges {
		counts[e.Weight]++
	}
	_, _, count := degrees(400, edges)
	near(t, "the number of edges", count, 400*399, 0)
	near(t, "χ² of the weights", stat.ChiSquare(counts, slices.Repeat([]float64{count / 1001}, 1001)), 1000, 4*math.Sqrt(2000))
	if slices.Contains(counts, 0) {
		t.Error("a weight never occurs")
	}
}

func TestErdosRenyiHasBinomialDegrees(t *testing.T) {
	const n = 1000
	for _, p := range []float64{0, 1e-300, 0.002, 0.02, 0.3} {
		edges := must(graphgen.ErdosRenyi(n, p, 1))
		simple(t, edges)
		out, in, count := degrees(n, edges)
		variance := (n - 1) * p * (1 - p)
		near(t, "the number of edges", count, n*(n-1)*p, 4*math.Sqrt(n*variance))
		near(t, "the variance of out-degrees", stat.Variance(out, nil), variance, variance/5+1e-9)
		near(t, "the variance of in-degrees", stat.Variance(in, nil), variance, variance/5+1e-9)
	}
}

// Visiting the 10¹⁶ pairs would never end.
func TestErdosRenyiSkipsAbsentEdges(t *testing.T) {
	near(t, "the number of edges", float64(len(slices.Collect(must(graphgen.ErdosRenyi(1e8, 1e-12, 1))))), 1e4, 400)
}

// The limits are those of Bollobás et al., theorem 3.1.
func TestScaleFreeHasTheModelsDegrees(t *testing.T) {
	const n, alpha, beta, gamma, deltaIn = 200_000, 0.41, 0.54, 0.05, 0.2
	out, in, count := degrees(n, must(graphgen.ScaleFree(n, 1)))
	share := func(degrees []float64, degree float64) float64 {
		return float64(len(slices.DeleteFunc(slices.Clone(degrees), func(d float64) bool { return d != degree }))) / count
	}
	c1, c2 := (alpha+beta)/(1+deltaIn*(alpha+gamma)), beta+gamma
	none := alpha / (1 + c1*deltaIn)
	near(t, "vertices for each edge", n/count, alpha+gamma, 0.004)
	near(t, "in-degree 0", share(in, 0), none, 0.004)
	near(t, "in-degree 1", share(in, 1), (gamma+c1*deltaIn*none)/(1+c1*(1+deltaIn)), 0.002)
	near(t, "out-degree 0", share(out, 0), gamma, 0.002)
	near(t, "out-degree 1", share(out, 1), alpha/(1+c2), 0.004)
	if slices.Max(in) < n/20 || in[n-1]+out[n-1] != 1 {
		t.Errorf("the greatest in-degree is %v, and the last vertex has %v edges", slices.Max(in), in[n-1]+out[n-1])
	}
}

func TestDuplicationHasTheExpectedEdges(t *testing.T) {
	for _, c := range []struct{ n, p, want, tolerance float64 }{
		{500, 0, 2 * 499, 0},
		{20_000, 0.25, 2 * 20_000 / (1 - 2*0.25), 2000},
		{100, 1, 100 * 99, 0},
	} {
		edges := must(graphgen.Duplication(int(c.n), c.p, 1))
		simple(t, edges)
		_, _, count := degrees(int(c.n), edges)
		near(t, fmt.Sprint("the number of edges at ", c.p), count, c.want, c.tolerance)
	}
}

// Users publish seeds, so these sums must never change.
func TestSeedsGiveTheSameEdgesForGood(t *testing.T) {
	for want, edges := range map[uint32]iter.Seq[graphgen.Edge]{
		0x106cc752: must(graphgen.Complete(20, 7)),
		0xe516fbb3: must(graphgen.ErdosRenyi(200, 0.02, 7)),
		0x41bcaf7c: must(graphgen.ScaleFree(200, 7)),
		0x1a53925c: must(graphgen.Duplication(200, 0.5, 7)),
	} {
		all := slices.Collect(edges)
		if got := crc32.ChecksumIEEE(fmt.Append(nil, all)); got != want {
			t.Errorf("the sum is %#x, want %#x", got, want)
		}
		for stop := range 30 {
			var some []graphgen.Edge
			edges(func(e graphgen.Edge) bool {
				some = append(some, e)
				return len(some) <= stop
			})
			if !slices.Equal(some, all[:stop+1]) {
				t.Fatalf("stopping after %d edges gives %v", stop+1, some)
			}
		}
	}
}

func TestImpossibleArguments(t *testing.T) {
	refusal := func(_ iter.Seq[graphgen.Edge], err error) error { return err }
	for i, c := range [][2]error{
		{refusal(graphgen.Complete(0, 1)), arbor.ErrInvalid},
		{refusal(graphgen.Complete(1e9, 1)), arbor.ErrTooLarge},
		{refusal(graphgen.Complete(1, 1)), nil},
		{refusal(graphgen.ScaleFree(2, 1)), arbor.ErrInvalid},
		{refusal(graphgen.ErdosRenyi(9, -0.1, 1)), arbor.ErrInvalid},
		{refusal(graphgen.ErdosRenyi(9, math.NaN(), 1)), arbor.ErrInvalid},
		{refusal(graphgen.Duplication(9, 1.1, 1)), arbor.ErrInvalid},
		{refusal(graphgen.Duplication(1e6, 1, 1)), arbor.ErrTooLarge},
	} {
		if !errors.Is(c[0], c[1]) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}
