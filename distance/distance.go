// Package distance counts the allele differences between the samples of a table.
//
// Of two samples, let both be the number of loci called in each, and differ
// those of them with different alleles. Distances are whole numbers, with halves
// rounded up. Comparisons run on all cores, with AVX-512, AVX2 or NEON where the
// processor has them and the build tag purego is not set.
package distance

import (
	"context"

	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/profile"
)

// Missing is a treatment of missing calls.
type Missing int

const (
	// Ignore is the default. The distance is differ, or the number of loci if both is zero.
	Ignore Missing = iota
	// Scale extends differ from the loci called in both to all loci.
	Scale
	// AsAllele counts a missing call as one more allele.
	AsAllele
	// DropLoci uses only the loci that are called in every sample.
	DropLoci
)

// Options says how samples are compared.
type Options struct {
	Missing Missing
	// Threads limits the goroutines that work at once. Zero uses all cores. It never changes a result.
	Threads int
	// Context, unless nil, stops the work when it ends.
	Context context.Context
	// Progress, unless nil, hears how many pairs of the current pass have been
	// compared. A tree takes several passes. Calls never overlap.
	Progress func(done, total int64)
}

// Profiles is a table packed for comparing. It is safe for concurrent use.
type Profiles struct {
	set *planes.Set
	run planes.Run
}

// New packs a table. Samples keep their numbers.
func New(table *profile.Table, options Options) (*Profiles, error) {
	run := planes.NewRun(options.Context, options.Threads, options.Progress)
	set, err := planes.Pack(run.Context, (*alleles.Table)(table), planes.Missing(options.Missing), run.Threads)
	if err != nil {
		return nil, err
	}
	return &Profiles{set, run}, nil
}

// NumLoci returns the number of loci that are compared.
func (p *Profiles) NumLoci() int { return p.set.Loci }

// Compare returns the counts of two samples.
func (p *Profiles) Compare(a, b int) (differ, both int) {
	d, c := p.set.Compare(int32(a), int32(b))
	return int(d), int(c)
}

// Between returns the distance between two samples.
func (p *Profiles) Between(a, b int) int {
	return int(p.set.Distance(p.set.Compare(int32(a), int32(b))))
}

// Directed returns MSTreeV2's distance from one sample to another: the share of
// the loci called in to at which from differs or is missing, times the number of loci.
func (p *Profiles) Directed(from, to int) int {
	differ, both := p.set.Compare(int32(from), int32(to))
	return int(p.set.Directed(differ, both, int32(to)))
}

// Rows calls visit with each sample in turn and its distances to all samples,
// which last until it returns. It holds only a few hundred rows at a time. An
// error from visit ends the work, and is returned.
func (p *Profiles) Rows(directed bool, visit func(sample int, distances []int32) error) error {
	all := planes.Sequence(len(p.set.Called))
	n := len(all)
	// An odd number of cache lines from row to row keeps a column from crowding one cache set.
	stride := (n+15)/16*16 | 16
	return planes.Pass[[]int32]{
		Pairs: planes.Against(n),
		Work: func(rows *[]int32, block *planes.Block, start, end int) {
			cells := bulk.Grow((*rows)[:0], (end-start)*stride)[:(end-start)*stride]
			block.Stream(all, func(to int, differ, both []int32) {
				for i := range differ {
					if directed {
						cells[i*stride+to] = p.set.Directed(differ[i], both[i], int32(to))
					} else {
						cells[i*stride+to] = p.set.Distance(differ[i], both[i])
					}
				}
			})
			*rows = cells
		},
		Commit: func(rows *[]int32, start, end int) (err error) {
			for sample := start; sample < end && err == nil; sample++ {
				err = visit(sample, (*rows)[(sample-start)*stride:][:n:n])
			}
			return err
		},
	}.Run(p.set, p.run, all)
}

// Pairs calls visit for each pair of samples a < b that are at most limit
// apart, in the order of a and then b. An error from visit ends the work, and is returned.
func (p *Profiles) Pairs(limit int, visit func(a, b, distance int) error) error {
	return p.set.Pairs(p.run, planes.Sequence(len(p.set.Called)), limit, visit)
}
