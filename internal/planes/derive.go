package planes

import (
	"math/bits"
	"slices"
	"unsafe"

	"github.com/arbor/arbor/internal/bulk"
)

// shortLanes is a code or a count for each held row.
type shortLanes [MaxLanes]uint16

// derivation is the arguments of a kernel's derive. The assembly knows their offsets from go_asm.h.
// In each lane, and modulo 2¹⁶,
//
//	to   = from + offset − matches among the first minus terms + matches among the next plus
//	wide = to + addend, negated if flip is all ones
//
// where a term matches if the lane's code at its locus is its own code AND mask.
type derivation struct {
	codes              *shortLanes
	terms              *term
	minus, plus        int
	from, to, addend   *shortLanes
	wide               *[MaxLanes]int32
	offset, mask, flip uint16
}

// tally is the counts of one row against the held rows. unshared is the negative of both.
type tally struct{ same, unshared shortLanes }

// deriver is the part of a Block that derives counts.
type deriver struct {
	// codes has those of the held rows for each locus. It is empty until it is needed.
	codes []shortLanes
	// present has, for each locus, the bit of each of those codes modulo 64.
	present []uint64
	sifted  []term
	// tallies has those of the rows in tallied.
	tallies      []tally
	tallied      [leafSlot + 1]int32
	differ, both [MaxLanes]int32
	derivation   derivation
}

var noLanes shortLanes

// StreamKin is Stream for rows among which relatives stand together. After TraceKin it
// is then several times faster. SameOnly must not change while the block holds its rows.
func (b *Block) StreamKin(rows []int32, visit func(position int, differ, both []int32)) {
	// Unpacking the held rows costs as much as comparing a few hundred.
	p, lanes := b.set.kin.Load(), len(b.rows)
	if p == nil || len(b.codes) == 0 && (len(rows) < fewestKinRows || lanes <= group) {
		b.Stream(rows, visit)
		return
	}
	founders := make([]int32, 0, tile)
	for at := 0; at < len(rows); {
		end := at
		for founders = founders[:0]; end < len(rows); end++ {
			if founder := p.members[rows[end]].founder; len(founders) == 0 || founder != founders[len(founders)-1] {
				if len(founders) == tile {
					break
				}
				founders = append(founders, founder)
			}
		}
		b.compareTile(founders)
		for family := 0; at < end; at++ {
			if p.members[rows[at]].founder != founders[family] {
				family++
			}
			differ, both := &b.counts.differ[family], &b.counts.both[family]
			if rows[at] != founders[family] {
				b.derive(p, rows[at], differ, both)
				differ, both = &b.differ, &b.both
			}
			visit(at, differ[:lanes], both[:lanes])
		}
	}
}

// derive sets b.differ and b.both to a row's counts, given those of its founder.
func (b *Block) derive(p *pedigree, row int32, founderDiffer, founderBoth *[MaxLanes]int32) {
	if len(b.codes) == 0 {
		b.unpackHeld()
	}
	m := &p.members[row]
	to := &b.tallies[m.slot]
	if m.base == noBase {
		for i, both := range founderBoth {
			to.same[i], to.unshared[i] = uint16(both-founderDiffer[i]), uint16(-both)
		}
		b.tallied[m.slot] = row
		return
	}
	slot := p.members[m.base].slot
	if b.tallied[slot] != m.base {
		b.derive(p, m.base, founderDiffer, founderBoth)
	}
	from, d := &b.tallies[slot], &b.derivation
	d.codes, d.addend, d.wide, d.flip = &b.codes[0], &noLanes, &b.both, 0
	if !b.SameOnly {
		// With no mask, a term matches where the held row has no call.
		d.terms, d.minus, d.plus, d.mask, d.offset = &p.terms[m.start+int(m.changed)], int(m.lost), int(m.gained), 0, m.lost-m.gained
		d.from, d.to, d.flip = &from.unshared, &to.unshared, 0xffff
		b.kernel.derive(d)
		d.addend, d.wide = &to.unshared, &b.differ
	}
	terms, minus := p.terms[m.start:], int(m.changed+m.lost)
	d.minus = mayMatch(b.present, b.sifted, terms[:minus])
	d.plus = mayMatch(b.present, b.sifted[d.minus:], terms[minus:][:m.gained+m.changed])
	d.terms, d.mask, d.offset = &b.sifted[0], 0xffff, 0
	d.from, d.to = &from.same, &to.same
	b.kernel.derive(d)
	b.tallied[m.slot] = row
}

