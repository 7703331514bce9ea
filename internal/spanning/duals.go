package spanning

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/hierarchy"
)

// duals are nested sets of types, with the distance that they require of each edge:
//
//	required(u → v) = potential[v] − value[level(u, v)]
//
// where level is the innermost set that holds both ends. Sets are numbered from
// the outside in, and an inner one has no smaller a value.
type duals struct {
	// order lists the types so that every set is a run, and position is its inverse.
	order, position []int32
	potential       []int64
	value           []int64
	// least[k][i] is the outermost level across the 2^k gaps from the one after order[i].
	least [][]int32
}

// innermost is the level of a type with itself, and infinite its value.
const (
	innermost = math.MaxInt32
	infinite  = math.MaxInt64 / 4
)

// newDuals takes the level between each two neighbours of order.
func newDuals(order, gaps []int32, value, potential []int64) *duals {
	d := &duals{order: order, position: make([]int32, len(order)), potential: potential, value: value, least: [][]int32{gaps}}
	for i, v := range order {
		d.position[v] = int32(i)
	}
	for width := 1; 2*width <= len(gaps); width *= 2 {
		below := d.least[len(d.least)-1]
		above := make([]int32, len(below)-width)
		for i := range above {
			above[i] = min(below[i], below[i+width])
		}
		d.least = append(d.least, above)
	}
	return d
}

// levelBetween returns the level of the types at two positions, a ≤ b.
func (d *duals) levelBetween(a, b int32) int32 {
	if a == b {
		return innermost
	}
	k := bits.Len32(uint32(b-a)) - 1
	return min(d.least[k][a], d.least[k][b-1<<k])
}

func (d *duals) valueOf(level int32) int64 {
	if level == innermost {
		return infinite
	}
	return d.value[level]
}

func (d *duals) level(u, v int32) int32 {
	a, b := d.position[u], d.position[v]
	return d.levelBetween(min(a, b), max(a, b))
}

func (d *duals) slack(e Edge, v int32) int64 {
	return int64(e.Distance) - d.potential[v] + d.value[d.level(e.Source, v)]
}

func (d *duals) sorted(types []int32) []int32 {
	return slices.SortedFunc(slices.Values(types), func(a, b int32) int { return cmp.Compare(d.position[a], d.position[b]) })
}

// Proof is duals in the form in which they are kept. It may leave types out.
type Proof struct {
	Order []int32
	// Potentials has one for each of Order, and Shared the value between it and the next.
	Potentials, Shared []int64
}

func (d *duals) proof() Proof {
	p := Proof{Order: d.order, Potentials: make([]int64, len(d.order)), Shared: make([]int64, len(d.order))}
	for i, v := range d.order {
		if p.Potentials[i] = d.potential[v]; i < len(d.least[0]) {
			p.Shared[i] = d.value[d.least[0][i]]
		}
	}
	return p
}

// rise returns, for each type v in old's order, a bound on how much more d
// requires than old did of any edge into v from another of them.
//
// Among the members u of an old set S around v, the least new value of a set
// around u and v is that of the smallest new set around all of S.
func (d *duals) rise(old Proof) []int64 {
	// The old sets form a tree over the positions: node n+i is the set that first spans gap i.
	n := len(old.Order)
	type node struct{ up, first, last int32 }
	nodes, gain := make([]node, 2*n), make([]int64, 2*n)
	var closed, open []int32
	var leftChild []int32
	for i, v := range old.Order {
		current := int32(i)
		nodes[i] = node{-1, d.position[v], d.position[v]}
		for len(open) > 0 && (i == n-1 || old.Shared[open[len(open)-1]] >= old.Shared[i]) {
			gap, left := open[len(open)-1], leftChild[len(open)-1]
			open, leftChild = open[:len(open)-1], leftChild[:len(open)-1]
			set := int32(n) + gap
			nodes[set] = node{-1, min(nodes[left].first, nodes[current].first), max(nodes[left].last, nodes[current].last)}
			nodes[left].up, nodes[current].up = set, set
			gain[set] = old.Shared[gap] - d.value[d.levelBetween(nodes[set].first, nodes[set].last)]
			closed, current = append(closed, set), set
		}
		open, leftChild = append(open, int32(i)), append(leftChild, current)
	}
	for _, set := range slices.Backward(closed) {
		if up := nodes[set].up; up >= 0 {
			gain[set] = max(gain[set], gain[up])
		}
	}
	for i, v := range old.Order {
		if up := nodes[i].up; up >= 0 {
			gain[i] = gain[up] + d.potential[v] - old.Potentials[i]
		}
	}
	return gain[:n]
}

// nestedDuals takes the sets as a hierarchy does: up leads from each type, and
// then from each set, to a later set. The last holds all.
func nestedDuals(up []int32, value, potential []int64) *duals {
	n := len(potential)
	start, size := hierarchy.Duals{Vertices: n, Up: up}.Layout()
	order, gaps := make([]int32, n), make([]int32, n-1)
	for node, set := range up {
		if node < n {
			order[start[node]] = int32(node)
		}
		if end := start[node] + size[node]; set != graph.None && end < start[set]+size[set] {
			gaps[end-1] = int32(len(up)-1) - set
		}
	}
	return newDuals(order, gaps, value, potential)
}
