package planes

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/parallel"
)

// A pedigree describes most rows by their differences from a close relative, their base. A
// row's counts against any other then follow from its base's, by visiting only those loci.
// It affects speed alone: any choice of bases gives the same counts.
type pedigree struct {
	members []member
	terms   []term
	// position is each row's place in an order in which its descendants follow it.
	position []int32
}

// member is a row's part in a pedigree.
type member struct {
	// founder is the row's ancestor that has no base, or the row itself.
	base, founder int32
	// The row's terms begin at start. They are the base's alleles at the loci that are changed and
	// then at those that the row has lost, and then its own at those that it has gained and at the changed.
	start                 int
	changed, lost, gained uint16
	// slot is where a block keeps the row's counts.
	slot uint16
}

// term is an allele: in its low half the locus, numbered by its bit in a row, and in its high half the code, with calledBit set.
type term uint32

func (t term) locus() uint16 { return uint16(t) }
func (t term) code() uint16  { return uint16(t >> 16) }

const (
	noBase    = -1
	calledBit = 1 << 15

	// Below these sizes there is nothing to save, and above the last, counts need more than 16 bits.
	fewestKinRows = 128
	fewestKinLoci = 128
	mostKinLoci   = 1<<15 - 1

	// maxCandidates is how many bases are tried for a row.
	maxCandidates = 48
	// maxGenerations bounds the work for one row whose ancestors' counts are not at hand.
	maxGenerations = 64
	// slotsPerGeneration lets a stream go back and forth between a few branches.
	slotsPerGeneration = 16
	leafSlot           = maxGenerations * slotsPerGeneration
)

// TraceKin looks for relatives among the given rows, which speeds up StreamKin. It takes about as long
// as comparing each with a thousand others. Only the first call on a set does anything.
func (s *Set) TraceKin(run Run, rows []int32) error {
	s.tracing.Do(func() {
		if len(rows) < fewestKinRows || s.Loci < fewestKinLoci || s.Loci > mostKinLoci || slices.Max(s.planes) > 15 {
			return
		}
		// Bases come first in this order. A well-called one leaves its descendants little to gain.
		ranked := slices.SortedStableFunc(slices.Values(rows), func(a, b int32) int { return cmp.Compare(s.Called[b], s.Called[a]) })
		p := &pedigree{members: make([]member, len(s.Called))}
		for row := range p.members {
			p.members[row] = member{base: noBase, founder: int32(row), slot: leafSlot}
		}
		s.chooseBases(run, p, ranked)
		if derived := p.arrange(ranked); derived < len(rows)/4 {
			return
		}
		eachRow(run, len(rows), func() func(int) {
			return func(i int) { s.listTerms(p, rows[i]) }
		})
		if run.Context.Err() == nil {
			s.kin.Store(p)
		}
	})
	return run.Context.Err()
}

// eachRow gives every worker a function of its own, and deals the numbers below n out to them.
func eachRow(run Run, n int, newWorker func() func(i int)) {
	workers := parallel.Workers(run.Threads, n, 64)
	_ = parallel.Ranges(workers, workers, func(worker, _, _ int) error {
		for i, work := worker, newWorker(); i < n && run.Context.Err() == nil; i += workers {
			work(i)
		}
		return nil
	})
}

// ByKin returns the positions in rows, in an order that suits StreamKin.
func (s *Set) ByKin(rows []int32) []int32 {
	order := Sequence(len(rows))
	if p := s.kin.Load(); p != nil {
		slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(p.position[rows[a]], p.position[rows[b]]) })
	}
	return order
}

// mostTerms bounds those of a row. More would take more memory than its planes, and save little time.
func (s *Set) mostTerms() int { return 2 * s.stride }

// firstCarriers returns, for each word, the rank of the first row with each allele, at code<<6 | bit.
func (s *Set) firstCarriers(run Run, ranked []int32) [][]int32 {
	first := make([][]int32, len(s.planes))
	_ = parallel.Ranges(parallel.Workers(run.Threads, len(first), 2), len(first), func(_, start, end int) error {
		for word := start; word < end; word++ {
			first[word] = make([]int32, 64<<s.planes[word])
		}
		var codes [64]uint16
		for rank := len(ranked) - 1; rank >= 0 && run.Context.Err() == nil; rank-- {
			for word := start; word < end; word++ {
				unpack(s.word(ranked[rank], word), &codes)
				for bit, code := range &codes {
					if code != 0 {
						first[word][int(code-calledBit)<<6|bit] = int32(rank)
					}
				}
			}
		}
		return nil
	})
	return first
}

