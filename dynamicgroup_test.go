package arbor_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/arbor/arbor"
)

var errAbandoned = errors.New("abandoned")

func editAtRandom(r *rand.Rand, d *arbor.Dynamic[*big.Rat], draw func(*rand.Rand) *big.Rat) func(*arbor.Batch[*big.Rat]) error {
	return func(b *arbor.Batch[*big.Rat]) error {
		// Edits that are refused, as of a removed vertex, change nothing.
		for range 1 + r.IntN(4) {
			edges := slices.Collect(pick(r, d.Edges, d.GraphEdges)())
			switch kind := r.IntN(20); {
			case kind == 0:
				_, _ = b.AddVertex()
			case kind == 1:
				_ = b.RemoveVertex(r.IntN(d.Len()))
			case kind < 9 || len(edges) == 0:
				_, _ = b.AddEdge(r.IntN(d.Len()), r.IntN(d.Len()), draw(r))
			case kind < 14:
				_ = b.RemoveEdge(pick(r, edges...).ID)
			default:
				_ = b.SetWeight(pick(r, edges...).ID, draw(r))
			}
		}
		return pick(r, nil, nil, nil, errAbandoned)
	}
}

func TestDynamicGroupFollowsFreshSolves(t *testing.T) {
	t.Parallel()
	for seed := range 60 {
		r, drawn := seeded(seed), int64(0)
		draw := []func(*rand.Rand) *big.Rat{
			func(r *rand.Rand) *big.Rat { return big.NewRat(fewValues(r), 3) },
			func(r *rand.Rand) *big.Rat { return big.NewRat(manyValues(r), 1+r.Int64N(6)) },
			// These close in on zero, or run off to either side, and so use the keys up.
			func(*rand.Rand) *big.Rat { drawn++; return big.NewRat(1, drawn) },
			func(r *rand.Rand) *big.Rat { drawn++; return big.NewRat(pick(r, drawn, drawn, -drawn), 7) },
		}[seed%4]
		n := 2 + r.IntN(14)
		mode := randomMode(r, n)
		mode.Unreachable = arbor.AddRoots
		d, err := arbor.NewDynamicGroup(n, randomEdges(r, n, 3*n, draw), fractions, optionsFor(mode)...)
		if err != nil {
			t.Fatal(err)
		}
		for step := range 150 {
			before := fmt.Sprint(slices.Collect(d.GraphEdges()))
			if _, err := d.Edit(editAtRandom(r, d, draw)); err != nil && before != fmt.Sprint(slices.Collect(d.GraphEdges())) {
				t.Fatalf("seed %d, step %d: an abandoned batch left a trace", seed, step)
			}
			snapshot, edges := d.Snapshot()
			fresh, err := arbor.SolveGroup(d.Len(), edges, fractions, optionsFor(mode)...)
			sum := new(big.Rat)
			for e := range snapshot.Edges() {
				sum.Add(sum, e.Weight)
			}
			sameRoots := mode.Branching || len(slices.Collect(fresh.Edges())) == len(slices.Collect(d.Edges()))
			if err := errors.Join(err, d.CheckInvariant()); err != nil || !sameRoots || fresh.Weight().Cmp(d.Weight()) != 0 || sum.Cmp(d.Weight()) != 0 || snapshot.Certificate() != nil {
				t.Fatalf("seed %d, step %d: %v, not %v: %v", seed, step, d.Weight(), fresh.Weight(), err)
			}
		}
	}
}
