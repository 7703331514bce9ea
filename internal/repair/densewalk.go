package repair

import (
	"slices"

	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/graph"
)

// denseWalk lists all steps from a vertex in two passes over the tree. Where
// the vertex has many edges, that beats looking at the path of each.
type denseWalk[C any] struct {
	// order lists the places with parents before children, or is empty if the tree has changed.
	order []int32
	// up is a copy of the parents.
	up []int32
	// across is, for each tree edge, the least reach of an edge whose path holds it.
	across []C
	// nearest is the least distance queued for each vertex, or empty before a search's first walk.
	nearest []C
	// offered is the best edge from each source so far, or empty before a search needs it.
	offered   []offered[C]
	ancestors []int32
	flags     []bool
}

func (m *Method[C]) isDense(offers int) bool {
	const minOffers, verticesPerOffer = 8, 64
	return offers >= minOffers+len(m.vertices)/verticesPerOffer
}

func (m *Method[C]) forgetDistances() { m.nearest, m.offered = m.nearest[:0], m.offered[:0] }

// offered is an edge from a known source.
type offered[C any] struct {
	reach  C
	target int32
}

// newOffers appends the arcs into b that may have a shorter step than any so far.
// Two edges from one source have the same steps left if their targets have the
// same unsettled vertex above, and on a dense graph that rules out nearly all.
func (m *Method[C]) newOffers(offers []offer[C], arcs []edgeset.Arc, b int32, base C) []offer[C] {
	if len(m.offered) == 0 {
		m.offered = resized(m.offered, len(m.vertices), offered[C]{reach: m.infinite})
	}
	scale, limit, top := m.Scale, m.closing.distance, m.unsettledAbove(b)
	beside := b // a target known to have that top
	for _, a := range arcs {
		if !m.set.Usable(a) {
			continue
		}
		cost := scale.PlainCost(a.Key)
		if !scale.Plain {
			cost = scale.Cost(a.Key)
		}
		reach, source := scale.Add(base, cost), place(a.Source)
		if !scale.Less(reach, limit) {
			continue
		}
		earlier := &m.offered[source]
		if !scale.Less(reach, earlier.reach) {
			if earlier.target == beside {
				continue
			}
			if m.unsettledAbove(earlier.target) == top {
				if beside == b {
					beside = earlier.target
				}
				earlier.target = beside
				continue
			}
		}
		if *earlier = (offered[C]{reach, beside}); m.unsettledAbove(source) != top {
			offers = append(offers, offer[C]{reach, source})
		}
	}
	return offers
}

func resized[T any](s []T, n int, value T) []T {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = value
	}
	return s
}

func (m *Method[C]) sortTree() {
	n := len(m.vertices)
	listed := resized(m.flags, n, false)
	m.up, m.order, listed[origin] = resized(m.up, n, origin), append(m.order, origin), true
	for start := range int32(n) {
		first := len(m.order)
		for x := start; !listed[x]; x = m.up[x] {
			m.order, m.up[x], listed[x] = append(m.order, x), m.vertices[x].parent, true
		}
		slices.Reverse(m.order[first:])
	}
	m.flags = listed
	m.work += workPerDense * n
}

// walkTree queues the steps of all the edges into one settled vertex.
func (m *Method[C]) walkTree(from int32, offers []offer[C]) {
	n := len(m.vertices)
	if len(m.order) == 0 {
		m.sortTree()
	}
	if len(m.nearest) == 0 {
		m.nearest = resized(m.nearest, n, m.infinite)
	}
	m.work += workPerDense * n
	m.findCrossings(m.settled[from].vertex, offers)
	across, nearest, vertices := m.across[:n], m.nearest[:n], m.vertices
	if m.Less(across[m.goal], m.infinite) {
		m.close(visit[C]{m.Sub(across[m.goal], vertices[m.goal].level), m.goal, from, unknown})
	}
	limit := m.closing.distance
	if !m.Less(m.settled[from].distance, limit) && from != 0 {
		return
	}
	for a := 1; a < n; a++ {
		distance := m.Sub(across[a], vertices[a].level)
		if m.Less(distance, nearest[a]) && m.Less(distance, limit) && int32(a) != m.goal {
			nearest[a] = distance
			m.push(entry[C]{key: distance, from: from, source: unknown, vertex: int32(a)})
		}
	}
}

// findCrossings fills across for the edges into b. A tree edge lies on the paths
// from the sources below it, unless b is below it: then on those from all others.
func (m *Method[C]) findCrossings(b int32, offers []offer[C]) {
	n := int32(len(m.vertices))
	across, up := resized(m.across, int(n)+1, m.infinite), m.up
	for _, o := range offers {
		if m.Less(o.reach, across[o.source]) {
			across[o.source] = o.reach
		}
	}
	// The ancestors of b pass nothing up, and so gather just what branches off at each.
	ancestors := m.ancestors[:0]
	for x := b; x != origin; x = m.vertices[x].parent {
		ancestors, up[x] = append(ancestors, x), n
	}
	for _, x := range slices.Backward(m.order[1:]) {
		least := across[up[x]]
		if m.Less(across[x], least) {
			least = across[x]
		}
		across[up[x]] = least
	}
	outside := across[origin]
	for _, x := range slices.Backward(ancestors) {
		branching := across[x]
		across[x], up[x] = outside, m.vertices[x].parent
		if m.Less(branching, outside) {
			outside = branching
		}
	}
	m.across, m.ancestors = across, ancestors
}

// sourceOfStep returns the source of the cheapest edge into b whose path holds t(a).
func (m *Method[C]) sourceOfStep(b, a int32) int32 {
	below := resized(m.flags, len(m.vertices), false)
	for _, x := range m.order[1:] {
		below[x] = x == a || below[m.up[x]]
	}
	m.flags = below
	best := edgeset.NoArc
	for _, arc := range m.set.Into(number(b), &m.arcs) {
		if (best.Source == graph.None || arc.Key < best.Key) && m.set.Usable(arc) && below[place(arc.Source)] != below[b] {
			best = arc
		}
	}
	if best.Source == graph.None || below[b] && !m.Less(m.Cost(best.Key), m.rootCost) {
		return origin
	}
	return place(best.Source)
}