// mayMatch copies the terms that may match a held row, and counts them. Those of another lineage seldom do.
// Inlined, its loop would run short of registers.
//
//go:noinline
func mayMatch(present []uint64, kept, terms []term) (n int) {
	for ; len(terms) > 0; terms = terms[min(64, len(terms)):] {
		// Marking first keeps a store to a yet unknown place from holding up every load.
		some, marks := terms[:min(64, len(terms))], uint64(0)
		for _, t := range some {
			marks = 2*marks + present[t.locus()]>>(t.code()%64)&1
		}
		for ; marks != 0; marks &= marks - 1 {
			kept[n] = some[len(some)-1-bits.TrailingZeros64(marks)]
			n++
		}
	}
	return n
}

func (b *Block) unpackHeld() {
	s := b.set
	if b.tallies == nil {
		b.tallies = make([]tally, len(b.tallied))
	}
	for slot := range b.tallied {
		b.tallied[slot] = noBase
	}
	b.codes, b.differ = bulk.Grow(b.codes, 64*len(s.planes))[:64*len(s.planes)], [MaxLanes]int32{}
	b.present, b.sifted = append(b.present[:0], make([]uint64, len(b.codes))...), slices.Grow(b.sifted[:0], s.mostTerms())[:s.mostTerms()]
	var codes [64]uint16
	for word := range s.planes {
		loci, present := (*[64]shortLanes)(b.codes[64*word:]), (*[64]uint64)(b.present[64*word:])
		for lane, row := range b.rows {
			unpack(s.word(row, word), &codes)
			for bit, code := range &codes {
				loci[bit][lane%MaxLanes] = code
				present[bit] |= uint64(code>>15) << (code % 64)
			}
		}
	}
}

// word returns the planes of one word of a row, and then its called loci.
func (s *Set) word(row int32, word int) []uint64 {
	return s.data[int(row)*s.stride+int(s.starts[word]):][:s.planes[word]+1]
}

// unpack turns a word's planes into codes, by transposing four squares of 16 × 16 bits side by side.
func unpack(planes []uint64, codes *[64]uint16) {
	var m [16]uint64
	m[15] = planes[copy(m[:], planes[:len(planes)-1])]
	swap := func(i, width int, mask uint64) {
		t := (m[i&15]>>width ^ m[(i+width)&15]) & mask
		m[i&15] ^= t << width
		m[(i+width)&15] ^= t
	}
	for i := range 8 {
		swap(i, 8, 0x00ff00ff00ff00ff)
	}
	for i := range 8 {
		swap(i+i&^3, 4, 0x0f0f0f0f0f0f0f0f)
	}
	for i := range 8 {
		swap(i+i&^1, 2, 0x3333333333333333)
	}
	for i := range 8 {
		swap(2*i, 1, 0x5555555555555555)
	}
	for i, four := range &m {
		codes[i], codes[16+i], codes[32+i], codes[48+i] = uint16(four), uint16(four>>16), uint16(four>>32), uint16(four>>48)
	}
}

// deriveGo counts the terms that do not match, in four lanes to a word.
func deriveGo(d *derivation) {
	const ones, low = 0x0001000100010001, 0x7fff7fff7fff7fff
	type words [MaxLanes / 4]uint64
	mismatches := func(terms []term) *shortLanes {
		var sums words
		for _, t := range terms {
			code := uint64(t.code()&d.mask) * ones
			for i, held := range (*words)(unsafe.Add(unsafe.Pointer(d.codes), uintptr(t.locus())*unsafe.Sizeof(*d.codes))) {
				x := held ^ code
				sums[i] += (x&low + low | x) >> 15 & ones
			}
		}
		return (*shortLanes)(unsafe.Pointer(&sums))
	}
	terms := unsafe.Slice(d.terms, d.minus+d.plus)
	minus, plus, offset := mismatches(terms[:d.minus]), mismatches(terms[d.minus:]), d.offset+uint16(d.plus-d.minus)
	for i, from := range d.from {
		d.to[i] = from + offset + minus[i] - plus[i]
		d.wide[i] = int32((d.to[i] + d.addend[i]) ^ d.flip - d.flip)
	}
}
