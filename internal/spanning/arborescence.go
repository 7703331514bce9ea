package spanning

import (
	"cmp"
	"hash/fnv"
	"math/bits"
	"slices"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/tuned"
)

// Arborescence is step 3 of MSTreeV2: the minimum arborescence, with any root,
// under the weights (directed distance, rank of the source, hash of both names),
// added and compared in that order.
type Arborescence struct {
	Search
	// Centrality is the sum of 1 / (d(u → v) + 0.1) over all other types v. It is
	// in fixed point, so the order of the terms cannot matter, and one can be taken back.
	Centrality []int64

	// Rank, Parents and Optimum are the result. The most central type has rank 0.
	Rank, Parents []int32
	Optimum       int64

	tables closenessTables
	weights
	// potential and value are those of the last solve's duals, in full.
	potential, value []exact.Int128
}

// Solve finds the tree.
func (a *Arborescence) Solve() error {
	if a.method, a.Rank = a, nil; a.Centrality == nil {
		a.Centrality = make([]int64, a.Types.Len())
	}
	a.tables = newClosenessTables(a.Types.Set.Loci)
	return a.optimise()
}

func (a *Arborescence) directed() bool { return true }

func (a *Arborescence) distance(differ, both, target int32) int32 {
	return a.Types.Set.Directed(differ, both, a.Types.Rows[target])
}

func (a *Arborescence) rankTypes() {
	ranked := planes.Sequence(a.Types.Len())
	slices.SortFunc(ranked, func(u, v int32) int {
		return cmp.Or(cmp.Compare(a.Centrality[v], a.Centrality[u]), cmp.Compare(a.Types.Counts[v], a.Types.Counts[u]), cmp.Compare(u, v))
	})
	a.Rank = make([]int32, len(ranked))
	for rank, v := range ranked {
		a.Rank[v] = int32(rank)
	}
	a.weights = newWeights(a.Types)
}

// weights packs the three parts of a weight: tightly into a key, and into a cost
// with room between them for the sums that the solver forms.
type weights struct {
	hashes                   []uint64
	hashBits, rankBits       uint
	rankShift, distanceShift uint
}

func newWeights(t *Types) weights {
	const spareBits = 2
	sum, distance := uint(bits.Len(uint(t.Len())))+spareBits, uint(bits.Len(uint(t.Set.Loci)))
	w := weights{rankBits: sum - spareBits, hashes: make([]uint64, t.Len())}
	w.hashBits = min(32, 63-distance-w.rankBits, 128-3*sum-w.rankBits-distance)
	w.rankShift = w.hashBits + sum
	w.distanceShift = w.rankShift + w.rankBits + sum
	for v, name := range t.Names {
		h := fnv.New64a()
		h.Write([]byte(name))
		w.hashes[v] = mix(h.Sum64())
	}
	return w
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// hash returns the last part of the weight of the edge from u to v.
func (w *weights) hash(u, v int32) int64 {
	return int64(mix(3*w.hashes[u]+w.hashes[v]) >> (64 - w.hashBits))
}

func (a *Arborescence) key(e Edge, v int32) int64 {
	return (int64(e.Distance)<<a.rankBits|int64(a.Rank[e.Source]))<<a.hashBits | a.hash(e.Source, v)
}

func (w *weights) cost(key int64) exact.Int128 {
	hash, rank, distance := key&(1<<w.hashBits-1), key>>w.hashBits&(1<<w.rankBits-1), key>>(w.hashBits+w.rankBits)
	return exact.Shifted(distance, w.distanceShift).Add(exact.Shifted(rank, w.rankShift)).Add(exact.Shifted(hash, 0))
}

// distancePart rounds to the nearest, since the lower parts of a sum may be negative.
func (w *weights) distancePart(cost exact.Int128) int64 {
	return (cost.Floor(w.distanceShift-1) + 1) >> 1
}

func (a *Arborescence) tie(e Edge, v, level int32) int64 {
	return a.cost(a.key(e, v)).Add(a.value[level]).Sub(a.potential[v]).Floor(a.rankShift)
}

func (a *Arborescence) solve(into [][]Edge) (*duals, error) {
	if a.Rank == nil {
		a.rankTypes()
	}
	n, starts := len(into), make([]int32, len(into)+1)
	for v, edges := range into {
		starts[v+1] = starts[v] + int32(len(edges))
	}
	arcs := bulk.Reserve[graph.Arc[uint64]](int(starts[n]))
	for v, edges := range into {
		for _, e := range edges {
			arcs = append(arcs, graph.Arc[uint64]{Key: uint64(a.key(e, int32(v))), Source: e.Source})
		}
	}
	scale := &exact.Scale[exact.Int128]{Arith: exact.Wide, Cost: a.cost}
	problem := &graph.Problem{Context: a.Run.Context, Threads: a.Run.Threads, Vertices: n}
	h, err := tuned.Sparse(problem, &graph.Lists[uint64]{Arcs: arcs, First: starts[:n], End: starts[1:]}, scale)
	if err != nil {
		return nil, err
	}
	a.Parents, a.Optimum = h.Expand(&scale.Arith), 0
	for v, edges := range into {
		if i := slices.IndexFunc(edges, func(e Edge) bool { return e.Source == a.Parents[v] }); i >= 0 {
			a.Optimum += int64(edges[i].Distance)
		}
	}
	// Cycles follow their members, so counting back from the last goes from the outside in.
	sums, last := h.Dual, len(h.Up)-1
	a.value = make([]exact.Int128, len(h.Up)-n)
	potential, value := make([]int64, n), make([]int64, len(a.value))
	for node := last; node >= 0; node-- {
		if up := h.Up[node]; up != graph.None {
			sums[node] = sums[node].Add(sums[up])
		}
		if node >= n {
			a.value[last-node], value[last-node] = sums[node], a.distancePart(sums[node])
		} else {
			potential[node] = a.distancePart(sums[node])
		}
	}
	a.potential = sums[:n]
	return nestedDuals(h.Up, value, potential), nil
}
