package atree

import (
	"context"
	"math"

	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/heap"
	"github.com/arbor/arbor/internal/hierarchy"
	"github.com/arbor/arbor/internal/paper"
)

// partial is the partially contracted graph G′.
type partial[C any] struct {
	// roots lists V′, the roots of the decomposed ATree.
	roots []int32
	// vertex is the member of V′ that holds each node, and subtracted the sum rᵢ
	// of the costs from the node up to that member, without its own.
	vertex     []int32
	subtracted []C
	// edges lists E′, in the order of graph.
	edges []edge
	graph paper.Graph[C]
}

// recontract rebuilds the ATree above what the decompositions have left.
func (m *Method[C]) recontract(ctx context.Context) error {
	freed := m.dropRemoved()
	g := m.partialVertices()
	m.partialEdges(g, freed)
	// Binary heaps did best in the paper's experiments.
	h, chosen, err := paper.Contract(ctx, &g.graph, &m.Arith, heap.Binary)
	if err != nil {
		return err
	}
	// The nodes of h are V′, then a branching's virtual vertex, then the new cycles.
	nodeOf := append(g.roots, make([]int32, len(h.Up)-len(g.roots))...) //nolint:gocritic // g.roots keeps its length
	for i := h.Vertices; i < len(h.Up); i++ {
		nodeOf[i], m.nodes = int32(len(m.nodes)), append(m.nodes, node[C]{})
	}
	for i, up := range h.Up {
		if i >= len(g.roots) && i < h.Vertices {
			continue
		}
		n := &m.nodes[nodeOf[i]]
		n.edge, n.cost, n.parent = noEdge, h.Dual[i], null
		if chosen[i] != null {
			n.edge = g.edges[chosen[i]]
		}
		if up != null {
			n.parent = nodeOf[up]
		}
	}
	meeting := newMeetings(h.Up, h.Vertices)
	for i, e := range g.edges {
		if e.Source == null {
			continue
		}
		list := &m.uncontracted
		if cycle := meeting.of(g.graph.Edges[i].Source, g.graph.Edges[i].Target); cycle != never {
			list = &m.nodes[nodeOf[cycle]].contracted
		}
		*list = append(*list, e)
	}
	m.decomposed = false
	return nil
}

// dropRemoved closes the gaps that removed super-vertices leave, makes room for
// new vertices, and returns the lists of all removed nodes.
func (m *Method[C]) dropRemoved() [][]edge {
	freed, n := [][]edge{m.uncontracted}, m.set.Len()
	kept := make([]node[C], n, 2*n)
	moved := make([]int32, len(m.nodes))
	for i, old := range m.nodes {
		switch {
		case i < m.vertices:
			kept[i] = old
		case old.removed:
			moved[i], freed = null, append(freed, old.contracted)
		default:
			moved[i], kept = int32(len(kept)), append(kept, old)
		}
	}
	for i := range kept {
		if kept[i].removed = false; i >= m.vertices && i < n {
			kept[i].parent = null
		} else if kept[i].parent != null {
			kept[i].parent = moved[kept[i].parent]
		}
	}
	m.nodes, m.vertices, m.uncontracted = kept, n, nil
	return freed
}

func (m *Method[C]) partialVertices() *partial[C] {
	g := &partial[C]{vertex: make([]int32, len(m.nodes)), subtracted: make([]C, len(m.nodes))}
	// Parents follow their children, so this visits them as the paper's BFS does.
	for i := len(m.nodes) - 1; i >= 0; i-- {
		if n := &m.nodes[i]; n.parent == null {
			g.vertex[i], g.roots = int32(len(g.roots)), append(g.roots, int32(i))
		} else {
			g.vertex[i], g.subtracted[i] = g.vertex[n.parent], m.Add(g.subtracted[n.parent], n.cost)
		}
	}
	return g
}

// partialEdges sorts E′ by target, with the reduced costs w′(e) = w(e) − rᵢ.
func (m *Method[C]) partialEdges(g *partial[C], freed [][]edge) {
	virtual, size := int32(len(g.roots)), len(g.roots)
	if m.branching {
		size++
		var fromVirtual []edge
		for v := range int32(m.vertices) {
			fromVirtual = append(fromVirtual, edge{edgeset.NoArc, v})
		}
		freed = append([][]edge{fromVirtual}, freed...)
	}
	each := func(visit func(edge)) {
		for _, list := range freed {
			for _, e := range list {
				if m.set.States[e.target] == edgeset.Live && (e.Source == null || m.set.Usable(e.Arc)) {
					visit(e)
				}
			}
		}
	}
	starts := make([]int32, size+2)
	each(func(e edge) { starts[g.vertex[e.target]+2]++ })
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	count := starts[size+1]
	g.edges, g.graph = make([]edge, count), paper.Graph[C]{Edges: make([]paper.Edge[C], count), Starts: starts[:size+1]}
	each(func(e edge) {
		link := graph.Link{Source: virtual, Target: g.vertex[e.target]}
		var cost C
		if e.Source != null {
			link.Source, cost = g.vertex[e.Source], m.Cost(e.Key)
		}
		i := starts[link.Target+1]
		starts[link.Target+1]++
		g.edges[i], g.graph.Edges[i] = e, paper.Edge[C]{Link: link, Cost: m.Sub(cost, g.subtracted[e.target])}
	})
}

// expand reads the forest off the ATree.
func (m *Method[C]) expand() {
	size := len(m.nodes)
	h := hierarchy.Hierarchy[C]{Vertices: m.vertices, Up: make([]int32, size), Choice: make([]graph.Link, size), Dual: make([]C, size)}
	for i := range m.nodes {
		// With a node in place of each source, the parents name the nodes whose edges are kept.
		n := &m.nodes[i]
		h.Up[i], h.Choice[i], h.Dual[i] = n.parent, graph.Link{Source: int32(i), Target: n.edge.target}, n.cost
		if n.edge == noEdge {
			h.Choice[i] = graph.NoLink
		}
	}
	for v, kept := range h.Expand(&m.Arith) {
		arc := edgeset.NoArc
		if kept != null {
			arc = m.nodes[kept].edge.Arc
		}
		m.forest.Set(int32(v), arc)
	}
}

// meetings finds the cycle in which two vertices first meet, in O(log n) time. It
// is a union-find by size, without compression, that remembers when each link was made.
type meetings struct{ parent, joinedIn []int32 }

const never = math.MaxInt32

func newMeetings(up []int32, vertices int) meetings {
	m := meetings{make([]int32, vertices), make([]int32, vertices)}
	// Cycles are numbered in the order of their contraction, and each follows its members.
	largest, size := make([]int32, len(up)), make([]int32, len(up))
	for n, cycle := range up {
		if n < vertices {
			m.joinedIn[n], largest[n], size[n] = never, int32(n), 1
		}
		if cycle == null {
			continue
		}
		kept, joining := largest[cycle], largest[n]
		if size[cycle] < size[n] {
			kept, joining = joining, kept
		}
		if size[cycle] > 0 {
			m.parent[joining], m.joinedIn[joining] = kept, cycle
		}
		largest[cycle], size[cycle] = kept, size[cycle]+size[n]
	}
	return m
}

func (m meetings) of(a, b int32) (cycle int32) {
	for a != b && cycle != never {
		if m.joinedIn[b] < m.joinedIn[a] {
			a, b = b, a
		}
		a, cycle = m.parent[a], m.joinedIn[a]
	}
	return cycle
}
