package spanning

import (
	"maps"
	"slices"

	"github.com/arbor/arbor/internal/planes"
)

// shellCounts takes the census of a MinimumTree.
type shellCounts struct {
	*MinimumTree
	// counts has a row for each distance, with a column for each target. The last row is for all greater distances.
	counts []int32
	lanes  int
	last   int32
	// far, in a deep census, tells those apart for each target.
	far []map[int32]int32
}

func (m *MinimumTree) observer(kind census, targets []int32) observer {
	c := &shellCounts{MinimumTree: m, lanes: len(targets), last: min(int32(m.Types.Set.Loci+1), maxCounted)}
	if kind == deepCensus {
		for range targets {
			c.far = append(c.far, map[int32]int32{})
		}
	} else {
		horizon := int32(0)
		for _, v := range targets {
			horizon = max(horizon, m.Neighbourhoods[v].horizon())
		}
		c.last = min(c.last, horizon)
	}
	c.counts = make([]int32, int(c.last+1)*c.lanes)
	return c
}

func (c *shellCounts) observe(_ int32, differ, both []int32) {
	set, lanes := c.Types.Set, c.lanes
	for i := range differ {
		distance := set.Distance(differ[i], both[i])
		if c.counts[int(min(distance, c.last))*lanes+i]++; distance >= c.last && c.far != nil {
			c.far[i][distance]++
		}
	}
}

func (c *shellCounts) close(targets []int32, _ bool) {
	if c.far != nil {
		c.closeDeep(targets)
		return
	}
	for at, count := range c.counts {
		if count == 0 {
			continue
		}
		if h, distance := &c.Neighbourhoods[targets[at%c.lanes]], int32(at/c.lanes); distance == c.last {
			h.forgetFrom(distance)
		} else {
			h.Add(distance, count)
		}
	}
}

func (c *shellCounts) closeDeep(targets []int32) {
	var shells []Shell
	for i, v := range targets {
		shells = shells[:0]
		for distance := int32(1); distance < c.last; distance++ {
			if count := c.counts[int(distance)*c.lanes+i]; count > 0 {
				shells = append(shells, Shell{distance, count})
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
