package repair

// entry is an edge, or one known step, that waits in a search.
type entry[C any] struct {
	// key is the distance of vertex through the step. If vertex is graph.None or
	// has been settled since, it is only a lower bound for the edge's steps.
	key, reach           C
	from, source, vertex int32
}

// queue orders entries by key and then by from. Most steps have length zero, and
// so arrive in order: those wait in a plain line, and only the others in a heap.
type queue[C any] struct {
	heap []entry[C]
	line []entry[C]
	// served counts the entries that have left the line.
	served int
}

func (q *queue[C]) reset() { q.heap, q.line, q.served = q.heap[:0], q.line[:0], 0 }

func (m *Method[C]) precedes(a, b *entry[C]) bool {
	return m.Less(a.key, b.key) || a.from < b.from && !m.Less(b.key, a.key)
}

func (m *Method[C]) push(e entry[C]) {
	q := &m.queue
	if q.served > len(q.line)/2 {
		q.line, q.served = q.line[:copy(q.line, q.line[q.served:])], 0
	}
	isNext := !m.Less(m.settled[len(m.settled)-1].distance, e.key)
	if isNext && (q.served == len(q.line) || !m.precedes(&e, &q.line[len(q.line)-1])) {
		q.line = append(q.line, e)
		return
	}
	q.heap = append(q.heap, e)
	m.lift(len(q.heap)-1, &e)
}

// lift puts e at or above the vacancy hole.
func (m *Method[C]) lift(hole int, e *entry[C]) {
	q := m.queue.heap
	for ; hole > 0 && m.precedes(e, &q[(hole-1)/2]); hole = (hole - 1) / 2 {
		q[hole] = q[(hole-1)/2]
	}
	q[hole] = *e
}

func (m *Method[C]) pop() (next entry[C], ok bool) {
	switch q := &m.queue; {
	case q.served < len(q.line) && (len(q.heap) == 0 || !m.precedes(&q.heap[0], &q.line[q.served])):
		q.served++
		return q.line[q.served-1], true
	case len(q.heap) > 0:
		return m.popHeap(), true
	}
	return next, false
}

func (m *Method[C]) popHeap() entry[C] {
	q := m.queue.heap
	first, last := q[0], q[len(q)-1]
	q = q[:len(q)-1]
	if m.queue.heap = q; len(q) == 0 {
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
