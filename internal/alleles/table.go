// Package alleles holds an allele table as small codes. It is the inside of profile.Table.
package alleles

import (
	"cmp"
	"encoding/binary"
	"strconv"
	"strings"

	"github.com/arbor/arbor/internal/bulk"
)

// Missing is the code of a locus that was not called. Alleles count from 1.
const Missing = 0

// Table has a code for each sample and locus. It exports no field, so that a type defined on it does not.
type Table struct {
	names []string
	// loci is nil for an alignment, whose loci are numbered and whose alleles are the four bases.
	loci []string
	// labels holds, for each locus and code, a number, or worded plus a position in words.
	labels [][]uint32
	words  []string
	width  int
	// rows holds each sample's codes in one, two or four bytes each, as its greatest needs.
	rows   [][]byte
	called []int32
	arena  []byte
	notes  Notes
}

// Notes says how a table was read.
type Notes struct {
	SetAside, Warnings []string
}

const (
	bases  = "ACGT"
	worded = 1 << 31
)

// New returns a table without samples.
func New(loci []string) *Table {
	return &Table{loci: loci, labels: make([][]uint32, len(loci)), width: len(loci)}
}

// NewAlignment returns a table without samples, whose codes 1 to 4 are A, C, G and T.
func NewAlignment(columns int) *Table { return &Table{width: columns} }

// Len returns the number of samples.
func (t *Table) Len() int { return len(t.names) }

// Width returns the number of loci.
func (t *Table) Width() int { return t.width }

// IsAlignment reports whether the table came from NewAlignment.
func (t *Table) IsAlignment() bool { return t.loci == nil }

// Footprint estimates the most memory that a tree of so many samples of t's loci takes. It is fitted to the peaks in docs/scale.md.
func (t *Table) Footprint(samples int) int64 {
	const perSample, perCall, perBase = 1500, 4, 2
	if t.IsAlignment() {
		return int64(samples) * (perSample + perBase*int64(t.width))
	}
	return int64(samples) * (perSample + perCall*int64(t.width))
}

// Names returns the samples' names.
func (t *Table) Names() []string { return t.names }

// Notes returns the table's notes, to be read or added to.
func (t *Table) Notes() *Notes { return &t.notes }

// Called returns how many of a sample's loci are called.
func (t *Table) Called(sample int) int { return int(t.called[sample]) }

// Locus returns the name of a locus.
func (t *Table) Locus(locus int) string {
	if t.loci == nil {
		return strconv.Itoa(locus + 1)
	}
	return t.loci[locus]
}

// Alleles returns the greatest code of a locus.
func (t *Table) Alleles(locus int) int {
	if t.loci == nil {
		return len(bases)
	}
	return len(t.labels[locus])
}

// Label returns the allele that a code stands for, or "" for Missing.
func (t *Table) Label(locus int, code uint32) string {
	if code == Missing {
		return ""
	}
	number, word := t.Allele(locus, code)
	if word == "" {
		return strconv.Itoa(int(number))
	}
	return word
}

// AddNumber returns the code of a new allele whose label is a number below 2³¹.
func (t *Table) AddNumber(locus int, number uint32) uint32 {
	t.labels[locus] = append(t.labels[locus], number)
	return uint32(len(t.labels[locus]))
}

// AddLabel returns the code of a new allele.
func (t *Table) AddLabel(locus int, label string) uint32 {
	t.words = append(t.words, label)
	return t.AddNumber(locus, worded+uint32(len(t.words)-1))
}

