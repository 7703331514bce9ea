// Package phylo builds outbreak trees and clusters from allele profiles.
//
// Results are exact, and need no distance matrix: memory grows with samples
// times loci. They do not depend on the order of rows or columns, on how alleles
// are numbered, or on the number of threads. docs/typing.md defines the methods.
package phylo

import (
	"fmt"
	"runtime"
	"slices"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/outbreak"
	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/spanning"
	"github.com/arbor/arbor/profile"
)

// A Method is a way to build a tree.
type Method int

const (
	// MSTreeV2 is GrapeTree's method (Zhou et al., 2018), on an exact solver: the
	// minimum arborescence under directed distances, then recrafted. It keeps
	// poorly called samples at the tips, but where all samples lack some calls,
	// GoeBURST recovers more of the true tree.
	MSTreeV2 Method = iota
	// Arborescence is MSTreeV2 without recrafting.
	Arborescence
	// GoeBURST is the minimum spanning tree with the tie rules of Francisco et al. (2009).
	GoeBURST
)

// A Tree joins all samples of a table. Its samples are numbered in the order of
// their names: by length, and then by text. Of identical profiles, the first
// stands for the rest, which hang from it. It is safe for concurrent use.
type Tree outbreak.Tree

// A Branch is the edge into a sample.
type Branch struct {
	Parent int
	// Differ counts the loci with different alleles, among the Compared that are called in both samples.
	Differ, Compared int
	// Identical says that the parent has the very same profile, and stands for it.
	Identical bool
}

// Build returns the tree of a table.
func Build(table *profile.Table, method Method, options distance.Options) (*Tree, error) {
	if method < MSTreeV2 || method > GoeBURST {
		return nil, fmt.Errorf("phylo: unknown method %d", method)
	}
	// Only the names are kept, so that the table can be freed once it is packed.
	names := (*alleles.Table)(table).Names()
	search, err := prepare(table, options)
	if err != nil {
		return nil, err
	}
	if method == GoeBURST {
		m := &spanning.MinimumTree{Search: search}
		if err := m.Solve(); err != nil {
			return nil, err
		}
		return (*Tree)(outbreak.FromMinimumTree(m, names)), nil
	}
	a := &spanning.Arborescence{Search: search}
	if err := a.Solve(); err != nil {
		return nil, err
	}
	tree, err := outbreak.FromArborescence(a, names, method == MSTreeV2)
	return (*Tree)(tree), err
}

func prepare(table *profile.Table, options distance.Options) (spanning.Search, error) {
	codes, run := (*alleles.Table)(table), planes.NewRun(options.Context, options.Threads, options.Progress)
	set, err := planes.Pack(run.Context, codes, planes.Missing(options.Missing), run.Threads)
	if err != nil {
		return spanning.Search{}, err
	}
	// If the caller has let go of a large table, the search can then reuse its memory instead of adding to it.
	const large = 1 << 25
	names := codes.Names()
	if len(names) > large/set.Loci {
		runtime.GC()
	}
	return spanning.Search{Types: spanning.FindTypes(set, names), Run: run}, nil
}

func (t *Tree) data() *outbreak.TreeData { return (*outbreak.Tree)(t).Data() }

// Len returns the number of samples.
func (t *Tree) Len() int { return len(t.data().Names) }

// Name returns the name of a sample.
func (t *Tree) Name(sample int) string { return t.data().Names[sample] }

// NumLoci returns the number of loci that were compared.
func (t *Tree) NumLoci() int { return t.data().Loci }

// Root returns the one sample without a branch.
func (t *Tree) Root() int { return t.data().Root }

// Branch returns the edge into a sample. The root's has the Parent -1.
func (t *Tree) Branch(sample int) Branch {
	b := t.data().Branches[sample]
	return Branch{int(b.Parent), int(b.Differ), int(b.Compared), b.Identical}
}

// Optimum returns the least total distance, which the method minimised before any recrafting.
func (t *Tree) Optimum() int64 { return t.data().Optimum }

// Length returns the sum of the differences along all branches.
func (t *Tree) Length() (length int64) {
	for _, b := range t.data().Branches {
		length += int64(b.Differ)
	}
	return length
}

// Parted returns pairs of samples that differ at three loci or fewer, but between
// which the tree has a branch of more than 15. Directed distances can do that to
// samples with many missing calls; [GoeBURST] cannot. The list may not be complete.
func (t *Tree) Parted() [][2]int { return slices.Clone(t.data().Parted) }
