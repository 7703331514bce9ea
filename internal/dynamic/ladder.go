package dynamic

import (
	"slices"

	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/repair"
)

// keyBound lies beyond all keys of a Ladder, on either side.
const keyBound = 1 << 61

// Ladder gives weights of any type the int64 keys that the solvers sort by. Zero
// has the key 0, and a new weight takes a key between those of its neighbours.
type Ladder[W any] struct {
	compare func(a, b W) int
	// keys is in rising order.
	keys    []int64
	weights map[int64]*W
	// step is the distance between the keys when they were spread, and spreadAt the count at which they will be again.
	step     int64
	spreadAt int
	solver   *Solver
}

// NewLadder takes the first weights, which it reorders.
func NewLadder[W any](zero W, weights []W, compare func(a, b W) int) *Ladder[W] {
	weights = append(weights, zero)
	slices.SortFunc(weights, compare)
	weights = slices.CompactFunc(weights, func(a, b W) bool { return compare(a, b) == 0 })
	rungs := make([]*W, len(weights))
	for i, w := range weights {
		rungs[i] = &w
	}
	l := &Ladder[W]{compare: compare}
	zeroAt, _ := slices.BinarySearchFunc(weights, zero, compare)
	l.spread(rungs, zeroAt, len(weights))
	return l
}

func (l *Ladder[W]) spread(rungs []*W, zeroAt, work int) {
	const slack = 64
	l.spreadAt = len(rungs) + work + slack
	l.step, l.keys, l.weights = keyBound/int64(l.spreadAt+1), make([]int64, len(rungs)), make(map[int64]*W, len(rungs))
	for i, w := range rungs {
		l.keys[i] = int64(i-zeroAt) * l.step
		l.weights[l.keys[i]] = w
	}
}

// Weight undoes Key.
func (l *Ladder[W]) Weight(key int64) W { return *l.weights[key] }

// Key returns a weight's key. It may give all other weights new ones, in the solver too.
func (l *Ladder[W]) Key(w W) int64 {
	at, found := slices.BinarySearchFunc(l.keys, w, func(key int64, w W) int { return l.compare(*l.weights[key], w) })
	if found {
		return l.keys[at]
	}
	var key int64
	switch at {
	case 0:
		key = l.keys[0] - l.step
	case len(l.keys):
		key = l.keys[at-1] + l.step
	default:
		key = l.keys[at-1] + (l.keys[at]-l.keys[at-1])/2
	}
	if l.weights[key] != nil || len(l.keys) >= l.spreadAt {
		l.renew()
		return l.Key(w)
	}
	l.keys, l.weights[key] = slices.Insert(l.keys, at, key), &w
	return key
}

// renew forgets the weights that no edge has any more, and spreads the rest evenly.
func (l *Ladder[W]) renew() {
	renamed := map[int64]int64{0: 0}
	l.solver.visitKeys(func(key *int64) { renamed[*key] = 0 })
	old := slices.DeleteFunc(l.keys, func(key int64) bool {
		_, used := renamed[key]
		return !used
	})
	rungs := make([]*W, len(old))
	for i, key := range old {
		rungs[i] = l.weights[key]
	}
	listed, _ := l.solver.Set.Size()
	l.spread(rungs, slices.Index(old, 0), listed+l.solver.Set.Len())
	for i, key := range old {
		renamed[key] = l.keys[i]
	}
	l.solver.visitKeys(func(key *int64) { *key = renamed[*key] })
}

// visitKeys reaches every key between two Updates. The local repair keeps costs, and no keys.
func (s *Solver) visitKeys(visit func(*int64)) {
	s.Set.VisitKeys(visit)
	for v := range s.Forest.Arcs {
		visit(&s.Forest.Arcs[v].Key)
	}
}

// Solve is New for a set whose keys are the ladder's. It repairs locally.
func (l *Ladder[W]) Solve(p *graph.Problem, set *edgeset.Set, ar exact.Arith[exact.Ranked[W]]) (*Solver, error) {
	// Any rank outweighs all weights, so the width is arbitrary.
	const bits = 16
	set.Weights.Include(-keyBound)
	set.Weights.Include(keyBound)
	l.solver = &Solver{Set: set, problem: *p, anyWeights: true}
	scale := &exact.Scale[exact.Ranked[W]]{Arith: ar, Cost: func(key int64) exact.Ranked[W] { return exact.Ranked[W]{Weight: l.weights[key]} }}
	l.solver.method = repair.New(set, &l.solver.Forest, scale, bits, p.Branching)
	return l.solver, l.solver.start()
}
