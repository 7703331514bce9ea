// Package graphgen makes the random directed graphs on which Espada et al. (2023)
// measure their solvers.
//
// Vertices are the numbers below n, and weights are whole numbers, uniform from 0
// to 1,000. Edges are made as they are asked for. The same arguments give the same
// edges, each time that a sequence is used and in every release.
//
// Impossible arguments give an error that wraps [arbor.ErrInvalid] or [arbor.ErrTooLarge].
package graphgen

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/arbor/arbor"
)

// An Edge is what the generators yield, and [arbor.Solve] takes.
type Edge = arbor.Edge[int32, int]

const (
	maxWeight   = 1000
	maxVertices = 100_000_000
)

// drawing is one use of a sequence.
type drawing struct {
	*rand.Rand
	yield func(Edge) bool
}

// edge yields an edge of random weight, and reports whether more are wanted.
func (d drawing) edge(source, target int32) bool {
	return d.yield(Edge{Source: source, Target: target, Weight: d.IntN(maxWeight + 1)})
}

func sequence(seed uint64, draw func(drawing)) iter.Seq[Edge] {
	return func(yield func(Edge) bool) { draw(drawing{rand.New(rand.NewPCG(seed, 0)), yield}) }
}

func check(n, fewest int, p float64) error {
	switch {
	case n < fewest:
		return fmt.Errorf("%w: %d vertices, and the model needs at least %d", arbor.ErrInvalid, n, fewest)
	case n > maxVertices:
		return fmt.Errorf("%w: %d vertices, and the limit is %d", arbor.ErrTooLarge, n, maxVertices)
	case !(p >= 0 && p <= 1):
		return fmt.Errorf("%w: the probability %v is not between 0 and 1", arbor.ErrInvalid, p)
	}
	return nil
}

// Complete yields an edge from every vertex to every other.
func Complete(n int, seed uint64) (iter.Seq[Edge], error) { return ErdosRenyi(n, 1, seed) }

// ErdosRenyi yields each edge of the complete graph with probability p, in the order
// of sources and then targets. It takes time in proportion to the edges, and no memory.
func ErdosRenyi(n int, p float64, seed uint64) (iter.Seq[Edge], error) {
	if err := check(n, 1, p); err != nil {
		return nil, err
	}
	others, logMiss := int64(n-1), math.Log1p(-p)
	pairs := int64(n) * others
	return sequence(seed, func(d drawing) {
		for pair := int64(0); pair < pairs && p > 0; pair++ {
			// The number of pairs before the next edge is geometric (Batagelj and Brandes, 2005).
			if p < 1 {
				pair += int64(min(math.Log1p(-d.Float64())/logMiss, float64(2*pairs)))
			}
			source, target := pair/others, pair%others
			if target >= source {
				target++
			}
			if pair >= pairs || !d.edge(int32(source), int32(target)) {
				return
			}
		}
	}), nil
}
