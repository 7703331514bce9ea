// Package planes compares allele profiles as bit planes.
//
// Loci are taken 64 at a time, as a word. For each word a profile has one plane
// for each bit of its allele codes, and then one that marks the called loci. Two
// profiles differ where any plane does, so comparing is XOR, OR and a bit count.
// Loci are ordered by their number of alleles, which lets most words do with
// few planes. A table of 32 loci or fewer puts several planes side by side in
// one word, and folds them together before counting.
package planes

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/parallel"
)

// Missing is a treatment of missing calls. The values are those of distance.Missing.
type Missing int

// The treatments.
const (
	Ignore Missing = iota
	Scale
	AsAllele
	DropLoci
)

// layout is what a kernel must know of a row.
type layout struct {
	// planes counts those of each word, without the one for called loci.
	planes []uint8
	// span is the number of bits that a plane takes in its word: 64, or less if folded.
	span int
}

// Set is a packed table.
type Set struct {
	layout
	// Loci is the number of loci that are compared.
	Loci int
	// Called counts the called loci of each row.
	Called []int32
	scaled bool
	stride int
	data   []uint64
}

// Pack packs a table, with a row for each sample.
func Pack(ctx context.Context, t *alleles.Table, missing Missing, threads int) (*Set, error) {
	if missing < Ignore || missing > DropLoci {
		return nil, errors.New("unknown treatment of missing calls")
	}
	loci := usedLoci(t, missing)
	if len(loci) == 0 {
		return nil, errors.New("no locus is called in every sample, so --missing drop-loci leaves none; --min-called drops the poorest samples")
	}
	// A locus of k alleles needs the codes up to k − 1, or k with a code for missing.
	greatest := func(locus int32) int {
		if missing == AsAllele {
			return t.Alleles(int(locus))
		}
		return max(0, t.Alleles(int(locus))-1)
	}
	slices.SortStableFunc(loci, func(a, b int32) int { return cmp.Compare(bits.Len(uint(greatest(b))), bits.Len(uint(greatest(a)))) })
	s := &Set{Loci: len(loci), Called: make([]int32, t.Len()), scaled: missing == Scale}
	s.span = min(64, max(8, 1<<bits.Len(uint(len(loci)-1))))
	var depths []int
	for first := 0; first < len(loci); first += 64 {
		depth := bits.Len(uint(greatest(loci[first])))
		count := (depth*s.span + 63) / 64
		depths, s.planes, s.stride = append(depths, depth), append(s.planes, uint8(count)), s.stride+count+1
	}
	s.data = bulk.Make[uint64](t.Len() * s.stride)
	return s, parallel.Ranges(parallel.Workers(threads, t.Len()*len(loci), 1<<18), t.Len(), func(_, start, end int) error {
		codes := make([]uint32, t.Width())
		for sample := start; sample < end && ctx.Err() == nil; sample++ {
			t.Codes(sample, codes)
			s.packRow(sample, codes, loci, depths, missing == AsAllele)
		}
		return ctx.Err()
	})
}

func usedLoci(t *alleles.Table, missing Missing) []int32 {
	loci := make([]int32, t.Width())
	for i := range loci {
		loci[i] = int32(i)
	}
	codes := make([]uint32, t.Width())
	for sample := 0; missing == DropLoci && sample < t.Len(); sample++ {
		t.Codes(sample, codes)
		loci = slices.DeleteFunc(loci, func(locus int32) bool { return codes[locus] == alleles.Missing })
	}
	return loci
}

func (s *Set) packRow(sample int, codes []uint32, loci []int32, depths []int, missingIsAllele bool) {
	row := s.Row(int32(sample))
	for word, depth := range depths {
		// digits holds the word's codes by bytes, the lowest first.
		var digits [3][64]byte
		var called uint64
		for i, locus := range loci[64*word : min(64*word+64, len(loci))] {
			code, isCalled := codes[locus], uint32(1)
			if !missingIsAllele {
				isCalled = min(code, 1)
				code -= isCalled
			}
			called |= uint64(isCalled) << (i & 63)
			digits[0][i&63], digits[1][i&63], digits[2][i&63] = byte(code), byte(code>>8), byte(code>>16)
		}
		for bit := range depth {
			row[bit*s.span/64] |= gatherBits(&digits[bit/8], bit%8) << (bit * s.span % 64)
		}
		row[s.planes[word]], row = called, row[s.planes[word]+1:]
		s.Called[sample] += int32(bits.OnesCount64(called))
	}
}

// gatherBits returns one bit of each of 64 bytes.
func gatherBits(digits *[64]byte, bit int) (plane uint64) {
	for i := 0; i < 64; i += 8 {
		plane |= (binary.LittleEndian.Uint64(digits[i:]) >> (bit & 7) & 0x0101010101010101) * 0x0102040810204080 >> 56 << i
	}
	return plane
}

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
	case s.scaled:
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
