package general

import "slices"

// solver is Tarjan's algorithm. Each node keeps its vertices in a skew heap, keyed by their next arc.
type solver[C any] struct {
	*Graph[C]
	nesting
	// forced holds the only arc that each vertex may take, or none.
	forced []int32
	banned []bool
	items  []item[C]
	nodes  []node[C]
	// tree holds the arc of each vertex, and total its cost.
	tree  []int32
	total Cost[C]
}

// item is a vertex in a heap.
type item[C any] struct {
	arc, left, right int32
	// owed is yet to be taken off the keys of the items below, if owing.
	key, owed Cost[C]
	owing     bool
}

type node[C any] struct {
	// top is a node around this one, or itself. walk is the one that reached it.
	heap, top, walk, chosen int32
	// dual is the key of the chosen arc.
	dual Cost[C]
	// For an order alone: the child that holds the worst chosen arc, and that arc.
	worstChild, worstArc int32
}

func newSolver[C any](g *Graph[C]) *solver[C] {
	return &solver[C]{Graph: g, forced: slices.Repeat([]int32{none}, int(g.n)), banned: make([]bool, len(g.arcs)), items: make([]item[C], g.n)}
}

func (s *solver[C]) reduce(v int32, by Cost[C]) {
	if v == none {
		return
	}
	it := &s.items[v]
	if it.key = s.sub(it.key, by); it.owing {
		by = s.add(it.owed, by)
	}
	it.owed, it.owing = by, true
}

func (s *solver[C]) settle(v int32) {
	if it := &s.items[v]; it.owing {
		s.reduce(it.left, it.owed)
		s.reduce(it.right, it.owed)
		it.owing = false
	}
}

func (s *solver[C]) meld(a, b int32) (top int32) {
	place := &top
	for a != none && b != none {
		if s.compare(s.items[b].key, s.items[a].key) < 0 {
			a, b = b, a
		}
		s.settle(a)
		it := &s.items[a]
		*place, place, a, it.right = a, &it.left, it.right, it.left
	}
	*place = max(a, b)
	return top
}

func (s *solver[C]) find(v int32) int32 {
	for s.nodes[v].top != v {
		s.nodes[v].top = s.nodes[s.nodes[v].top].top
		v = s.nodes[v].top
	}
	return v
}

// usable returns the first arc into v, from arc on, that is allowed and not from within the node.
func (s *solver[C]) usable(v, arc, within int32) int32 {
	end := s.starts[v+1]
	if forced := s.forced[v]; forced != none {
		arc, end = max(arc, forced), forced+1
	}
	for ; arc < end; arc++ {
		if !s.banned[arc] && !s.comesFrom(arc, within) {
			return arc
		}
	}
	return none
}

func (s *solver[C]) comesFrom(arc, node int32) bool {
	source := s.arcs[arc].Source
	return source != s.n && s.find(source) == node
}

// choose gives a node its cheapest entering arc, and reports whether it has one.
func (s *solver[C]) choose(id int32) bool {
	nd := &s.nodes[id]
	for nd.heap != none && s.comesFrom(s.items[nd.heap].arc, id) {
		v := nd.heap
		s.settle(v)
		it := s.items[v]
		nd.heap = s.meld(it.left, it.right)
		if next := s.usable(v, it.arc+1, id); next != none {
			key := s.arcs[next].Cost
			if s.Add != nil {
				key = s.add(it.key, s.sub(key, s.arcs[it.arc].Cost))
			}
			s.items[v] = item[C]{arc: next, left: none, right: none, key: key}
			nd.heap = s.meld(nd.heap, v)
		}
	}
	if nd.heap == none {
		return false
	}
	nd.chosen, nd.dual, s.enters[id] = s.items[nd.heap].arc, s.items[nd.heap].key, nd.heap
	if s.Add != nil {
		s.total = s.add(s.total, nd.dual)
		s.reduce(nd.heap, nd.dual)
	} else if s.arcs[nd.chosen].Source == s.n {
		// The root that saves most is the one that frees the tree of its worst arcs.
		root := id
		for root >= s.n {
			root = s.nodes[root].worstChild
		}
		nd.chosen, s.enters[id] = s.starts[root+1]-1, root
	}
	return true
}

func (s *solver[C]) contract(cycle []int32) int32 {
	id := s.addNode()
	merged := node[C]{heap: none, top: id, walk: none, worstArc: none}
	for _, member := range cycle {
		m := &s.nodes[member]
		m.top, s.up[member], merged.heap = id, id, s.meld(merged.heap, m.heap)
		for _, arc := range [...]int32{m.chosen, m.worstArc} {
			if s.Add == nil && arc != none && (merged.worstArc == none || s.compare(s.arcs[arc].Cost, s.arcs[merged.worstArc].Cost) > 0) {
				merged.worstChild, merged.worstArc = member, arc
			}
		}
	}
	s.nodes = append(s.nodes, merged)
	return id
}

// solve reports whether it found a tree before the context ended.
func (s *solver[C]) solve() bool {
	s.reset(int(s.n))
	s.nodes, s.total = s.nodes[:0], Cost[C]{Value: s.Zero}
	for v := range s.n {
		s.nodes = append(s.nodes, node[C]{heap: v, top: v, walk: none, worstArc: none})
	}
	for v := range s.n {
		arc := s.usable(v, s.starts[v], none)
		if arc == none {
			return false
		}
		s.items[v] = item[C]{arc: arc, left: none, right: none, key: s.arcs[arc].Cost}
	}
	var path []int32
	for start := range s.n {
		path = path[:0]
		for id := s.find(start); s.nodes[id].walk == none; {
			if s.nodes[id].walk, path = start, append(path, id); s.ctx.Err() != nil || !s.choose(id) {
				return false
			}
			source := s.arcs[s.nodes[id].chosen].Source
			if source == s.n {
				break
			}
			if id = s.find(source); s.nodes[id].walk == start {
				at := len(path) - 1
				for path[at] != id {
					at--
				}
				id, path = s.contract(path[at:]), path[:at]
			}
		}
	}
	s.tree = make([]int32, s.n)
	s.expand(func(id int32) { s.tree[s.enters[id]] = s.nodes[id].chosen })
	return true
}
