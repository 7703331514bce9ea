package spanning

import (
	"slices"

	"github.com/arbor/arbor/internal/planes"
)

// Succession relates the types of an earlier search to the present ones.
type Succession struct {
	// Heirs holds the present number of each earlier type, or a negative one if it is gone.
	Heirs []int32
	// Gone lists rows, in the present Set, of the types that are.
	Gone []int32
}

// inherit renumbers a value for each type. A new type gets the zero value.
func inherit[T any](earlier []T, heirs []int32, n int) []T {
	present := make([]T, n)
	for v, heir := range heirs {
		if heir >= 0 {
			present[heir] = earlier[v]
		}
	}
	return present
}

// carry renumbers the candidates, which are those of the earlier search, and
// calls forget with the counts of each surviving type against each that is gone.
// Calls for different survivors may overlap.
func (s *Search) carry(change Succession, forget func(v, goneRow, differ, both int32)) error {
	n, heirs, old := s.Types.Len(), change.Heirs, s.Proof
	s.Into, s.Margins, s.Proof = inherit(s.Into, heirs, n), inherit(s.Margins, heirs, n), Proof{}
	for v, edges := range s.Into {
		for i := range edges {
			edges[i].Source = heirs[edges[i].Source]
		}
		s.Into[v] = slices.DeleteFunc(edges, func(e Edge) bool { return e.Source < 0 })
	}
	p := &s.Proof
	for i, v := range old.Order {
		if heirs[v] >= 0 {
			p.Order, p.Potentials, p.Shared = append(p.Order, heirs[v]), append(p.Potentials, old.Potentials[i]), append(p.Shared, old.Shared[i])
		} else if last := len(p.Shared) - 1; last >= 0 {
			p.Shared[last] = min(p.Shared[last], old.Shared[i])
		}
	}
	if len(change.Gone) == 0 {
		return nil
	}
	return planes.Pass[struct{}]{
		Pairs: planes.Against(len(change.Gone)),
		Work: func(_ *struct{}, block *planes.Block, start, end int) {
			block.Stream(change.Gone, func(gone int, differ, both []int32) {
				for i, v := range p.Order[start:end] {
					forget(v, change.Gone[gone], differ[i], both[i])
				}
			})
		},
	}.Run(s.Types.Set, s.Run, s.Types.rowsOf(p.Order))
}

// Carry makes the Candidates and Centrality of an earlier search fit the present Types.
func (a *Arborescence) Carry(change Succession) error {
	set := a.Types.Set
	a.Centrality = inherit(a.Centrality, change.Heirs, a.Types.Len())
	return a.carry(change, func(v, gone, differ, both int32) {
		a.Centrality[v] -= closeness(both-differ, set.Called[gone], set.Loci)
	})
}

// Carry makes the Candidates and Neighbourhoods of an earlier search fit the present Types.
func (m *MinimumTree) Carry(change Succession) error {
	m.Neighbourhoods = inherit(m.Neighbourhoods, change.Heirs, m.Types.Len())
	return m.carry(change, func(v, _, differ, both int32) { m.Neighbourhoods[v].Add(m.Types.Set.Distance(differ, both), -1) })
}
