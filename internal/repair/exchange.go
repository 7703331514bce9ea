package repair

import (
	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/graph"
)

// finish ends a search: it moves the potentials, and makes the exchanges on the
// cycle if there is one. After a search that ran out of budget, the fresh solve
// that must follow sets everything right.
func (m *Method[C]) finish() {
	m.forgetDistances()
	if !m.withinBudget() {
		m.hiddenInPaths = m.hiddenInPaths[:0]
		return
	}
	var cycle []visit[C]
	for step := m.closing; step.from != graph.None; step = m.settled[step.from] {
		if step.source == unknown {
			step.source = m.sourceOfStep(m.settled[step.from].vertex, step.vertex)
		}
		cycle = append(cycle, step)
	}
	for i, v := range m.settled {
		x := &m.vertices[v.vertex]
		x.skip = 0
		if rise := m.Sub(m.closing.distance, v.distance); i == 0 || m.Less(v.distance, m.closing.distance) {
			x.potential, x.level = m.Add(x.potential, rise), m.Sub(x.level, rise)
			m.drifted = m.drifted || m.Less(m.highest, x.potential) || m.Less(x.potential, m.lowest)
		}
	}
	for _, x := range m.hiddenInPaths {
		m.paths.Set(x, m.vertices[x].level)
	}
	m.hiddenInPaths = m.hiddenInPaths[:0]
	m.exchange(cycle)
}

// exchange gives each vertex on the cycle the edge of the step that leaves it.
// Only all of them together leave a tree, so it cuts all before it links any.
func (m *Method[C]) exchange(cycle []visit[C]) {
	for _, step := range cycle {
		m.paths.Cut(m.settled[step.from].vertex)
	}
	for _, step := range cycle {
		x, arc := m.settled[step.from].vertex, edgeset.NoArc
		if step.source != origin {
			arc = m.set.Best(number(step.source), number(x))
		}
		m.forest.Set(number(x), arc)
		v := &m.vertices[x]
		v.parent, v.level = step.source, m.Sub(m.treeCost(x), v.potential)
		m.paths.Link(x, v.parent, v.level)
		delete(m.doomed, x)
		m.order = m.order[:0]
	}
}
