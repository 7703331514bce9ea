package phylo_test

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/realdata"
	"github.com/arbor/arbor/phylo"
	"github.com/arbor/arbor/profile"
)

func TestRealTables(t *testing.T) {
	for name, want := range realdata.Answers(t).Profiles {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			table, got := must(profile.ReadFile(realdata.Path(t, "profiles", name), profile.Options{})), want
			got.Samples, got.Loci, got.PairSum = table.Len(), table.NumLoci(), 0
			err := must(distance.New(table, distance.Options{})).Pairs(math.MaxInt, func(_, _, d int) error {
				got.PairSum += int64(d)
				return nil
			})
			got.MSTLength = must(phylo.Build(table, phylo.GoeBURST, distance.Options{})).Length()
			got.DirectedOptimum = must(phylo.Build(table, phylo.MSTreeV2, distance.Options{})).Optimum()
			thresholds := slices.Collect(maps.Keys(want.Clusters))
			got.Clusters = map[int]int{}
			for i, numbers := range must(phylo.Clusters(table, thresholds, distance.Options{})) {
				got.Clusters[thresholds[i]] = slices.Max(numbers)
			}
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v, %v\nwant %+v", got, err, want)
			}
		})
	}
}
