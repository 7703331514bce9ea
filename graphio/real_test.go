package graphio_test

import (
	"math"
	"testing"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/realdata"
)

func TestRealGraphs(t *testing.T) {
	for name, want := range realdata.Answers(t).Graphs {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			g, err := graphio.ReadFile(realdata.Path(t, "graphs", name), graphio.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if g.Len() != want.Vertices || len(g.Warnings()) > 0 {
				t.Errorf("%d vertices, warnings %q", g.Len(), g.Warnings())
			}
			solve := provenWeight[float64]
			if g.Integral() {
				solve = provenWeight[int64]
			}
			for algorithm := arbor.Auto; algorithm <= arbor.TarjanPairing; algorithm++ {
				with := arbor.WithAlgorithm(algorithm)
				least, leastRoots := solve(t, g, with)
				greatest, greatestRoots := solve(t, g, with, arbor.Maximize())
				branching, _ := solve(t, g, with, arbor.Maximize(), arbor.Branching())
				// The reference has nine decimals.
				miss := math.Abs(least-want.Min) + math.Abs(greatest-want.Max) + math.Abs(branching-want.MaxBranching)
				if miss > 2e-9 || leastRoots != want.Roots || greatestRoots != want.Roots {
					t.Errorf("algorithm %d: %v, %v, %v with %d roots; want %+v", algorithm, least, greatest, branching, leastRoots, want)
				}
			}
		})
	}
}

func provenWeight[W graphio.Weight](t *testing.T, g *graphio.Graph, options ...arbor.Option) (weight float64, roots int) {
	t.Helper()
	forest, err := graphio.Solve[W](g, options...)
	if err == nil {
		err = graphio.Verify(g, forest.Certificate())
	}
	if err != nil {
		t.Fatal(err)
	}
	return float64(forest.Weight()), len(forest.Roots())
}
