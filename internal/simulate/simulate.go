// Package simulate grows populations of bacteria with a known genealogy, for
// tests, experiments and the example outbreak.
package simulate

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
)

// Model describes a population. Each member is a copy of an earlier one, with some loci changed.
type Model struct {
	Members, Loci int
	// Mutations is the mean number of changed loci.
	Mutations float64
	// Founders is the share of members that found a lineage, by changing about a quarter of all loci.
	Founders float64
	// Unsampled is the share of members that are never typed.
	Unsampled float64
	// Missing is the mean share of calls that are lost. It varies from sample to sample.
	Missing float64
	// Poor, unless zero, is the share of samples that bear all of that loss.
	Poor float64
}

// Population is the outcome of a Model.
type Population struct {
	Loci, Names []string
	// Rows holds each sample's alleles, with "0" for a missing call.
	Rows [][]string
	// Members holds the member that each sample is.
	Members []int
	// Parents holds each member's, or -1, and Changes the number of loci at which it differs from that.
	Parents, Changes []int
}

// Grow runs the model.
func (m Model) Grow(r *rand.Rand) *Population {
	p := &Population{Parents: []int{-1}, Changes: []int{0}}
	for locus := range m.Loci {
		p.Loci = append(p.Loci, fmt.Sprintf("locus%04d", locus+1))
	}
	known, genomes := slices.Repeat([]int{1}, m.Loci), [][]int{slices.Repeat([]int{1}, m.Loci)}
	for len(genomes) < m.Members {
		parent, mean := r.IntN(len(genomes)), m.Mutations
		if r.Float64() < m.Founders {
			mean = float64(m.Loci) / 4
		}
		genome, changes := slices.Clone(genomes[parent]), 0
		for range int(r.ExpFloat64()*mean + 0.5) {
			// One change in five brings in an allele that is already about.
			if locus := r.IntN(m.Loci); r.IntN(5) == 0 {
				genome[locus] = 1 + r.IntN(known[locus])
			} else {
				known[locus]++
				genome[locus] = known[locus]
			}
		}
		for locus, allele := range genome {
			if allele != genomes[parent][locus] {
				changes++
			}
		}
		genomes, p.Parents, p.Changes = append(genomes, genome), append(p.Parents, parent), append(p.Changes, changes)
	}
	for member, genome := range genomes {
		if r.Float64() >= m.Unsampled || member == m.Members-1 {
			p.Members, p.Names = append(p.Members, member), append(p.Names, "S"+strconv.Itoa(member+1))
			p.Rows = append(p.Rows, call(r, genome, m.loss(r.Float64())))
		}
	}
	return p
}

// loss returns the share of calls that a sample loses, given its luck from 0 to 1.
func (m Model) loss(luck float64) float64 {
	switch {
	case m.Poor == 0:
		return 2 * luck * m.Missing
	case luck < m.Poor:
		return m.Missing / m.Poor
	}
	return 0
}

// call types a genome. One locus is always called, so that no sample is dropped.
func call(r *rand.Rand, genome []int, missing float64) []string {
	row, certain := make([]string, len(genome)), r.IntN(len(genome))
	for locus, allele := range genome {
		if row[locus] = strconv.Itoa(allele); r.Float64() < missing && locus != certain {
			row[locus] = "0"
		}
	}
	return row
}

// Write writes the samples as a table.
func (p *Population) Write(out io.Writer) error {
	// The writer keeps its first error for Flush.
	w := bufio.NewWriter(out)
	for i, name := range append([]string{"#Name"}, p.Names...) {
		cells := p.Loci
		if i > 0 {
			cells = p.Rows[i-1]
		}
		_, _ = w.WriteString(name)
		for _, cell := range cells {
			_, _ = w.WriteString("\t" + cell)
		}
		_ = w.WriteByte('\n')
	}
	return w.Flush()
}

// Varied returns a small model of a random kind: seven-locus or larger, clonal or diverse, well or badly called.
func Varied(r *rand.Rand, members int) Model {
	one := func(choices ...float64) float64 { return choices[r.IntN(len(choices))] }
	return Model{
		Members:   members,
		Loci:      int(one(3, 7, 7, 20, 70, 300)),
		Mutations: one(0.5, 1, 3, 10),
		Founders:  one(0, 0.05, 0.5),
		Unsampled: one(0, 0.3),
		Missing:   one(0, 0, 0.02, 0.3),
	}
}
