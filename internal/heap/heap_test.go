package heap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgainstSortedLists(t *testing.T) {
	const queues, perQueue = 20, 37
	for name, construct := range map[string]Constructor{"binary": Binary, "binomial": Binomial, "pairing": Pairing} {
		r := rand.New(rand.NewPCG(1, 1))
		keys := r.Perm(queues * perQueue)
		h := construct(queues, len(keys), func(a, b int32) bool { return keys[a] < keys[b] })
		var want [queues][]int
		for q := range int32(queues) {
			h.Init(q, q*perQueue, (q+1)*perQueue)
			want[q] = slices.Sorted(slices.Values(keys[q*perQueue : (q+1)*perQueue]))
		}
		for range 10_000 {
			q, other := r.Int32N(queues), r.Int32N(queues)
			if q != other && r.IntN(20) == 0 {
				h.Meld(q, other)
				want[q], want[other] = slices.Sorted(slices.Values(slices.Concat(want[q], want[other]))), nil
			}
			item, ok := h.ExtractMin(q)
			if ok != (len(want[q]) > 0) || ok && keys[item] != want[q][0] {
				t.Fatalf("%s: got item %d, %v from a queue of %v", name, item, ok, want[q])
			}
			if ok {
				want[q] = want[q][1:]
			}
		}
	}
}
