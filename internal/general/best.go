package general

// The trees come in order by the method of Camerini, Fratta and Maffioli (1980).
// A part of all trees is given by arcs that are forced or banned, and its best
// tree is known. One of that tree's arcs is missing from the second best, and
// splits the part in two, of which each again has a known best tree.

import (
	"container/heap"
	"iter"
	"slices"
)

// Tree holds the input position of each vertex's edge, or a negative one for a root.
type Tree struct {
	Indices []int32
	Penalty int
}

// constraint forces or bans an arc, and shares the rest of its list with other parts.
type constraint struct {
	arc    int32
	forced bool
	rest   *constraint
}

type part[C any] struct {
	constraints *constraint
	best        []int32
	// The second best tree lacks the arc split, and has this cost.
	split int32
	cost  Cost[C]
}

type parts[C any] struct {
	*Costs[C]
	list []part[C]
}

func (p *parts[C]) Len() int           { return len(p.list) }
func (p *parts[C]) Less(i, j int) bool { return p.compare(p.list[i].cost, p.list[j].cost) < 0 }
func (p *parts[C]) Swap(i, j int)      { p.list[i], p.list[j] = p.list[j], p.list[i] }
func (p *parts[C]) Push(x any)         { p.list = append(p.list, x.(part[C])) }

func (p *parts[C]) Pop() any {
	last := p.list[len(p.list)-1]
	p.list = p.list[:len(p.list)-1]
	return last
}

// Trees yields those with the least penalty, the cheapest first, until the context ends. An order alone has only the first.
func (g *Graph[C]) Trees() iter.Seq[Tree] {
	return func(yield func(Tree) bool) {
		s, waiting := newSolver(g), &parts[C]{Costs: &g.Costs}
		if !s.solve() || !yield(s.publish()) || g.Add == nil {
			return
		}
		penalty := s.total.Penalty
		s.offer(waiting, nil, s.tree)
		for waiting.Len() > 0 && waiting.list[0].cost.Penalty == penalty {
			p := heap.Pop(waiting).(part[C])
			without, with := &constraint{p.split, false, p.constraints}, &constraint{p.split, true, p.constraints}
			if s.impose(without, true); !s.solve() || !yield(s.publish()) {
				return
			}
			s.offer(waiting, without, s.tree)
			s.impose(without, false)
			if s.impose(with, true); !s.solve() {
				return
			}
			s.offer(waiting, with, p.best)
			s.impose(with, false)
		}
	}
}

func (s *solver[C]) publish() Tree {
	t := Tree{make([]int32, s.n), s.total.Penalty}
	for v, arc := range s.tree {
		t.Indices[v] = s.arcs[arc].Index
	}
	return t
}

func (s *solver[C]) impose(c *constraint, on bool) {
	for ; c != nil; c = c.rest {
		switch target := s.arcs[c.arc].Target; {
		case !c.forced:
			s.banned[c.arc] = on
		case on:
			s.forced[target] = c.arc
		default:
			s.forced[target] = none
		}
	}
}

// offer queues the part that has just been solved, unless best is its only tree.
func (s *solver[C]) offer(waiting *parts[C], constraints *constraint, best []int32) {
	for v, arc := range best {
		// The solver has met a tie, and so its own tree is the second best.
		if s.tree[v] != arc {
			heap.Push(waiting, part[C]{constraints, best, arc, s.total})
			return
		}
	}
	if split, extra := s.cheapestExchange(); split != none {
		heap.Push(waiting, part[C]{constraints, best, split, s.add(s.total, extra)})
	}
}

// cheapestExchange returns the tree's arc that costs least to do without. A node whose arc is in the tree
// may be entered by any other that does not come from below it, at that arc's reduced cost.
func (s *solver[C]) cheapestExchange() (split int32, extra Cost[C]) {
	first, size := s.preorder()
	split = none
	for v := range s.n {
		// What lies below a node lies below those around it, so an arc that is passed over stays so.
		arc, paid := s.starts[v], Cost[C]{Value: s.Zero}
		for id := v; id != none && s.forced[v] == none && arc < s.starts[v+1] && s.ctx.Err() == nil; id = s.up[id] {
			if paid = s.add(paid, s.nodes[id].dual); s.overruled[id] {
				continue
			}
			top, chosen := s.enters[id], s.nodes[id].chosen
			for arc < s.starts[v+1] && (arc == chosen || s.banned[arc] || uint32(first[s.arcs[arc].Source]-first[top]) < uint32(size[top])) {
				arc++
			}
			if arc < s.starts[v+1] {
				if reduced := s.sub(s.arcs[arc].Cost, paid); split == none || s.compare(reduced, extra) < 0 {
					split, extra = chosen, reduced
				}
			}
		}
	}
	return split, extra
}

// preorder numbers the tree so that each vertex's descendants follow it.
func (s *solver[C]) preorder() (first, size []int32) {
	child, sibling := slices.Repeat([]int32{none}, int(s.n)+1), make([]int32, s.n)
	for v, arc := range s.tree {
		parent := s.arcs[arc].Source
		sibling[v], child[parent] = child[parent], int32(v)
	}
	first, size = make([]int32, s.n+1), make([]int32, s.n+1)
	for stack, next := []int32{s.n}, int32(1); len(stack) > 0; {
		v := stack[len(stack)-1]
		if c := child[v]; c != none {
			child[v], first[c], next, stack = sibling[c], next, next+1, append(stack, c)
		} else {
			size[v], stack = next-first[v], stack[:len(stack)-1]
		}
	}
	return first, size
}