// chooseBases needs no pass over the pairs. An allele mostly arises once, so its carriers are
// a family; and the later the first of them comes in the ranking, the smaller is that family.
func (s *Set) chooseBases(run Run, p *pedigree, ranked []int32) {
	first := s.firstCarriers(run, ranked)
	eachRow(run, len(ranked), func() func(int) {
		var codes [64]uint16
		var candidates []int32
		seenBy := make([]int32, len(ranked))
		return func(rank int) {
			row := ranked[rank]
			candidates, seenBy[rank] = candidates[:0], int32(rank+1)
			for word, carriers := range first {
				unpack(s.word(row, word), &codes)
				for bit, code := range &codes {
					if carrier := carriers[int(code&^calledBit)<<6|bit]; seenBy[carrier] != int32(rank+1) && code != 0 {
						candidates, seenBy[carrier] = append(candidates, carrier), int32(rank+1)
					}
				}
			}
			slices.Sort(candidates)
			fewest := int32(s.mostTerms())
			for _, carrier := range slices.Backward(candidates[max(0, len(candidates)-maxCandidates):]) {
				base := ranked[carrier]
				differ, both := s.CompareUpTo(base, row, fewest/2)
				if lost, gained := s.Called[base]-both, s.Called[row]-both; 2*differ+lost+gained < fewest {
					m := &p.members[row]
					m.base, m.changed, m.lost, m.gained, fewest = base, uint16(differ), uint16(lost), uint16(gained), 2*differ+lost+gained
				}
			}
		}
	})
}

// arrange orders the rows, gives them slots and room for their terms, and returns how many have a base.
func (p *pedigree) arrange(ranked []int32) (derived int) {
	n := len(p.members)
	generation, size := make([]uint8, n), slices.Repeat([]int32{1}, n)
	for _, row := range ranked {
		if m := &p.members[row]; m.base != noBase && generation[m.base] < maxGenerations-1 {
			generation[row], m.founder = generation[m.base]+1, p.members[m.base].founder
			derived++
		} else {
			*m = member{base: noBase, founder: row, slot: leafSlot}
		}
	}
	for _, row := range slices.Backward(ranked) {
		if base := p.members[row].base; base != noBase {
			size[base] += size[row]
		}
	}
	// next is the place of each row's next child.
	order, next, end := make([]int32, len(ranked)), make([]int32, n), int32(0)
	p.position = make([]int32, n)
	for _, row := range ranked {
		free := &end
		if base := p.members[row].base; base != noBase {
			free = &next[base]
		}
		order[*free], p.position[row], next[row] = row, *free, *free+1
		*free += size[row]
	}
	var bases [maxGenerations]uint16
	total := 0
	for _, row := range order {
		m := &p.members[row]
		m.start, total = total, total+2*int(m.changed)+int(m.lost)+int(m.gained)
		if g := generation[row]; size[row] > 1 {
			m.slot = uint16(g)*slotsPerGeneration + bases[g]%slotsPerGeneration
			bases[g]++
		}
	}
	// The spare term lets a kernel be pointed at the end of the last row's.
	p.terms = bulk.Make[term](total + 1)
	return derived
}

func (s *Set) listTerms(p *pedigree, row int32) {
	m := p.members[row]
	if m.base == noBase {
		return
	}
	before := p.terms[m.start:]
	lost := before[m.changed:]
	gained := lost[m.lost:]
	after := gained[m.gained:]
	for word, count := range s.planes {
		a, b := s.word(m.base, word), s.word(row, word)
		var differing uint64
		for k := range count {
			differing |= a[k] ^ b[k]
		}
		list := func(terms []term, planes []uint64, loci uint64) []term {
			for ; loci != 0; loci &= loci - 1 {
				bit, code := bits.TrailingZeros64(loci), term(calledBit)
				for k, plane := range planes[:count] {
					code |= term(plane>>bit&1) << k
				}
				terms[0], terms = code<<16|term(64*word+bit), terms[1:]
			}
			return terms
		}
		differing &= a[count] & b[count]
		before, lost = list(before, a, differing), list(lost, a, a[count]&^b[count])
		gained, after = list(gained, b, b[count]&^a[count]), list(after, b, differing)
	}
}
