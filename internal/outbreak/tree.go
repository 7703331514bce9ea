// Package outbreak turns what a search has found on distinct profiles into
// trees and clusters of samples. It is the inside of packages phylo and sampledb.
package outbreak

import (
	"math"

	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/recraft"
	"github.com/arbor/arbor/internal/spanning"
	"github.com/arbor/arbor/internal/unionfind"
)

// Tree is a tree of samples, numbered in the order of their names. It exports no
// field, so that a type defined on it does not.
type Tree struct{ data TreeData }

// Data returns the tree's content.
func (t *Tree) Data() *TreeData { return &t.data }

// TreeData is the content of a Tree.
type TreeData struct {
	Names    []string
	Branches []Branch
	Root     int
	Loci     int
	Optimum  int64
	// Parted lists pairs of near-identical samples that long branches lie between.
	Parted [][2]int
}

// Branch is the edge into a sample.
type Branch struct {
	Parent, Differ, Compared int32
	// Identical says that the parent stands for the sample's profile.
	Identical bool
}

// FromArborescence finishes MSTreeV2. names are those of the samples.
func FromArborescence(a *spanning.Arborescence, names []string, recrafted bool) (*Tree, error) {
	types, parents := a.Types, a.Parents
	if recrafted {
		neighbours, err := recraft.Tree(a.Run.Context, recraft.Profiles{
			Rank: a.Rank, Loci: types.Set.Loci, Distances: unrounded(types),
			Departure: func(u, v int32) (all, called planes.Sketch) { return types.Set.Departure(types.Rows[u], types.Rows[v]) },
		}, parents)
		if err != nil {
			return nil, err
		}
		root := int32(0)
		for parents[root] != graph.None {
			root = parents[root]
		}
		parents = orient(neighbours, root)
	}
	t, sampleOf := newTree(types, names, parents, a.Optimum)
	t.data.findParted(a, sampleOf)
	return t, nil
}

// unrounded returns the distances that recrafting asks for.
func unrounded(types *spanning.Types) func(u, v int32, limit float64) (there, back float64) {
	set := types.Set
	directed := func(same, row int32) float64 {
		return float64(int64(set.Called[row]-same)*int64(set.Loci)) / float64(set.Called[row])
	}
	return func(u, v int32, limit float64) (there, back float64) {
		// A directed distance is at least the differences plus the calls that u lacks.
		u, v = types.Rows[u], types.Rows[v]
		room := int32(min(limit, float64(set.Loci)))
		if room -= max(0, set.Called[v]-set.Called[u]); room < 0 {
			return math.Inf(1), math.Inf(1)
		}
		differ, both := set.CompareUpTo(u, v, room)
		if differ > room {
			return math.Inf(1), math.Inf(1)
		}
		return directed(both-differ, v), directed(both-differ, u)
	}
}

// FromMinimumTree finishes goeBURST. names are those of the samples.
func FromMinimumTree(m *spanning.MinimumTree, names []string) *Tree {
	neighbours, optimum := make([][]int32, m.Types.Len()), int64(0)
	for _, l := range m.Links {
		neighbours[l.A], neighbours[l.B] = append(neighbours[l.A], l.B), append(neighbours[l.B], l.A)
		optimum += int64(l.Distance)
	}
	t, _ := newTree(m.Types, names, orient(neighbours, m.Root), optimum)
	return t
}

// orient directs a tree's edges away from root.
func orient(neighbours [][]int32, root int32) []int32 {
	parents := make([]int32, len(neighbours))
	parents[root] = graph.None
	for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
		for _, v := range neighbours[queue[0]] {
			if v != parents[queue[0]] {
				parents[v], queue = queue[0], append(queue, v)
			}
		}
	}
	return parents
}

// newTree also returns the sample that stands for each type.
func newTree(types *spanning.Types, names []string, parents []int32, optimum int64) (*Tree, []int32) {
	d := TreeData{Names: make([]string, len(names)), Branches: make([]Branch, len(names)), Loci: types.Set.Loci, Optimum: optimum}
	sampleOf := make([]int32, types.Len())
	for i, row := range types.ByName {
		if d.Names[i] = names[row]; types.Rows[types.Of[row]] == row {
			sampleOf[types.Of[row]] = int32(i)
		}
	}
	for i, row := range types.ByName {
		switch v, b := types.Of[row], &d.Branches[i]; {
		case types.Rows[v] != row:
			*b = Branch{Parent: sampleOf[v], Compared: types.Set.Called[row], Identical: true}
		case parents[v] == graph.None:
			b.Parent, d.Root = graph.None, i
		default:
			b.Parent = sampleOf[parents[v]]
			b.Differ, b.Compared = types.Compare(parents[v], v)
		}
	}
	return &Tree{d}, sampleOf
}

// Samples are near-identical up to nearIdentical differences over most loci, and a branch is long beyond longBranch.
const (
	nearIdentical = 3
	longBranch    = 15
)

// findParted looks among the candidate edges, which hold each type's near neighbours.
func (d *TreeData) findParted(a *spanning.Arborescence, sampleOf []int32) {
	near := unionfind.New(len(d.Names))
	for v, b := range d.Branches {
		if b.Parent != graph.None && b.Differ <= longBranch {
			near.Union(b.Parent, int32(v))
		}
	}
	for v, edges := range a.Into {
		for _, e := range edges {
			x, y := sampleOf[e.Source], sampleOf[v]
			if near.Find(x) == near.Find(y) {
				continue
			}
			if differ, both := a.Types.CompareUpTo(e.Source, int32(v), nearIdentical); differ <= nearIdentical && 2*int(both) > d.Loci {
				near.Union(x, y)
				d.Parted = append(d.Parted, [2]int{int(min(x, y)), int(max(x, y))})
			}
		}
	}
}
