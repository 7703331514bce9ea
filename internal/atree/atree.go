// Package atree is the dynamic method of section 3 of Espada et al. (2023),
// after Pollatos, Telelis and Zissimopoulos (2006).
//
// The ATree is the hierarchy of contractions, in which each cycle also keeps
// the edges that it made internal. An edit that touches a node removes that
// node and its ancestors. What is left is a partially contracted graph G′, on
// which Tarjan's algorithm runs again. That takes O(n + ‖ρ‖ log |ρ|) time for
// |ρ| affected vertices and ‖ρ‖ affected edges.
//
// Correction: the paper makes the graph strongly connected with edges of weight
// ∞ to and from a vertex v∞, but ∞ cannot be subtracted. Here the tree's root
// is implicit. It is above every node, is removed by every decomposition, and
// keeps the edges that no cycle has made internal.
package atree

import (
	"context"
	"slices"

	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

const null = graph.None

// edge is an edge of G.
type edge struct {
	edgeset.Arc
	target int32
}

var noEdge = edge{edgeset.NoArc, null}

// node is a node of the ATree: a vertex or a super-vertex, and the edge into it.
// The simple nodes come first, and every node before its parent.
type node[C any] struct {
	edge edge
	// cost is w_N, the edge's reduced cost when it was selected.
	cost   C
	parent int32
	// contracted lists the edges whose ends first meet in this node.
	contracted []edge
	removed    bool
	mark       uint64
}

// Method maintains an ATree.
type Method[C any] struct {
	*exact.Scale[C]
	set       *edgeset.Set
	forest    *edgeset.Forest
	branching bool

	nodes    []node[C]
	vertices int
	// uncontracted is the list of the implicit root.
	uncontracted []edge
	decomposed   bool
	marks        uint64
}

// New returns a method that must first Solve.
func New[C any](set *edgeset.Set, forest *edgeset.Forest, scale *exact.Scale[C], branching bool) *Method[C] {
	return &Method[C]{Scale: scale, set: set, forest: forest, branching: branching}
}

// Solve builds the ATree from nothing. With keep, the forest is known to be optimal and stays.
func (m *Method[C]) Solve(p graph.Problem, keep bool) error {
	m.nodes, m.vertices, m.uncontracted = nil, 0, nil
	var buffer []edgeset.Arc
	for v := range int32(m.set.Len()) {
		for _, a := range m.set.Into(v, &buffer) {
			if m.set.Usable(a) {
				m.uncontracted = append(m.uncontracted, edge{a, v})
			}
		}
	}
	if err := m.recontract(p.Context); err != nil {
		return err
	}
	if !keep {
		m.expand()
	}
	return nil
}

// Update decomposes the ATree for each edit in the set's log, and then rebuilds it once.
func (m *Method[C]) Update() bool {
	for _, edit := range m.set.Log {
		switch v := edit.Vertex; edit.Action {
		case edgeset.RemovedEdge:
			if m.set.States[v] == edgeset.Live && m.set.Usable(edit.Arc) {
				m.remove(edge{edit.Arc, v})
			}
		case edgeset.RemovedVertex:
			// All its edges are in the lists of its ancestors.
			if int(v) < m.vertices {
				m.decompose(v)
			}
		case edgeset.AddedVertex:
			m.decomposed = true
		case edgeset.AddedEdge:
		}
	}
	for _, edit := range m.set.Log {
		if edit.Action == edgeset.AddedEdge {
			m.set.Reveal(edit.Vertex, func(a edgeset.Arc) { m.insert(edge{a, edit.Vertex}) })
		}
	}
	if m.decomposed {
		// An edit is never cancelled, and nothing else can fail.
		_ = m.recontract(context.Background())
		m.expand()
	}
	return true
}

// decompose removes a node and its ancestors.
func (m *Method[C]) decompose(n int32) {
	m.decomposed = true
	for ; n != null && !m.nodes[n].removed; n = m.nodes[n].parent {
		m.nodes[n].removed = true
	}
}

// meet returns the lowest common ancestor of e's ends, or null, and the list that e belongs in.
func (m *Method[C]) meet(e edge) (int32, *[]edge) {
	m.marks++
	for n := e.Source; n != null; n = m.nodes[n].parent {
		m.nodes[n].mark = m.marks
	}
	for n := e.target; n != null; n = m.nodes[n].parent {
		if m.nodes[n].mark == m.marks {
			return n, &m.nodes[n].contracted
		}
	}
	return null, &m.uncontracted
}

// remove is the paper's edge deletion.
func (m *Method[C]) remove(e edge) {
	ancestor, list := m.meet(e)
	(*list)[slices.Index(*list, e)] = (*list)[len(*list)-1]
	*list = (*list)[:len(*list)-1]
	for n := e.target; n != ancestor; n = m.nodes[n].parent {
		if m.nodes[n].edge == e {
			m.decompose(n)
		}
	}
}

// insert is the paper's edge insertion: a virtual deletion of the first edge that e could replace.
//
// Correction: the paper's FIND-CANDIDATE replays every contraction to learn e's
// reduced cost, but only the ancestors of its target take anything from it.
func (m *Method[C]) insert(e edge) {
	if int(max(e.Source, e.target)) >= m.vertices {
		m.uncontracted = append(m.uncontracted, e)
		if int(e.target) < m.vertices {
			m.findCandidate(e, null)
		}
		return
	}
	ancestor, list := m.meet(e)
	*list = append(*list, e)
	m.findCandidate(e, ancestor)
}

func (m *Method[C]) findCandidate(e edge, ancestor int32) {
	reduced := m.Cost(e.Key)
	for n := e.target; n != ancestor && !m.nodes[n].removed; n = m.nodes[n].parent {
		if m.nodes[n].edge == noEdge || m.Less(reduced, m.nodes[n].cost) {
			m.decompose(n)
			return
		}
		reduced = m.Sub(reduced, m.nodes[n].cost)
	}
}
