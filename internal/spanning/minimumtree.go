package spanning

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/unionfind"
)

// Link is an edge without direction. A is less than B.
type Link struct{ A, B, Distance int32 }

func newLink(e Edge, v int32) Link { return Link{min(e.Source, v), max(e.Source, v), e.Distance} }

// MinimumTree is the full goeBURST tree (Francisco et al., 2009): the minimum
// spanning tree under the order of compare.
type MinimumTree struct {
	Search
	Neighbourhoods []Neighbourhood

	// Links, in that order, and Root are the result.
	Links []Link
	Root  int32

	whole []atomic.Pointer[Neighbourhood]
	// singles counts each type's neighbours at distance one.
	singles []int32
}

// Solve finds the tree.
func (m *MinimumTree) Solve() error {
	n := m.Types.Len()
	if m.method, m.whole, m.singles = m, make([]atomic.Pointer[Neighbourhood], n), nil; m.Neighbourhoods == nil {
		m.Neighbourhoods = make([]Neighbourhood, n)
	}
	if err := m.optimise(); err != nil {
		return err
	}
	m.Root = slices.MinFunc(planes.Sequence(n), func(u, v int32) int {
		return cmp.Or(m.compare(Link{u, u, 0}, Link{v, v, 0}), cmp.Compare(u, v))
	})
	return nil
}

func (m *MinimumTree) directed() bool { return false }
func (m *MinimumTree) distance(differ, both, _ int32) int32 {
	return m.Types.Set.Distance(differ, both)
}

// compare orders links by distance, their ends' neighbourhoods, their numbers of samples, and their names.
func (m *MinimumTree) compare(x, y Link) int {
	if x.Distance != y.Distance || x == y {
		return cmp.Compare(x.Distance, y.Distance)
	}
	if order := compareCounts([4]int32{m.singles[x.A], m.singles[x.B], m.singles[y.A], m.singles[y.B]}); order != 0 {
		return order
	}
	if order := m.compareNeighbourhoods([4]int32{x.A, x.B, y.A, y.B}); order != 0 {
		return order
	}
	samples := m.Types.Counts
	return cmp.Or(compareCounts([4]int32{samples[x.A], samples[x.B], samples[y.A], samples[y.B]}), cmp.Compare(x.A, y.A), cmp.Compare(x.B, y.B))
}

func (m *MinimumTree) tie(e Edge, v, level int32) int64 {
	// Among improvements, a better connected source is likelier to be the last word.
	preference := int64(len(m.singles)) - int64(m.singles[e.Source])
	if m.compare(newLink(e, v), m.Links[len(m.Links)-1-int(level)]) < 0 {
		return preference - int64(len(m.singles)) - 1
	}
	return preference
}

// solve is Kruskal's algorithm. Its duals are the parts that it joins: an edge
// matters if it is no longer than the link that joined its ends.
func (m *MinimumTree) solve(into [][]Edge) (*duals, error) {
	n := len(into)
	if m.singles == nil {
		m.singles = make([]int32, n)
		for v, h := range m.Neighbourhoods {
			if len(h.Shells) > 0 && h.Shells[0].Distance == 1 {
				m.singles[v] = h.Shells[0].Count
			}
		}
	}
	var links []Link
	for v, edges := range into {
		for _, e := range edges {
			links = append(links, newLink(e, int32(v)))
		}
	}
	slices.SortFunc(links, func(x, y Link) int { return cmp.Compare(x.Distance, y.Distance) })
	parts, nodeOf, up := unionfind.New(n), planes.Sequence(n), slices.Repeat([]int32{graph.None}, 2*n-1)
	m.Links = m.Links[:0]
	for len(links) > 0 {
		end := 1
		for end < len(links) && links[end].Distance == links[0].Distance {
			end++
		}
		// Breaking a tie can be dear, so only links that still matter are ordered.
		equals := slices.DeleteFunc(links[:end], func(l Link) bool { return parts.Find(l.A) == parts.Find(l.B) })
		slices.SortFunc(equals, m.compare)
		for _, l := range equals {
			if a, b, node := nodeOf[parts.Find(l.A)], nodeOf[parts.Find(l.B)], int32(n+len(m.Links)); parts.Union(l.A, l.B) {
				up[a], up[b], nodeOf[parts.Find(l.A)], m.Links = node, node, node, append(m.Links, l)
			}
		}
		if links = links[end:]; m.Run.Context.Err() != nil {
			return nil, m.Run.Context.Err()
		}
	}
	value := make([]int64, n-1)
	for level := range value {
		value[level] = -int64(m.Links[n-2-level].Distance)
	}
	return nestedDuals(up, value, make([]int64, n)), nil
}
