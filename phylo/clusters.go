package phylo

import (
	"errors"
	"slices"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/outbreak"
	"github.com/arbor/arbor/profile"
)

// Clusters returns, for each threshold, the cluster of each of the table's
// samples. Two samples share one if a chain of distances no greater than the
// threshold joins them. Clusters are numbered from 1, by falling size and then
// by first name. All thresholds together take one pass over the pairs.
func Clusters(table *profile.Table, thresholds []int, options distance.Options) ([][]int, error) {
	if len(thresholds) == 0 || slices.Min(thresholds) < 0 {
		return nil, errors.New("phylo: clusters need thresholds of zero or more")
	}
	search, err := prepare(table, options)
	if err != nil {
		return nil, err
	}
	links, err := outbreak.SpanWithin(search.Types, thresholds, search.Run)
	if err != nil {
		return nil, err
	}
	numbers := make([][]int, len(thresholds))
	for i, threshold := range thresholds {
		numbers[i] = outbreak.NumberBySize(search.Types, outbreak.Partition(search.Types, links, threshold))
	}
	return numbers, nil
}
