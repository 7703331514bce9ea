package phylo_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/simulate"
	"github.com/arbor/arbor/phylo"
	"github.com/arbor/arbor/profile"
)

var (
	seeds   = flag.Int("seeds", 150, "how many random tables to try")
	methods = []phylo.Method{phylo.MSTreeV2, phylo.Arborescence, phylo.GoeBURST}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func tableOf(p *simulate.Population) *profile.Table {
	return must(profile.New(p.Loci, p.Names, p.Rows))
}

func parentsByName(tree *phylo.Tree) map[string]string {
	parents := map[string]string{}
	for v := range tree.Len() {
		if v != tree.Root() {
			parents[tree.Name(v)] = tree.Name(tree.Branch(v).Parent)
		}
	}
	return parents
}

func TestAgainstTheFullMatrix(t *testing.T) {
	t.Parallel()
	for seed := range *seeds {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		model := simulate.Varied(r, 1+r.IntN([]int{6, 60, 200}[seed%3]))
		population, missing := model.Grow(r), distance.Missing(r.IntN(4))
		reference := newPlain(population, missing)
		for _, method := range methods {
			tree, err := phylo.Build(tableOf(population), method, distance.Options{Missing: missing})
			if (err != nil) != (reference.loci == 0) {
				t.Fatalf("seed %d: %v with %d loci", seed, err, reference.loci)
			} else if err != nil {
				continue
			}
			var parents []int
			var optimum int64
			if method == phylo.GoeBURST {
				parents, optimum = reference.goeBURST()
			} else {
				parents, optimum = reference.mstreeV2(t, method == phylo.MSTreeV2)
			}
			if tree.Optimum() != optimum || !maps.Equal(parentsByName(tree), reference.parentsByName(parents)) {
				t.Fatalf("seed %d, %+v, treatment %d, method %d: another tree, of %d for %d", seed, model, missing, method, tree.Optimum(), optimum)
			}
		}
	}
}

func TestClustersAgainstTheFullMatrix(t *testing.T) {
	t.Parallel()
	thresholds := []int{7, 0, 2}
	for seed := range *seeds / 3 {
		r := rand.New(rand.NewPCG(uint64(seed), 2))
		population, missing := simulate.Varied(r, 1+r.IntN(150)).Grow(r), distance.Missing(r.IntN(3))
		reference := newPlain(population, missing)
		for i, numbers := range must(phylo.Clusters(tableOf(population), thresholds, distance.Options{Missing: missing})) {
			// Each profile takes the least label within reach, until nothing changes.
			labels, sizes := indices(len(reference.rows)), make([]int, len(reference.rows))
			for changed := true; changed; {
				changed = false
				for u := range labels {
					for v := range labels {
						if labels[v] < labels[u] && reference.distance(u, v) <= thresholds[i] {
							labels[u], changed = labels[v], true
						}
					}
				}
			}
			for v, label := range labels {
				sizes[label] += reference.samples[v]
			}
			order := indices(len(labels))
			slices.SortStableFunc(order, func(a, b int) int { return sizes[b] - sizes[a] })
			for sample, name := range population.Names {
				if want := 1 + slices.Index(order, labels[slices.Index(reference.names, reference.standsFor[name])]); numbers[sample] != want {
					t.Fatalf("seed %d, at %d: %s is in cluster %d, not %d", seed, thresholds[i], name, numbers[sample], want)
				}
			}
		}
	}
}

// disguised returns the same samples with rows and columns shuffled, and alleles under other labels.
func disguised(r *rand.Rand, p *simulate.Population) *simulate.Population {
	columns, other := r.Perm(len(p.Loci)), &simulate.Population{Loci: p.Loci}
	for _, sample := range r.Perm(len(p.Names)) {
		var row []string
		for _, locus := range columns {
			if row = append(row, "LNF"); p.Rows[sample][locus] != "0" {
				row[len(row)-1] = fmt.Sprintf("%x", nameHash(p.Rows[sample][locus], p.Loci[locus])<<8|1<<41|0xaa)
			}
		}
		other.Names, other.Rows = append(other.Names, p.Names[sample]), append(other.Rows, row)
	}
	return other
}

func TestOrderLabelsAndThreadsChangeNothing(t *testing.T) {
	t.Parallel()
	for seed := range *seeds / 15 {
		r := rand.New(rand.NewPCG(uint64(seed), 3))
		population := simulate.Varied(r, 1500).Grow(r)
		for _, method := range methods {
			a := must(phylo.Build(tableOf(population), method, distance.Options{Threads: 1}))
			b := must(phylo.Build(tableOf(disguised(r, population)), method, distance.Options{Threads: 3}))
			for v := range a.Len() {
				if a.Name(v) != b.Name(v) || a.Branch(v) != b.Branch(v) {
					t.Fatalf("seed %d, method %d: %s has %+v, and %+v in disguise", seed, method, a.Name(v), a.Branch(v), b.Branch(v))
				}
			}
		}
	}
}

func TestCancelling(t *testing.T) {
	table := tableOf(simulate.Model{Members: 2000, Loci: 50, Mutations: 3}.Grow(rand.New(rand.NewPCG(1, 1))))
	for _, method := range methods {
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := phylo.Build(table, method, distance.Options{Context: ctx, Progress: func(_, _ int64) { cancel() }}); !errors.Is(err, context.Canceled) {
			t.Errorf("method %d: %v", method, err)
		}
	}
}
