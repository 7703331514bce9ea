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
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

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
	Called  []int32
	missing Missing
	// loci lists those that are compared, in the order of their bits, and places finds each in a row.
	loci   []int32
	places []place
	// starts holds where each word begins in a row, and stride is the length of one.
	starts []int32
	stride int
	data   []uint64

	tracing sync.Once
	kin     atomic.Pointer[pedigree]
}

// place is where a locus lies: in the word whose planes begin at at, or nowhere if that is negative.
type place struct {
	at                 int32
	bit, depth, planes uint8
}

// Pack packs a table, with a row for each sample.
func Pack(ctx context.Context, t *alleles.Table, missing Missing, threads int) (*Set, error) {
	s, err := New(t, t.Len(), missing, usedLoci(t, missing))
	if err != nil {
		return nil, err
	}
	return s, parallel.Ranges(parallel.Workers(threads, t.Len()*s.Loci, 1<<18), t.Len(), func(_, start, end int) error {
		codes := make([]uint32, t.Width())
		for sample := start; sample < end && ctx.Err() == nil; sample++ {
			t.Codes(sample, codes)
			s.PackRow(int32(sample), codes)
		}
		return ctx.Err()
	})
}

// New returns a set of empty rows, for the given loci and t's alleles. It reorders loci and keeps them.
func New(t *alleles.Table, rows int, missing Missing, loci []int32) (*Set, error) {
	if missing < Ignore || missing > DropLoci {
		return nil, errors.New("unknown treatment of missing calls")
	}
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
	s := &Set{Loci: len(loci), Called: make([]int32, rows), missing: missing, loci: loci, places: slices.Repeat([]place{{at: -1}}, t.Width())}
	s.span = min(64, max(8, 1<<bits.Len(uint(len(loci)-1))))
	for first := 0; first < len(loci); first += 64 {
		depth := bits.Len(uint(greatest(loci[first])))
		count := (depth*s.span + 63) / 64
		for bit, locus := range loci[first:min(first+64, len(loci))] {
			s.places[locus] = place{int32(s.stride), uint8(bit), uint8(depth), uint8(count)}
		}
		s.planes, s.starts, s.stride = append(s.planes, uint8(count)), append(s.starts, int32(s.stride)), s.stride+count+1
	}
	s.data = bulk.Make[uint64](rows * s.stride)
	return s, nil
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

// PackRow fills an empty row from the codes of all the table's loci.
func (s *Set) PackRow(sample int32, codes []uint32) {
	row, loci, missingIsAllele := s.Row(sample), s.loci, s.missing == AsAllele
	for word := range s.planes {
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
		for bit := range int(s.places[loci[64*word]].depth) {
			row[bit*s.span/64] |= gatherBits(&digits[bit/8], bit%8) << (bit * s.span % 64)
		}
		row[s.planes[word]], row = called, row[s.planes[word]+1:]
		s.Called[sample] += int32(bits.OnesCount64(called))
	}
}

// CopyRow makes a row the same as one of a set that was made alike.
func (s *Set) CopyRow(sample int32, from *Set, original int32) {
	copy(s.Row(sample), from.Row(original))
	s.Called[sample] = from.Called[original]
}

// Change gives a row another code at one locus.
func (s *Set) Change(sample, locus int32, code uint32) {
	p := s.places[locus]
	if p.at < 0 {
		return
	}
	word, isCalled := s.Row(sample)[p.at:][:p.planes+1], uint32(1)
	if s.missing != AsAllele {
		isCalled = min(code, 1)
		code -= isCalled
	}
	set := func(plane *uint64, bit uint, value uint32) {
		*plane = *plane&^(1<<(bit&63)) | uint64(value&1)<<(bit&63)
	}
	for i, at := uint8(0), uint(p.bit); i < p.depth; i, at = i+1, at+uint(s.span) {
		set(&word[at/64], at, code>>(i&31))
	}
	s.Called[sample] += int32(isCalled) - int32(word[p.planes]>>p.bit&1)
	set(&word[p.planes], uint(p.bit), isCalled)
}

// gatherBits returns one bit of each of 64 bytes.
func gatherBits(digits *[64]byte, bit int) (plane uint64) {
	for i := 0; i < 64; i += 8 {
		plane |= (binary.LittleEndian.Uint64(digits[i:]) >> (bit & 7) & 0x0101010101010101) * 0x0102040810204080 >> 56 << i
	}
	return plane
}
