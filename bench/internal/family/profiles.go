package family

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// Profiles is a clonal cgMLST table. Each sample descends from an earlier one,
// mostly by an outbreak's few changes and now and then by a lineage's many.
// About 0.8% of the calls are missing.
type Profiles struct {
	Samples, Loci int
	// Shape, unless empty, makes it one of the hard cases.
	Shape Shape
}

// Shape is a departure from the clonal table.
type Shape string

// The shapes.
const (
	// Outbreak is one clone. Half of the samples are a change or two from its first three.
	Outbreak Shape = "one outbreak"
	// Unrelated draws every allele at random from 500.
	Unrelated Shape = "no relatives"
	// PoorlyCalled loses 15% of the calls, and in some samples up to 90%.
	PoorlyCalled Shape = "poorly called"
	// Types has no missing calls, and one or two changes in every step, as in a seven-locus scheme.
	Types Shape = "sequence types"
)

func (p Profiles) String() string {
	return strings.TrimSuffix(fmt.Sprintf("%d × %d, %s", p.Samples, p.Loci, p.Shape), ", ")
}

func (p Profiles) meanLoss() float64 {
	switch p.Shape {
	case PoorlyCalled:
		return 0.15
	case Types:
		return 0
	}
	return 0.008
}

// Write generates the table.
func (p Profiles) Write(out io.Writer) error {
	r := rand.New(rand.NewPCG(1, 7))
	genomes := p.evolve(r)
	r.Shuffle(len(genomes), func(i, j int) { genomes[i], genomes[j] = genomes[j], genomes[i] })
	// The writer keeps its first error for Flush.
	w, line := bufio.NewWriter(out), []byte("#Name")
	for locus := range p.Loci {
		line = fmt.Appendf(line, "\tL%04d", locus)
	}
	for sample, genome := range genomes {
		_, _ = w.Write(append(line, '\n'))
		line = fmt.Appendf(line[:0], "S%06d", sample)
		lossRate := min(0.9, p.meanLoss()*r.ExpFloat64())
		for _, allele := range genome {
			if line = append(line, '\t'); r.Float64() < lossRate {
				line = append(line, '0')
			} else {
				line = strconv.AppendInt(line, int64(allele), 10)
			}
		}
	}
	_, _ = w.Write(append(line, '\n'))
	return w.Flush()
}

// descent returns a new sample's parent among those born, and the number of its changes.
func (p Profiles) descent(r *rand.Rand, born int) (parent, changes int) {
	const founders = 12
	parent, changes = r.IntN(born), int(6*r.ExpFloat64())
	switch rarity := r.Float64(); {
	case p.Shape == Types:
		return parent, 1 + r.IntN(2)
	case p.Shape == Outbreak && rarity < 0.5:
		return parent % 3, changes / 4
	case p.Shape == Outbreak:
		return parent, changes / 4
	case rarity < 0.003 || born < founders:
		return parent, p.Loci/2 + r.IntN(p.Loci)
	case rarity < 0.06:
		return parent, 30 + r.IntN(200)
	}
	return parent, changes
}

func (p Profiles) evolve(r *rand.Rand) [][]uint16 {
	newest := slices.Repeat([]uint16{1}, p.Loci)
	genomes := [][]uint16{slices.Clone(newest)}
	for born := 1; born < p.Samples; born++ {
		parent, changes := p.descent(r, born)
		genome := slices.Clone(genomes[parent])
		for ; changes > 0; changes-- {
			locus := r.IntN(p.Loci)
			if recombined := r.IntN(4) == 0; recombined || newest[locus] == math.MaxUint16 {
				genome[locus] = uint16(1 + r.Uint32N(uint32(newest[locus])))
			} else {
				newest[locus]++
				genome[locus] = newest[locus]
			}
		}
		for locus := 0; locus < p.Loci && p.Shape == Unrelated; locus++ {
			genome[locus] = uint16(1 + r.IntN(500))
		}
		genomes = append(genomes, genome)
	}
	return genomes
}
