package repair

import "github.com/arbor/arbor/internal/graph"

// maxWalk is how many unsettled vertices a walk passes on each side before it
// leaves the path to the link-cut tree.
const maxWalk = 16

// unsettledAbove returns x, or its nearest ancestor that is not settled.
func (m *Method[C]) unsettledAbove(x int32) int32 {
	vertices := m.vertices
	for vertices[x].skip != 0 {
		next := vertices[x].skip - 1
		if further := vertices[next].skip; further != 0 {
			vertices[x].skip, next = further, further-1
		}
		x = next
	}
	return x
}

// higher returns the vertex whose tree edge has the greater level, and of equals the goal.
func (m *Method[C]) higher(a, b int32) int32 {
	if a == graph.None || b == graph.None {
		return max(a, b)
	}
	if levelA, levelB := m.vertices[a].level, m.vertices[b].level; m.Less(levelA, levelB) || b == m.goal && !m.Less(levelB, levelA) {
		return b
	}
	return a
}

// highestOnPath returns the highest of the unsettled vertices whose tree edges
// lie between x and y, or graph.None.
func (m *Method[C]) highestOnPath(x, y int32) int32 {
	ends := [2]int32{m.unsettledAbove(x), m.unsettledAbove(y)}
	if ends[0] == ends[1] {
		return graph.None
	}
	if m.walks += 2; m.walks == 0 {
		for i := range m.vertices {
			m.vertices[i].mark = 0
		}
		m.walks = 2
	}
	// Both ends climb in turns until one meets the other's trail. highest[side][i]
	// is the highest of the first i vertices on a side.
	var highest [2][maxWalk + 1]int32
	highest[0][0], highest[1][0] = graph.None, graph.None
	at := ends
	for step := range uint32(maxWalk) {
		for side := range uint32(2) {
			if at[side] == graph.None {
				continue
			}
			v := &m.vertices[at[side]]
			if v.mark == m.walks+1-side {
				m.work += 2 * workPerWalkStep * int(step+1)
				return m.higher(highest[side][step], highest[1-side][v.markStep])
			}
			v.mark, v.markStep = m.walks+side, step
			if at[side] == origin {
				at[side] = graph.None
				continue
			}
			highest[side][step+1] = m.higher(highest[side][step], at[side])
			at[side] = m.unsettledAbove(v.parent)
		}
	}
	m.work += 2 * workPerWalkStep * maxWalk
	return m.askPaths(ends[0], ends[1])
}

// askPaths is highestOnPath by the link-cut tree. That learns of a settled
// vertex or a lowered level only when it would otherwise give a wrong answer.
func (m *Method[C]) askPaths(x, y int32) int32 {
	if !m.favoured {
		m.favoured = true
		m.paths.Favour(m.goal, m.vertices[m.goal].level)
	}
	for {
		a := m.paths.Greatest(x, y)
		switch known, v := m.paths.Value(a), &m.vertices[a]; {
		case !m.Less(m.masked, known):
			return graph.None
		case v.skip != 0:
			m.paths.Set(a, m.masked)
			m.hiddenInPaths = append(m.hiddenInPaths, a)
		case m.Less(v.level, known):
			m.paths.Set(a, v.level)
		default:
			return a
		}
	}
}
