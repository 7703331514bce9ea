package repair

// entry is an edge, or one known step, that waits in a search.
type entry[C any] struct {
	// key is the distance of vertex through the step. If vertex is graph.None or
	// has been settled since, it is only a lower bound for the edge's steps.
	key, reach           C
	from, source, vertex int32
}

// queue is a binary heap of entries, by key and then by from.
type queue[C any] []entry[C]

func (m *Method[C]) precedes(a, b *entry[C]) bool {
	return m.Less(a.key, b.key) || a.from < b.from && !m.Less(b.key, a.key)
}

func (m *Method[C]) push(e entry[C]) {
	m.queue = append(m.queue, e)
	m.lift(len(m.queue)-1, &e)
}

// lift puts e at or above the vacancy hole.
func (m *Method[C]) lift(hole int, e *entry[C]) {
	q := m.queue
	for ; hole > 0 && m.precedes(e, &q[(hole-1)/2]); hole = (hole - 1) / 2 {
		q[hole] = q[(hole-1)/2]
	}
	q[hole] = *e
}

func (m *Method[C]) pop() entry[C] {
	q := m.queue
	first, last := q[0], q[len(q)-1]
	q = q[:len(q)-1]
	if m.queue = q; len(q) == 0 {
		return first
	}
	hole := 0
	for child := 1; child < len(q); child = 2*hole + 1 {
		if child+1 < len(q) && m.precedes(&q[child+1], &q[child]) {
			child++
		}
		q[hole], hole = q[child], child
	}
	m.lift(hole, &last)
	return first
}
