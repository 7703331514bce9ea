// Package repair keeps a forest optimal by local exchanges, as weighted matroid
// intersection does. docs/updates.md has the proof that it is exact.
//
// An origin stands above the graph, with an edge to every vertex, so that the
// forest is one tree. Each vertex v has a tree edge t(v) and a potential p(v).
// The level of an edge e into v is c(e) = cost(e) − p(v). The invariant is
//
//	c(t(a)) ≤ c(e) for every edge e and every t(a) on the tree path between its ends,
//	c(t(a)) ≤ 0.
//
// The first line says that the tree, directions aside, is a minimum spanning
// tree under c, which makes it optimal. The second lets most edges pass unseen.
//
// An edge e into b whose path holds t(a) is a step from b to a, of length
// c(e) − c(t(a)): b may take e if a gives up its edge. A repair is a shortest
// cycle of steps through one vertex, the goal.
package repair

import (
	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/linkcut"
)

// Headroom is how many bits a cost type needs beyond those of a static solve:
// for the origin's edges, for potentials that drift, and for sums of both.
const Headroom = 8

// origin is the place of the origin. Within this package a vertex goes by its place.
const origin = 0

func place(v int32) int32  { return v + 1 }
func number(x int32) int32 { return x - 1 }

type vertex[C any] struct {
	// level is c(t(v)).
	potential, level C
	parent           int32
	// skip, while a search has the vertex settled, is one more than the place of an ancestor.
	skip int32
	// mark and markStep say when a walk last came by, and how far it had come.
	mark, markStep uint32
}

// Method repairs a forest.
type Method[C any] struct {
	*exact.Scale[C]
	set       *edgeset.Set
	forest    *edgeset.Forest
	branching bool
	// rootCost is that of an edge from the origin: more than any forest, or for a branching nothing.
	rootCost C
	// Potentials stay between the two limits, or the method has drifted and must solve afresh.
	lowest, highest C
	drifted         bool
	// infinite exceeds every distance, and masked lies below every level.
	infinite, masked C

	vertices []vertex[C]
	// paths holds a level for each vertex that may be out of date, but never too low.
	paths linkcut.Forest[C]
	// doomed marks the vertices whose tree edges have left the graph.
	doomed map[int32]bool
	// work counts the effort of the current edits, in units of about a nanosecond.
	work, budget int

	search[C]
	denseWalk[C]
}

// New returns a method that must first Solve. bits is what a static solve could
// need for any weights and size to come, and C has Headroom more.
func New[C any](set *edgeset.Set, forest *edgeset.Forest, scale *exact.Scale[C], bits int, branching bool) *Method[C] {
	m := &Method[C]{Scale: scale, set: set, forest: forest, branching: branching, doomed: map[int32]bool{}}
	var zero C
	if !branching {
		m.rootCost = m.Power(bits - 1)
	}
	m.highest, m.infinite = m.Power(bits+2), m.Power(bits+Headroom-3)
	m.lowest, m.masked = m.Sub(zero, m.highest), m.Sub(zero, m.infinite)
	return m
}

// treeCost returns the cost of x's tree edge.
func (m *Method[C]) treeCost(x int32) (cost C) {
	if a := m.forest.Arcs[number(x)]; a.Source != graph.None {
		return m.Cost(a.Key)
	}
	if m.set.States[number(x)] == edgeset.Root {
		return cost
	}
	return m.rootCost
}

// Update repairs the forest after the edits in the set's log. It reports false
// if a fresh solve has become the cheaper way, and then needs one.
func (m *Method[C]) Update() bool {
	log := m.set.Log
	m.work, m.budget, m.paths.Steps = len(log)*workPerEdit, m.freshWork(), 0
	defer clear(m.doomed)
	// The tree keeps a removed edge until it is its turn, so that every repair starts from the invariant.
	var orphans []int32
	vertexRemoved := false
	for _, edit := range log {
		switch v := edit.Vertex; edit.Action {
		case edgeset.AddedVertex:
			m.isolate(place(v))
		case edgeset.RemovedVertex:
			vertexRemoved = true
		case edgeset.RemovedEdge:
			if m.forest.Arcs[v].Is(edit.Arc) {
				m.doomed[place(v)], orphans = true, append(orphans, place(v))
			}
		case edgeset.AddedEdge:
		}
	}
	for x := int32(1); vertexRemoved && int(x) < len(m.vertices); x++ {
		if parent := m.vertices[x].parent; parent != origin && m.set.States[number(parent)] == edgeset.Removed {
			m.doomed[x], orphans = true, append(orphans, x)
		}
	}
	// Additions go first: they may spare a removal from cutting the graph in two.
	for _, edit := range log {
		if edit.Action == edgeset.AddedEdge && m.withinBudget() {
			m.set.Reveal(edit.Vertex, func(a edgeset.Arc) { m.admit(place(edit.Vertex), a) })
		}
	}
	for _, x := range orphans {
		if m.withinBudget() && m.doomed[x] {
			m.replace(x)
		}
	}
	if !m.withinBudget() {
		return false
	}
	for _, edit := range log {
		if edit.Action == edgeset.RemovedVertex {
			m.isolate(place(edit.Vertex))
		}
	}
	return true
}

// isolate makes x a childless root that no edge touches.
func (m *Method[C]) isolate(x int32) {
	var zero C
	if int(x) == len(m.vertices) {
		m.vertices = append(m.vertices, vertex[C]{})
		m.paths.Add(origin, zero)
	}
	m.vertices[x] = vertex[C]{parent: origin, potential: m.rootCost}
	m.forest.Set(number(x), edgeset.NoArc)
	m.paths.Cut(x)
	m.paths.Link(x, origin, zero)
	m.order = m.order[:0]
}

// The costs of the steps of a repair, and of a fresh solve. They are counted,
// not timed, so that equal edits give equal forests.
const (
	workPerEdit     = 30
	workPerSettled  = 140
	workPerArc      = 5
	workPerWalkStep = 6
	workPerRotation = 60
	workPerDense    = 3

	freshPerVertex = 170
	freshPerArc    = 5
	freshPerCell   = 3
	// minBudget keeps small graphs, on which nothing takes long, to local repairs.
	minBudget = 100_000
)

// freshWork is the budget of a series of edits. Spending less on trying than
// the alternative costs keeps the total within a small factor of the better choice.
func (m *Method[C]) freshWork() int {
	listed, cells := m.set.Size()
	return max(minBudget, (freshPerVertex*m.set.Len()+freshPerArc*listed+freshPerCell*cells)*2/3)
}

func (m *Method[C]) withinBudget() bool {
	return m.work+workPerRotation*m.paths.Steps <= m.budget && !m.drifted
}
