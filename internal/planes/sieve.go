package planes

import "math/bits"

// Sieve picks out the few held rows for which a streamed row may be near enough
// to matter. A lane passes if
//
//	(differ + max(0, Called − both)) × Scale >> Shift + min(Offset, offset) ≤ Bound
//
// which with Called zero tests the differences, and with a row's own the directed distance.
type Sieve struct {
	Called, Scale, Offset, Bound [MaxLanes]int32
	Shift                        int
}

// Lanes is a set of lanes.
type Lanes [MaxLanes / 64]uint64

// Pop removes the least lane, and reports whether there was one.
func (l *Lanes) Pop() (lane int, ok bool) {
	for i, word := range l {
		if word != 0 {
			l[i] &= word - 1
			return 64*i + bits.TrailingZeros64(word), true
		}
	}
	return 0, false
}

// sifting is the arguments of a kernel's sift. The assembly knows their offsets from go_asm.h.
type sifting struct {
	sieve *Sieve
	// differ and both have room for MaxLanes counts.
	differ, both *int32
	passed       Lanes
	// The lanes before split have the offset left, the others right. less comes off every count of differences.
	lanes, split, left, right, less int32
}

// Sift returns the lanes that pass, for counts that Stream has given. The offset is
// left for the lanes before split, and else right. less is taken off the differences first.
func (b *Block) Sift(s *Sieve, differ, both []int32, split int, left, right, less int32) Lanes {
	b.sifting = sifting{s, &differ[0], &both[0], Lanes{}, int32(len(differ)), int32(split), left, right, less}
	b.kernel.sift(&b.sifting)
	passed := b.sifting.passed
	for i := range passed {
		if beyond := len(differ) - 64*i; beyond < 64 {
			passed[i] &= 1<<max(0, beyond) - 1
		}
	}
	return passed
}

func siftGo(j *sifting) {
	s, differ, both := j.sieve, asLanes(j.differ), asLanes(j.both)
	for i := range min(j.lanes, MaxLanes) {
		offset := j.right
		if i < j.split {
			offset = j.left
		}
		if (differ[i]+max(0, s.Called[i]-both[i])-j.less)*s.Scale[i]>>(s.Shift&31)+min(s.Offset[i], offset) <= s.Bound[i] {
			j.passed[i/64] |= 1 << (i % 64)
		}
	}
}
