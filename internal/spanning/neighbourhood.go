package spanning

import (
	"cmp"
	"math"
	"slices"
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

const maxShells = 24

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

// compareNeighbourhoods orders two edges, given by their ends: at the first
// distance where they differ, the greater max of the ends' counts wins, then the
// greater min. If too little is known to be sure, it marks for deepen the ends that are least known.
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
		if m.known[v].Beyond == horizon {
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
