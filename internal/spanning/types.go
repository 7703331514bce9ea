// Package spanning finds the optimal trees of allele profiles without a distance matrix.
//
// It solves on a few candidate edges into each profile. The solution's duals
// say what distance any other edge would need to matter; its excess over that is
// the edge's slack. A pass over all pairs adds the edges of least slack, and
// notes for each target a margin: the least slack among those left out. After
// the next solve, only targets whose margins the new duals may have used up are
// scanned again. When none is, or a pass finds nothing better, the tree is
// optimal on all pairs.
//
// Margins and duals can be kept, and then let a later run on slightly different
// profiles skip nearly all pairs.
package spanning

import (
	"hash/maphash"
	"slices"
	"sync"
	"unsafe"

	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/planes"
)

// Types are the distinct profiles of a table, in the order of their names. Each
// goes by the first name among its samples. They are the vertices of this package.
type Types struct {
	Set *planes.Set
	// Rows holds the sample that stands for each type.
	Rows   []int32
	Names  []string
	Counts []int32
	// Of holds each sample's type, and ByName the samples in the order of their names.
	Of, ByName []int32

	// stock is the name under which a Farm has them.
	stocking sync.Once
	stock    string
	stockErr error
}

// FindTypes merges the identical profiles of set, whose rows have the given names.
func FindTypes(set *planes.Set, names []string) *Types {
	t := &Types{Set: set, Of: make([]int32, len(names)), ByName: planes.Sequence(len(names))}
	slices.SortFunc(t.ByName, func(a, b int32) int { return alleles.CompareNames(names[a], names[b]) })
	seed, byHash := maphash.MakeSeed(), make(map[uint64]int32, len(names))
	for _, sample := range t.ByName {
		row := set.Row(sample)
		for hash := maphash.Bytes(seed, unsafe.Slice((*byte)(unsafe.Pointer(&row[0])), 8*len(row))); ; hash++ {
			v, taken := byHash[hash]
			if !taken {
				v = int32(len(t.Rows))
				byHash[hash], t.Rows, t.Names, t.Counts = v, append(t.Rows, sample), append(t.Names, names[sample]), append(t.Counts, 0)
			}
			if !taken || slices.Equal(row, set.Row(t.Rows[v])) {
				t.Of[sample] = v
				t.Counts[v]++
				break
			}
		}
	}
	return t
}

// Len returns the number of types.
func (t *Types) Len() int { return len(t.Rows) }

// Compare returns the counts of two types.
func (t *Types) Compare(u, v int32) (differ, both int32) { return t.Set.Compare(t.Rows[u], t.Rows[v]) }

// CompareUpTo is Compare, but may stop early once differ has passed limit.
func (t *Types) CompareUpTo(u, v, limit int32) (differ, both int32) {
	return t.Set.CompareUpTo(t.Rows[u], t.Rows[v], limit)
}

// byKin returns the types in an order that lets a pass derive most of their counts.
func (t *Types) byKin(types []int32) []int32 {
	order := t.Set.ByKin(t.rowsOf(types))
	for i, position := range order {
		order[i] = types[position]
	}
	return order
}

func (t *Types) rowsOf(types []int32) []int32 {
	rows := make([]int32, len(types))
	for i, v := range types {
		rows[i] = t.Rows[v]
	}
	return rows
}
