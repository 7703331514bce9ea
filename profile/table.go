// Package profile reads allele tables, and the metadata that goes with them.
//
// It takes the tables of chewBBACA, EnteroBase, GrapeTree, PubMLST, SeqSphere+,
// mlst, pyMLST and cgMLSTFinder as they are saved, workbooks and aligned FASTA
// included. Messages name the flags of the arbor command, for which the fields
// of [Options] are named. docs/typing.md describes each dialect.
package profile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/arbor/arbor/internal/alleles"
)

// A Table holds the allele of each sample at each locus, in a byte or two. It
// never changes, and is safe for concurrent use.
type Table alleles.Table

func (t *Table) codes() *alleles.Table { return (*alleles.Table)(t) }

// New makes a table from rows of alleles, one for each sample. Cells mean what
// they would in a file, so "" and "0" are missing calls.
func New(loci, samples []string, rows [][]string) (*Table, error) {
	if len(rows) != len(samples) {
		return nil, fmt.Errorf("profile: %d rows for %d samples", len(rows), len(samples))
	}
	if len(loci) == 0 {
		return nil, errors.New("profile: no loci")
	}
	b := newBuilder(slices.Clone(loci), &Options{})
	var batch cellBatch
	for i, row := range rows {
		if len(row) != len(loci) {
			return nil, fmt.Errorf("profile: sample %q has %d alleles for %d loci", samples[i], len(row), len(loci))
		}
		batch.reset()
		for _, cell := range row {
			batch.add([]byte(cell), nil)
		}
		if err := b.addSample(samples[i], i+1, batch.cells, &batch); err != nil {
			return nil, fmt.Errorf("profile: counting samples as lines, %w", err)
		}
	}
	return b.finish()
}

// Len returns the number of samples.
func (t *Table) Len() int { return t.codes().Len() }

// Name returns the name of a sample.
func (t *Table) Name(sample int) string { return t.codes().Names()[sample] }

// NumLoci returns the number of loci.
func (t *Table) NumLoci() int { return t.codes().Width() }

// Locus returns the name of a locus. Those of an alignment are "1", "2" and so on.
func (t *Table) Locus(locus int) string { return t.codes().Locus(locus) }

// Allele returns the label of an allele, without marks such as "INF-", or "" for a missing call.
func (t *Table) Allele(sample, locus int) string {
	return t.codes().Label(locus, t.codes().Code(sample, locus))
}

// Called returns how many of a sample's loci have an allele.
func (t *Table) Called(sample int) int { return t.codes().Called(sample) }

// SetAside returns the columns of the file that were not read as loci.
func (t *Table) SetAside() []string { return slices.Clone(t.codes().Notes().SetAside) }

// Warnings returns what a user should know about how the file was read.
func (t *Table) Warnings() []string { return slices.Clone(t.codes().Notes().Warnings) }
