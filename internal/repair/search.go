package repair

import (
	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/graph"
)

// search is Dijkstra's algorithm over steps, from the goal back to the goal.
//
// An edge has a step to every vertex on its path. They are listed lazily: the
// queue holds one entry for the edge, keyed by the shortest of its steps that
// leads to a vertex not yet settled.
type search[C any] struct {
	goal int32
	// settled lists the vertices reached, the goal first.
	settled []visit[C]
	// closing is the best way back to the goal so far.
	closing visit[C]
	queue   queue[C]
	// hiddenInPaths lists the settled vertices that have been masked.
	hiddenInPaths []int32
	walks         uint32
	// favoured says that the link-cut tree knows the goal.
	favoured bool
	arcs     []edgeset.Arc
	offers   []offer[C]
}

// visit is the last step of a shortest way to a vertex.
type visit[C any] struct {
	distance C
	vertex   int32
	// from is the position in settled of the vertex that the step leaves, or graph.None.
	from int32
	// source is where that vertex's new edge comes from, or unknown.
	source int32
}

const unknown = -1

// offer is an edge into a settled vertex b. reach is b's distance plus the
// edge's level, and a step's end lies at reach less the level of its tree edge.
type offer[C any] struct {
	reach  C
	source int32
}

// admit repairs the forest after the edge a into x has been added.
func (m *Method[C]) admit(x int32, a edgeset.Arc) {
	var zero C
	level := m.Sub(m.Cost(a.Key), m.vertices[x].potential)
	if !m.Less(level, zero) || !m.withinBudget() {
		return
	}
	// Only a cycle of negative length is an improvement.
	m.begin(x, zero)
	m.follow(0, offer[C]{level, place(a.Source)})
	m.run()
}

// replace repairs the forest after x's tree edge has been removed.
func (m *Method[C]) replace(x int32) {
	m.begin(x, m.infinite)
	m.scan(0)
	m.run()
}

func (m *Method[C]) begin(goal int32, limit C) {
	m.goal = goal
	m.queue.reset()
	m.settled = append(m.settled[:0], visit[C]{vertex: goal, from: graph.None})
	m.closing = visit[C]{distance: limit, vertex: goal, from: graph.None}
	m.favoured = false
}

func (m *Method[C]) run() {
	for m.withinBudget() {
		switch next, ok := m.pop(); {
		case !ok || !m.Less(next.key, m.closing.distance):
			m.finish()
			return
		case next.source == unknown:
			if m.vertices[next.vertex].skip == 0 {
				m.settle(visit[C]{next.key, next.vertex, next.from, unknown})
			}
		case next.vertex != graph.None && m.vertices[next.vertex].skip == 0:
			m.settle(visit[C]{next.key, next.vertex, next.from, next.source})
			fallthrough
		default:
			m.follow(next.from, offer[C]{next.reach, next.source})
		}
	}
	m.finish()
}

func (m *Method[C]) settle(v visit[C]) {
	x := &m.vertices[v.vertex]
	x.skip = x.parent + 1
	m.settled = append(m.settled, v)
	m.work += workPerSettled
	m.scan(int32(len(m.settled) - 1))
}

// scan queues the edges into a vertex that has just been settled.
func (m *Method[C]) scan(from int32) {
	b := m.settled[from].vertex
	if m.set.States[number(b)] == edgeset.Root {
		return
	}
	distance, top := m.settled[from].distance, m.unsettledAbove(b)
	base, limit := m.Sub(distance, m.vertices[b].potential), m.closing.distance
	arcs, offers := m.set.Into(number(b), &m.arcs), m.offers[:0]
	m.work += workPerArc * len(arcs)
	// No step is shorter than its edge's reach, since no level is positive. And
	// an edge has no step left if its ends have the same unsettled vertex above.
	if m.isDense(len(arcs)) {
		offers = m.newOffers(offers, arcs, b, base)
	} else {
		for _, a := range arcs {
			if !m.set.Usable(a) {
				continue
			}
			if reach := m.Add(base, m.Cost(a.Key)); m.Less(reach, limit) && m.unsettledAbove(place(a.Source)) != top {
				offers = append(offers, offer[C]{reach, place(a.Source)})
			}
		}
	}
	if reach := m.Add(base, m.rootCost); m.Less(reach, limit) && top != origin {
		offers = append(offers, offer[C]{reach, origin})
	}
	if m.offers = offers; m.isDense(len(offers)) {
		m.walkTree(from, offers)
		return
	}
	for _, o := range offers {
		if m.Less(distance, o.reach) {
			// The search may well end before this edge's path needs looking at.
			m.push(entry[C]{key: o.reach, reach: o.reach, from: from, source: o.source, vertex: graph.None})
		} else {
			m.follow(from, o)
		}
	}
}

// follow queues the shortest step that an edge has left.
func (m *Method[C]) follow(from int32, o offer[C]) {
	a := m.highestOnPath(o.source, m.settled[from].vertex)
	if a == graph.None {
		return
	}
	distance := m.Sub(o.reach, m.vertices[a].level)
	if a == m.goal {
		m.close(visit[C]{distance, a, from, o.source})
	} else if m.Less(distance, m.closing.distance) {
		m.push(entry[C]{key: distance, reach: o.reach, from: from, source: o.source, vertex: a})
	}
}

// close notes a step to the goal. Among equals, here as in the queue, the step from
// the vertex settled first wins. Otherwise the cycle could have a shortcut, and
// its exchanges would not leave a tree.
func (m *Method[C]) close(v visit[C]) {
	if m.Less(v.distance, m.closing.distance) || !m.Less(m.closing.distance, v.distance) && v.from < m.closing.from {
		m.closing = v
	}
}
