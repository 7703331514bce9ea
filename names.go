package arbor

// Names numbers vertices that have names of any comparable type. The zero value has none.
type Names[V comparable] struct {
	names    []V
	vertices map[V]int
}

// Numbered numbers the ends of edges as they first appear, and returns the edges in the same order, ready to be solved.
func Numbered[V comparable, W any](edges []Edge[V, W]) (*Names[V], []Edge[int, W]) {
	names, numbered := &Names[V]{}, make([]Edge[int, W], len(edges))
	for i, e := range edges {
		numbered[i] = Edge[int, W]{names.Add(e.Source), names.Add(e.Target), e.Weight}
	}
	return names, numbered
}

// Add returns the vertex of a name, which gets the next number if it is new.
func (n *Names[V]) Add(name V) int {
	v, known := n.vertices[name]
	if !known {
		if n.vertices == nil {
			n.vertices = map[V]int{}
		}
		v = len(n.names)
		n.vertices[name], n.names = v, append(n.names, name)
	}
	return v
}

// Len returns the number of vertices.
func (n *Names[V]) Len() int { return len(n.names) }

// Name returns the name of v. It panics if v is not a vertex.
func (n *Names[V]) Name(v int) V { return n.names[v] }

// Vertex returns the vertex of a name, and whether there is one. If not, it is -1, which [Root] refuses.
func (n *Names[V]) Vertex(name V) (int, bool) {
	if v, known := n.vertices[name]; known {
		return v, true
	}
	return -1, false
}