// Adopt returns the code at a locus of t for each code at a locus of other, and adds the alleles that t lacks.
func (t *Table) Adopt(locus int, other *Table, otherLocus int) []uint32 {
	codes := make([]uint32, other.Alleles(otherLocus)+1)
	numbers, words := map[uint32]int{}, map[string]int{}
	for code := 1; code < len(codes); code++ {
		if number, word := other.Allele(otherLocus, uint32(code)); word == "" {
			numbers[number] = code
		} else {
			words[word] = code
		}
	}
	for i, label := range t.labels[locus] {
		if label < worded {
			codes[numbers[label]] = uint32(i + 1)
		} else {
			codes[words[t.words[label-worded]]] = uint32(i + 1)
		}
	}
	codes[Missing] = Missing
	for code := 1; code < len(codes); code++ {
		if codes[code] == Missing {
			number, word := other.Allele(otherLocus, uint32(code))
			codes[code] = t.AddAllele(locus, number, word)
		}
	}
	return codes
}

// Allele returns what a code other than Missing stands for: a word, or if that is empty a number.
func (t *Table) Allele(locus int, code uint32) (number uint32, word string) {
	if t.loci == nil {
		return 0, bases[code-1 : code]
	}
	if number = t.labels[locus][code-1]; number >= worded {
		return 0, t.words[number-worded]
	}
	return number, ""
}

// AddAllele is AddLabel, or for no word AddNumber.
func (t *Table) AddAllele(locus int, number uint32, word string) uint32 {
	if word == "" {
		return t.AddNumber(locus, number)
	}
	return t.AddLabel(locus, word)
}

// WithoutSamples returns a table that shares t's loci and alleles.
func (t *Table) WithoutSamples() *Table {
	return &Table{loci: t.loci, labels: t.labels, words: t.words, width: t.width}
}

// Append adds a sample.
func (t *Table) Append(name string, codes []uint32) {
	var all uint32
	called := int32(0)
	for _, code := range codes {
		all |= code
		called += int32(min(code, 1))
	}
	var row []byte
	switch {
	case all < 1<<8:
		row = t.allocate(len(codes))
		for i, code := range codes {
			row[i] = byte(code)
		}
	case all < 1<<16:
		row = t.allocate(2 * len(codes))
		for i, code := range codes {
			binary.LittleEndian.PutUint16(row[2*i:], uint16(code))
		}
	default:
		row = t.allocate(4 * len(codes))
		for i, code := range codes {
			binary.LittleEndian.PutUint32(row[4*i:], code)
		}
	}
	t.names, t.rows, t.called = append(t.names, name), append(t.rows, row), append(t.called, called)
}

func (t *Table) allocate(size int) []byte {
	const largestArena = 8 << 20
	if len(t.arena) < size {
		room := max(size, min(largestArena, size*len(t.rows)))
		t.arena = bulk.Reserve[byte](room)[:room]
	}
	row := t.arena[:size:size]
	t.arena = t.arena[size:]
	return row
}

// Code returns one code.
func (t *Table) Code(sample, locus int) uint32 {
	switch row := t.rows[sample]; len(row) / t.width {
	case 1:
		return uint32(row[locus])
	case 2:
		return uint32(binary.LittleEndian.Uint16(row[2*locus:]))
	default:
		return binary.LittleEndian.Uint32(row[4*locus:])
	}
}

// Codes fills codes, of the table's width, with those of a sample.
func (t *Table) Codes(sample int, codes []uint32) {
	switch row := t.rows[sample]; len(row) / t.width {
	case 1:
		for i, code := range row {
			codes[i] = uint32(code)
		}
	case 2:
		for i := range codes {
			codes[i] = uint32(binary.LittleEndian.Uint16(row[2*i:]))
		}
	default:
		for i := range codes {
			codes[i] = binary.LittleEndian.Uint32(row[4*i:])
		}
	}
}

// Keep removes the samples for which keep is false.
func (t *Table) Keep(keep func(sample int) bool) {
	n := 0
	for i := range t.names {
		if keep(i) {
			t.names[n], t.rows[n], t.called[n] = t.names[i], t.rows[i], t.called[i]
			n++
		}
	}
	t.names, t.rows, t.called = t.names[:n], t.rows[:n], t.called[:n]
}

// CompareNames orders names by length and then by text, so that 9 precedes 10.
func CompareNames(a, b string) int {
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return strings.Compare(a, b)
}
