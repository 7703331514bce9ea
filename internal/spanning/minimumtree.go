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

	// AnyTies is content with any minimum spanning tree, as clusters are.
	AnyTies bool

	// Links, in that order, and Root are the result.
	Links []Link
	Root  int32

	// known is Neighbourhoods, or more where a tie has needed it. unsure marks where one still does.
	known  []Neighbourhood
	unsure []atomic.Bool
	// singles counts each type's neighbours at distance one.
	singles []int32
}

// Solve finds the tree.
func (m *MinimumTree) Solve() error {
	n := m.Types.Len()
	if m.method, m.unsure, m.known = m, make([]atomic.Bool, n), nil; m.Neighbourhoods == nil {
		m.Neighbourhoods = make([]Neighbourhood, n)
	}
	if err := m.optimise(); err != nil {
		return err
	}
	return m.untilSure(func() {
		m.Root = slices.MinFunc(planes.Sequence(n), func(u, v int32) int { return m.order(Link{u, u, 0}, Link{v, v, 0}) })
	})
}

// untilSure repeats work until it has met no tie that it could not break.
func (m *MinimumTree) untilSure(work func()) error {
	for {
		work()
		if again, err := m.deepen(); !again || err != nil {
			return err
		}
	}
}

func (m *MinimumTree) directed() bool { return false }
func (m *MinimumTree) distance(differ, both, _ int32) int32 {
	return m.Types.Set.Distance(differ, both)
}

// compare orders links by distance, their ends' neighbourhoods, their numbers of samples, and their names.
func (m *MinimumTree) compare(x, y Link) (order int, sure bool) {
	if x.Distance != y.Distance || x == y || m.AnyTies {
		return cmp.Compare(x.Distance, y.Distance), true
	}
	if order := compareCounts([4]int32{m.singles[x.A], m.singles[x.B], m.singles[y.A], m.singles[y.B]}); order != 0 {
		return order, true
	}
	if order, sure = m.compareNeighbourhoods([4]int32{x.A, x.B, y.A, y.B}); order != 0 {
		return order, true
	}
	samples := m.Types.Counts
	return cmp.Or(compareCounts([4]int32{samples[x.A], samples[x.B], samples[y.A], samples[y.B]}), cmp.Compare(x.A, y.A), cmp.Compare(x.B, y.B)), sure
}

func (m *MinimumTree) order(x, y Link) int {
	order, _ := m.compare(x, y)
	return order
}

func (m *MinimumTree) tie(e Edge, v, level int32) int64 {
	// Among improvements, a better connected source is likelier to be the last word.
	preference := int64(len(m.singles)) - int64(m.singles[e.Source])
	if order, sure := m.compare(newLink(e, v), m.Links[len(m.Links)-1-int(level)]); order < 0 || !sure {
		return preference - int64(len(m.singles)) - 1
	}
	return preference
}

// solve's duals are the parts that Kruskal's algorithm joins: an edge matters if
// it is no longer than the link that joined its ends.
func (m *MinimumTree) solve(into [][]Edge) (*duals, error) {
	n := len(into)
	if m.known == nil {
		m.known, m.singles = slices.Clone(m.Neighbourhoods), make([]int32, n)
		for v, h := range m.known {
			if len(h.Shells) > 0 && h.Shells[0].Distance == 1 {
				m.singles[v] = h.Shells[0].Count
			}
		}
	}
	links := linksByDistance(into)
	var up []int32
	if err := m.untilSure(func() { up = m.kruskal(links) }); err != nil {
		return nil, err
	}
	value := make([]int64, n-1)
	for level := range value {
		value[level] = -int64(m.Links[n-2-level].Distance)
	}
	return nestedDuals(up, value, make([]int64, n)), nil
}

// kruskal sets Links, and returns the part that each type, and then each link's part, went into.
func (m *MinimumTree) kruskal(links []Link) (up []int32) {
	n := m.Types.Len()
	parts, nodeOf := unionfind.New(n), planes.Sequence(n)
	m.Links, up = m.Links[:0], slices.Repeat([]int32{graph.None}, 2*n-1)
	var equals []Link
	for len(links) > 0 {
		// Breaking a tie can be dear, so only links that still matter are ordered.
		distance := links[0].Distance
		for equals = equals[:0]; len(links) > 0 && links[0].Distance == distance; links = links[1:] {
			if parts.Find(links[0].A) != parts.Find(links[0].B) {
				equals = append(equals, links[0])
			}
		}
		slices.SortFunc(equals, m.order)
		for _, l := range equals {
			if a, b, node := nodeOf[parts.Find(l.A)], nodeOf[parts.Find(l.B)], int32(n+len(m.Links)); parts.Union(l.A, l.B) {
				up[a], up[b], nodeOf[parts.Find(l.A)], m.Links = node, node, node, append(m.Links, l)
			}
		}
	}
	return up
}

// linksByDistance lists the candidates by a counting sort.
func linksByDistance(into [][]Edge) []Link {
	var starts []int
	for _, edges := range into {
		for _, e := range edges {
			starts = append(starts, make([]int, max(0, int(e.Distance)+2-len(starts)))...)
			starts[e.Distance+1]++
		}
	}
	total := 0
	for i, count := range starts {
		total += count
		starts[i] = total
	}
	links := make([]Link, total)
	for v, edges := range into {
		for _, e := range edges {
			links[starts[e.Distance]] = newLink(e, int32(v))
			starts[e.Distance]++
		}
	}
	return links
}
