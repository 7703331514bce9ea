package planes

import "github.com/arbor/arbor/internal/bulk"

// A kernel compares a quad of rows with a group of others. The group is
// interleaved, so that one vector holds the same plane of several samples and
// no sum has to cross lanes.
const (
	quad  = 4
	group = 16
	// tile is how many rows meet one group before the next, while it is in the first-level cache.
	tile = 32
	// MaxLanes is the most rows that a Block holds.
	MaxLanes = 128
	// heldBytes keeps the held rows well within a core's second-level cache.
	heldBytes = 400 << 10
)

// counts is what kernels write: for each row of a tile, its counts against every held row.
type counts struct {
	differ, both [tile][MaxLanes]int32
}

// job is a kernel's arguments. The assembly knows their offsets from go_asm.h.
type job struct {
	rows [quad]*uint64
	// held is one group, and differ the place of its counts against the first row.
	held     *uint64
	differ   *int32
	planes   *uint8
	words    int
	span     int
	sameOnly bool
}

// Block compares a few rows that it holds with any number that stream past. It is one worker's.
type Block struct {
	// SameOnly says that only both − differ matters, as for directed distances. A
	// kernel may then give that as both, and zero as differ.
	SameOnly bool

	set     *Set
	kernel  kernel
	rows    []int32
	held    []uint64
	job     job
	counts  counts
	sifting sifting
	deriver
}

// Lanes returns how many rows a block of s can hold.
func (s *Set) Lanes() int {
	if s.kin.Load() != nil {
		// Deriving costs the same for any number.
		return MaxLanes
	}
	return max(group, min(MaxLanes, heldBytes/(8*s.stride)/group*group))
}

// Hold makes b hold rows of s, at most Lanes of them.
func (b *Block) Hold(s *Set, rows []int32) {
	b.set, b.rows, b.kernel, b.codes = s, rows, active, b.codes[:0]
	size := (len(rows) + group - 1) / group * group * s.stride
	b.held = bulk.Grow(b.held[:0], size)[:size]
	for lane, row := range rows {
		interleaved := b.held[lane/group*group*s.stride+lane%group:]
		for i, plane := range s.Row(row) {
			interleaved[i*group] = plane
		}
	}
}

// Stream calls visit for each of rows in turn, with its position and its counts against each held row.
func (b *Block) Stream(rows []int32, visit func(position int, differ, both []int32)) {
	for first := 0; first < len(rows); first += tile {
		count := min(tile, len(rows)-first)
		b.compareTile(rows[first:][:count])
		for i := range count {
			visit(first+i, b.counts.differ[i][:len(b.rows)], b.counts.both[i][:len(b.rows)])
		}
	}
}

// compareTile fills b.counts.
func (b *Block) compareTile(rows []int32) {
	s, j := b.set, &b.job
	j.planes, j.words, j.span, j.sameOnly = &s.planes[0], len(s.planes), s.span, b.SameOnly
	var starts [tile / quad][quad]*uint64
	for i := range tile {
		starts[i/quad][i%quad] = &s.Row(rows[min(i, len(rows)-1)])[0]
	}
	for lane := 0; lane < len(b.rows); lane += group {
		for i := 0; i < len(rows); i += quad {
			j.rows, j.held, j.differ = starts[i/quad], &b.held[lane*s.stride], &b.counts.differ[i][lane]
			b.kernel.compare(j)
		}
	}
}
