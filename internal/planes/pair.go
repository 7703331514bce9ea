package planes

import (
	"math"
	"math/bits"
)

// Row returns a row's planes. Two rows are equal just if their profiles are.
func (s *Set) Row(i int32) []uint64 { return s.data[int(i)*s.stride:][:s.stride] }

// Compare counts the loci that are called in both rows, and those of them that differ.
func (s *Set) Compare(i, j int32) (differ, both int32) { return s.CompareUpTo(i, j, math.MaxInt32) }

// CompareUpTo is Compare, but may stop early once differ has passed limit.
func (s *Set) CompareUpTo(i, j, limit int32) (differ, both int32) {
	a, b := s.Row(i), s.Row(j)
	for _, count := range s.planes {
		var x uint64
		others := b[:int(count)+1]
		for k, plane := range a[:len(others)-1] {
			x |= plane ^ others[k]
		}
		called := a[count] & others[count]
		both += int32(bits.OnesCount64(called))
		if x != 0 {
			if differ += int32(bits.OnesCount64(s.fold(x) & called)); differ > limit {
				break
			}
		}
		a, b = a[len(others):], b[len(others):]
	}
	return differ, both
}

func (l *layout) fold(x uint64) uint64 {
	for shift := 32; shift >= l.span; shift /= 2 {
		x |= x >> shift
	}
	return x
}

// Distance is the symmetric distance of two rows with the given counts.
func (s *Set) Distance(differ, both int32) int32 {
	switch {
	case both == 0:
		return int32(s.Loci)
	case s.missing == Scale:
		return s.share(differ, both)
	}
	return differ
}

// Directed is the rounded distance to the row target from one with the given counts.
func (s *Set) Directed(differ, both, target int32) int32 {
	return s.share(s.Called[target]-both+differ, s.Called[target])
}

// share returns part × Loci / whole, with halves rounded up.
func (s *Set) share(part, whole int32) int32 {
	// Floats divide several times faster, and are exact here: a quotient that is
	// not whole lies at least 2⁻²⁵ from one that is.
	return int32(float64(2*int64(part)*int64(s.Loci)+int64(whole)) / float64(2*whole))
}
