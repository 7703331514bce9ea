package spanning

import (
	"maps"
	"slices"

	"github.com/arbor/arbor/internal/planes"
)

func (m *MinimumTree) observer(kind census, targets []int32) observer {
	if kind == deepCensus {
		counted := min(m.Types.Set.Loci+1, maxCounted)
		return &allShells{m, make([][planes.MaxLanes]int32, counted), [planes.MaxLanes]map[int32]int32{}}
	}
	c := &nearShells{set: m.Types.Set}
	for i, v := range targets {
		c.of[i], c.horizons[i] = &m.Neighbourhoods[v], m.Neighbourhoods[v].horizon()
	}
	return c
}

// nearShells adds to the targets' Neighbourhoods. Most sources lie beyond their horizons.
type nearShells struct {
	set      *planes.Set
	of       [planes.MaxLanes]*Neighbourhood
	horizons [planes.MaxLanes]int32
	// crowded counts the shortest distances, which in some tables are all.
	crowded [32][planes.MaxLanes]int32
}

func (c *nearShells) observe(_ int32, differ, both []int32) {
	for i, horizon := range c.horizons[:len(differ)] {
		// No distance is less than the count of differences.
		if differ[i] >= horizon {
			continue
		}
		if distance := c.set.Distance(differ[i], both[i]); int(distance) < len(c.crowded) {
			c.crowded[distance][i]++
		} else {
			c.of[i].Add(distance, 1)
			c.horizons[i] = c.of[i].horizon()
		}
	}
}

func (c *nearShells) close(targets []int32, _ bool) {
	for distance := range c.crowded {
		for i, count := range c.crowded[distance][:len(targets)] {
			if count > 0 {
				c.of[i].Add(int32(distance), count)
			}
		}
	}
}

// maxCounted bounds the counters of a deep census, however many loci there are.
const maxCounted = 4096

// allShells counts the targets' neighbours at every distance: in counts, or past its end in far.
type allShells struct {
	*MinimumTree
	counts [][planes.MaxLanes]int32
	far    [planes.MaxLanes]map[int32]int32
}

func (c *allShells) observe(_ int32, differ, both []int32) {
	for i := range differ {
		if distance := c.Types.Set.Distance(differ[i], both[i]); int(distance) < len(c.counts) {
			c.counts[distance][i]++
		} else if c.far[i] == nil {
			c.far[i] = map[int32]int32{distance: 1}
		} else {
			c.far[i][distance]++
		}
	}
}

func (c *allShells) close(targets []int32, _ bool) {
	var shells []Shell
	for i, v := range targets {
		shells = shells[:0]
		for distance := 1; distance < len(c.counts); distance++ {
			if count := c.counts[distance][i]; count > 0 {
				shells = append(shells, Shell{int32(distance), count})
			}
		}
		for _, distance := range slices.Sorted(maps.Keys(c.far[i])) {
			shells = append(shells, Shell{distance, c.far[i][distance]})
		}
		c.known[v] = Neighbourhood{Shells: slices.Clone(shells)}
	}
}

func (m *MinimumTree) takeUnsure() (open []int32) {
	for v := range m.unsure {
		if m.unsure[v].Swap(false) {
			open = append(open, int32(v))
		}
	}
	return open
}

// deepen counts the neighbours of the types whose ties are still open at every
// distance, and reports whether there were any.
func (m *MinimumTree) deepen() (bool, error) {
	open := m.takeUnsure()
	if open == nil {
		return false, nil
	}
	// No edge has a slack within the limit, so the pass only counts.
	pass := scan{Search: &m.Search, targets: open, sources: planes.Sequence(m.Types.Len()), limit: -1, census: deepCensus}
	_, err := pass.run(func(int32, *harvest) {})
	return true, err
}
