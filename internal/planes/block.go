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
	held    []uint64
	lanes   int
	counts  counts
	sifting sifting
}

// Lanes returns how many rows a block of s can hold.
func (s *Set) Lanes() int { return max(group, min(MaxLanes, heldBytes/(8*s.stride)/group*group)) }

// Hold makes b hold rows of s, at most Lanes of them.
func (b *Block) Hold(s *Set, rows []int32) {
	b.set, b.lanes, b.kernel = s, len(rows), active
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
	s := b.set
	j := &job{planes: &s.planes[0], words: len(s.planes), span: s.span, sameOnly: b.SameOnly}
	var starts [tile / quad][quad]*uint64
	for first := 0; first < len(rows); first += tile {
		count := min(tile, len(rows)-first)
		for i := range tile {
			starts[i/quad][i%quad] = &s.Row(rows[first+min(i, count-1)])[0]
		}
		for lane := 0; lane < b.lanes; lane += group {
			for i := 0; i < count; i += quad {
				j.rows, j.held, j.differ = starts[i/quad], &b.held[lane*s.stride], &b.counts.differ[i][lane]
				b.kernel.compare(j)
			}
		}
		for i := range count {
			visit(first+i, b.counts.differ[i][:b.lanes], b.counts.both[i][:b.lanes])
		}
	}
}
