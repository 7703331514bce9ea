package spanning

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/arbor/arbor/internal/planes"
)

// Neighbourhood counts the other types at each distance from one, for the
// nearest distances that occur. Those nearly always decide a tie.
type Neighbourhood struct {
	// Shells is in rising order, and leaves out distance zero and empty shells.
	Shells []Shell
	// Beyond is the distance from which nothing is known, or zero if all is.
	Beyond int32
}

// Shell is the number of types at one distance.
type Shell struct{ Distance, Count int32 }

const (
	maxShells = 24
	// maxCounted bounds the counters of a pass, however many loci there are.
	maxCounted = 4096
)

func (h *Neighbourhood) horizon() int32 { return cmp.Or(h.Beyond, math.MaxInt32) }

// Add counts more types at a distance, or with a negative count fewer.
func (h *Neighbourhood) Add(distance, count int32) {
	if distance == 0 || distance >= h.horizon() {
		return
	}
	i, found := slices.BinarySearchFunc(h.Shells, distance, func(s Shell, d int32) int { return cmp.Compare(s.Distance, d) })
	if !found {
		h.Shells = slices.Insert(h.Shells, i, Shell{distance, 0})
	}
	if h.Shells[i].Count += count; h.Shells[i].Count == 0 {
		h.Shells = slices.Delete(h.Shells, i, i+1)
	}
	if len(h.Shells) > maxShells {
		h.forgetFrom(h.Shells[maxShells].Distance)
	}
}

func (h *Neighbourhood) forgetFrom(distance int32) {
	h.Beyond = min(h.horizon(), distance)
	h.Shells = slices.DeleteFunc(h.Shells, func(s Shell) bool { return s.Distance >= h.Beyond })
}

type shellCounts struct {
	*MinimumTree
	// counts has a row for each distance, with a column for each target. The last row is for all greater distances.
	counts []int32
	lanes  int
	last   int32
}

func (m *MinimumTree) census(targets []int32) observer {
	last := int32(0)
	for _, v := range targets {
		last = max(last, min(m.Neighbourhoods[v].horizon(), int32(m.Types.Set.Loci+1), maxCounted))
	}
	return &shellCounts{m, make([]int32, int(last+1)*len(targets)), len(targets), last}
}

func (c *shellCounts) observe(_ int32, differ, both []int32) {
	set, lanes := c.Types.Set, c.lanes
	for i := range differ {
		c.counts[int(min(set.Distance(differ[i], both[i]), c.last))*lanes+i]++
	}
}

func (c *shellCounts) close(targets []int32) {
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

// deepen counts the neighbours of the types whose ties are still open at every
// distance, and reports whether there were any.
func (m *MinimumTree) deepen() (bool, error) {
	var open []int32
	for v := range m.unsure {
		if m.unsure[v].Swap(false) {
			open = append(open, int32(v))
		}
	}
	set := m.Types.Set
	return open != nil, planes.Pass[[]int32]{
		Pairs: planes.Against(m.Types.Len()),
		Work: func(counts *[]int32, block *planes.Block, start, end int) {
			lanes := end - start
			near := min(set.Loci+1, maxCounted)
			*counts = append((*counts)[:0], make([]int32, near*lanes)...)
			far := make([]map[int32]int32, lanes)
			block.Stream(m.Types.Rows, func(_ int, differ, both []int32) {
				for i := range differ {
					if distance := set.Distance(differ[i], both[i]); distance < maxCounted {
						(*counts)[int(distance)*lanes+i]++
					} else if far[i] == nil {
						far[i] = map[int32]int32{distance: 1}
					} else {
						far[i][distance]++
					}
				}
			})
			for i, v := range open[start:end] {
				var shells []Shell
				for distance := 1; distance < near; distance++ {
					if count := (*counts)[distance*lanes+i]; count > 0 {
						shells = append(shells, Shell{int32(distance), count})
					}
				}
				for _, distance := range slices.Sorted(maps.Keys(far[i])) {
					shells = append(shells, Shell{distance, far[i][distance]})
				}
				m.known[v] = Neighbourhood{Shells: slices.Clone(shells)}
			}
		},
	}.Run(set, m.Run, m.Types.rowsOf(open))
}

// compareNeighbourhoods orders two edges, given by their ends: at the first
// distance where they differ, the greater max of the ends' counts wins, then the
// greater min. If too little is known to be sure, it marks the ends for deepen.
func (m *MinimumTree) compareNeighbourhoods(ends [4]int32) (order int, sure bool) {
	var shells [4][]Shell
	horizon := int32(math.MaxInt32)
	for i, v := range ends {
		shells[i], horizon = m.known[v].Shells, min(horizon, m.known[v].horizon())
	}
	if order := compareShells(shells, horizon); order != 0 || horizon == math.MaxInt32 {
		return order, true
	}
	for _, v := range ends {
		if m.known[v].Beyond != 0 {
			m.unsure[v].Store(true)
		}
	}
	return 0, false
}

func compareShells(shells [4][]Shell, horizon int32) int {
	for {
		distance := horizon
		for _, rest := range shells {
			if len(rest) > 0 {
				distance = min(distance, rest[0].Distance)
			}
		}
		if distance == horizon {
			return 0
		}
		var counts [4]int32
		for i, rest := range shells {
			if len(rest) > 0 && rest[0].Distance == distance {
				counts[i], shells[i] = rest[0].Count, rest[1:]
			}
		}
		if order := compareCounts(counts); order != 0 {
			return order
		}
	}
}

func compareCounts(c [4]int32) int {
	if a, b := max(c[0], c[1]), max(c[2], c[3]); a != b {
		return int(b - a)
	}
	return int(min(c[2], c[3]) - min(c[0], c[1]))
}
