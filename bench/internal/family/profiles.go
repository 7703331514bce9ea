package family

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
)

// Profiles is a clonal cgMLST table. Each sample descends from an earlier one,
// mostly by an outbreak's few changes and now and then by a lineage's many.
// About 0.8% of the calls are missing.
type Profiles struct{ Samples, Loci int }

func (p Profiles) String() string { return fmt.Sprintf("%d × %d", p.Samples, p.Loci) }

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
		lossRate := 0.008 * r.ExpFloat64()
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

func (p Profiles) evolve(r *rand.Rand) [][]uint32 {
	const founders = 12
	newest := slices.Repeat([]uint32{1}, p.Loci)
	genomes := [][]uint32{slices.Clone(newest)}
	for born := 1; born < p.Samples; born++ {
		genome, changes := slices.Clone(genomes[r.IntN(born)]), int(6*r.ExpFloat64())
		if rarity := r.Float64(); rarity < 0.003 || born < founders {
			changes = p.Loci/2 + r.IntN(p.Loci)
		} else if rarity < 0.06 {
			changes = 30 + r.IntN(200)
		}
		for ; changes > 0; changes-- {
			locus := r.IntN(p.Loci)
			if recombined := r.IntN(4) == 0; recombined {
				genome[locus] = 1 + r.Uint32N(newest[locus])
			} else {
				newest[locus]++
				genome[locus] = newest[locus]
			}
		}
		genomes = append(genomes, genome)
	}
	return genomes
}
