package repair

import (
	"fmt"

	"github.com/arbor/arbor/internal/edgeset"
)

// Check returns an error unless the invariant holds. It takes O(nm) time, and is for tests.
func (m *Method[C]) Check() error {
	var zero C
	var buffer []edgeset.Arc
	for x := int32(1); int(x) < len(m.vertices); x++ {
		v := m.vertices[x]
		if !m.set.Has(int(number(x))) {
			continue
		}
		level := m.Sub(m.treeCost(x), v.potential)
		if m.Less(level, v.level) || m.Less(v.level, level) || m.Less(zero, level) || m.Less(m.paths.Value(x), level) || v.skip != 0 {
			return fmt.Errorf("vertex %d is inconsistent: %+v", number(x), v)
		}
		costs := map[edgeset.Arc]C{}
		if m.set.States[number(x)] == edgeset.Live {
			costs[edgeset.NoArc] = m.rootCost
		}
		for _, a := range m.set.Into(number(x), &buffer) {
			if m.set.Usable(a) {
				costs[a] = m.Cost(a.Key)
			}
		}
		for a, cost := range costs {
			onPath := map[int32]bool{}
			for _, end := range []int32{x, place(a.Source)} {
				for ; end != origin; end = m.vertices[end].parent {
					onPath[end] = !onPath[end]
				}
			}
			for y, on := range onPath {
				if on && m.Less(m.Sub(cost, v.potential), m.vertices[y].level) {
					return fmt.Errorf("the edge %d → %d lies below the tree edge into %d", a.Source, number(x), number(y))
				}
			}
		}
	}
	return nil
}
