package graphgen

import (
	"fmt"
	"iter"

	"github.com/arbor/arbor"
)

// maxHeld bounds the edges of a graph that must be remembered while it grows.
const maxHeld = 500_000_000

// Duplication yields a graph of the partial duplication model, as Espada et al. adapt it from Chung et
// al. (2003). It grows from one vertex. Each new vertex is joined both ways to a random older one, and
// gets a copy of each other edge into or out of that one with probability p.
//
// The edges grow like n while p is below ½, and like n^2p above. They are kept in
// memory, so more than 500 million expected are refused.
func Duplication(n int, p float64, seed uint64) (iter.Seq[Edge], error) {
	if err := check(n, 1, p); err != nil {
		return nil, err
	}
	expected := 0.0
	for older := 1; older < n; older++ {
		if expected += 2 + 2*p*expected/float64(older); expected > maxHeld {
			return nil, fmt.Errorf("%w: with probability %v, %d vertices already have the limit of %d edges", arbor.ErrTooLarge, p, older, maxHeld)
		}
	}
	return sequence(seed, func(d drawing) {
		out, in := make([][]int32, 1), make([][]int32, 1)
		link := func(source, target int32) bool {
			out[source], in[target] = append(out[source], target), append(in[target], source)
			return d.edge(source, target)
		}
		for v := int32(1); int(v) < n; v++ {
			original := d.Int32N(v)
			out, in = append(out, nil), append(in, nil)
			for _, target := range out[original] {
				if d.Float64() < p && !link(v, target) {
					return
				}
			}
			for _, source := range in[original] {
				if d.Float64() < p && !link(source, v) {
					return
				}
			}
			if !link(original, v) || !link(v, original) {
				return
			}
		}
	}), nil
}
