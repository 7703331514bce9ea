package repair

import (
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/hierarchy"
	"github.com/arbor/arbor/internal/tuned"
)

// Contract runs the tuned solver on the edges of set. p needs neither its
// vertices nor its roots, which set knows.
func Contract[C any](p graph.Problem, set *edgeset.Set, scale *exact.Scale[C]) (*hierarchy.Hierarchy[C], error) {
	p.Vertices, p.Roots = set.Len(), nil
	for v, state := range set.States {
		if state != edgeset.Live {
			p.Roots = append(p.Roots, v)
		}
	}
	// Lists made from a matrix would take many times its memory.
	if listed, cells := set.Size(); cells > 0 && cells+listed > set.Len()*set.Len()/8 {
		return tuned.Dense(&p, &columns{set: set, scattered: make([]tuned.Cell, set.Len())}, scale)
	}
	if uint64(set.Weights.MaxKey-set.Weights.MinKey) < 1<<32 {
		return tuned.Sparse(&p, copyLists[uint32](&p, set), scale)
	}
	return tuned.Sparse(&p, copyLists[uint64](&p, set), scale)
}

func copyLists[K graph.Offset](p *graph.Problem, set *edgeset.Set) *graph.Lists[K] {
	listed, cells := set.Size()
	base, zero := set.Weights.MinKey, exact.Key(0, p.Sense)
	arcs := bulk.Reserve[graph.Arc[K]](listed + cells + p.Vertices)
	starts := bulk.Make[int32](p.Size() + 1)
	var buffer []edgeset.Arc
	for v := range int32(p.Vertices) {
		if p.Branching && set.States[v] == edgeset.Live {
			arcs = append(arcs, graph.Arc[K]{Key: K(zero - base), Source: int32(p.Vertices)})
		}
		for _, a := range set.Into(v, &buffer) {
			if set.Usable(a) {
				arcs = append(arcs, graph.Arc[K]{Key: K(a.Key - base), Source: a.Source})
			}
		}
		starts[v+1] = int32(len(arcs))
	}
	starts[p.Size()] = int32(len(arcs))
	return &graph.Lists[K]{Arcs: arcs, First: starts[:p.Size()], End: starts[1:], Base: base}
}

// columns presents an edge set to the dense solver.
type columns struct {
	set       *edgeset.Set
	buffer    []edgeset.Arc
	scattered []tuned.Cell
}

func (c *columns) Cheapest(keys []int64, sources []int32) error {
	for v := range keys {
		key, source := keys[v], sources[v]
		for _, a := range c.set.Into(int32(v), &c.buffer) {
			if (a.Key < key || source == graph.None) && c.set.Usable(a) {
				key, source = a.Key, a.Source
			}
		}
		keys[v], sources[v] = key, source
	}
	return nil
}

func (c *columns) Gather(v int32, sources []int32, cells []tuned.Cell) {
	clear(c.scattered)
	for _, a := range c.set.Into(v, &c.buffer) {
		if !c.set.Usable(a) {
			continue
		}
		if cell := &c.scattered[a.Source]; !cell.Present || a.Key < cell.Key {
			*cell = tuned.Cell{Key: a.Key, Present: true}
		}
	}
	for i, source := range sources {
		cells[i] = c.scattered[source]
	}
}

// Solve starts again from the tuned solver. With keep, the forest is known to be
// optimal and stays: any optimal potentials suit any optimal forest.
func (m *Method[C]) Solve(p graph.Problem, keep bool) error {
	h, err := Contract(p, m.set, m.Scale)
	if err != nil {
		return err
	}
	n := m.set.Len()
	if !keep {
		edited := make([]bool, n)
		for _, edit := range m.set.Log {
			edited[edit.Vertex] = true
		}
		for v, parent := range h.Expand(&m.Arith)[:n] {
			switch old := m.forest.Arcs[v]; {
			case parent == graph.None || int(parent) == n:
				m.forest.Set(int32(v), edgeset.NoArc)
			case old.Source != parent || edited[v]:
				m.forest.Set(int32(v), m.set.Best(parent, int32(v)))
			}
		}
	}
	m.vertices = bulk.Grow(m.vertices[:0], n+1)[:n+1]
	m.vertices[origin] = vertex[C]{parent: graph.None}
	m.paths.Reset(&m.Arith, n+1)
	m.paths.Add(graph.None, m.vertices[origin].level)
	for v, potential := range m.potentials(h)[:n] {
		x := place(int32(v))
		m.vertices[x] = vertex[C]{parent: place(m.forest.Arcs[v].Source), potential: potential}
		m.vertices[x].level = m.Sub(m.treeCost(x), potential)
		m.paths.Add(m.vertices[x].parent, m.vertices[x].level)
	}
	m.order, m.drifted = m.order[:0], false
	return nil
}

// potentials returns, for each vertex, the sum of the duals of the sets that hold it. It uses h up.
func (m *Method[C]) potentials(h *hierarchy.Hierarchy[C]) []C {
	n, sums, outermost := m.set.Len(), h.Dual, h.Up
	for node := len(sums) - 1; node >= 0; node-- {
		if up := h.Up[node]; up == graph.None {
			outermost[node] = int32(node)
		} else {
			sums[node], outermost[node] = m.Add(sums[node], sums[up]), outermost[up]
		}
	}
	if m.branching {
		return sums
	}
	// A set that nothing enters takes the edge from the origin to its root, and so gains a dual.
	var gained []C
	for v := range int32(n) {
		if m.forest.Arcs[v].Source == graph.None && m.set.States[v] == edgeset.Live {
			if gained == nil {
				gained = make([]C, len(sums))
			}
			gained[outermost[v]] = m.Sub(m.rootCost, sums[v])
		}
	}
	for v := 0; v < n && gained != nil; v++ {
		sums[v] = m.Add(sums[v], gained[outermost[v]])
	}
	return sums
}
