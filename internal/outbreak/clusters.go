package outbreak

import (
	"cmp"
	"slices"

	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/spanning"
	"github.com/arbor/arbor/internal/unionfind"
)

// SpanWithin returns links that join the types into the same clusters, at each
// of the thresholds, as all pairs would. It takes one pass.
func SpanWithin(types *spanning.Types, thresholds []int, run planes.Run) ([]spanning.Link, error) {
	rising := slices.Compact(slices.Sorted(slices.Values(thresholds)))
	parts := make([]*unionfind.Sets, len(rising))
	for i := range parts {
		parts[i] = unionfind.New(types.Len())
	}
	var links []spanning.Link
	err := types.Set.Pairs(run, types.Rows, rising[len(rising)-1], func(a, b, distance int) error {
		// Clusters nest, so a pair that is joined at one threshold is at all greater ones.
		first, _ := slices.BinarySearch(rising, distance)
		i := first
		for i < len(parts) && parts[i].Union(int32(a), int32(b)) {
			i++
		}
		if i > first {
			links = append(links, spanning.Link{A: int32(a), B: int32(b), Distance: int32(distance)})
		}
		return nil
	})
	return links, err
}

// Partition returns, for each sample, a type that stands for its cluster at a threshold.
func Partition(types *spanning.Types, links []spanning.Link, threshold int) []int32 {
	parts := unionfind.New(types.Len())
	for _, l := range links {
		if int(l.Distance) <= threshold {
			parts.Union(l.A, l.B)
		}
	}
	cluster := make([]int32, len(types.Of))
	for sample, v := range types.Of {
		cluster[sample] = parts.Find(v)
	}
	return cluster
}

// NumberBySize numbers the clusters of a Partition from 1, by falling size and then by first name.
func NumberBySize(types *spanning.Types, cluster []int32) []int {
	size := make([]int, types.Len())
	var order []int32
	for _, sample := range types.ByName {
		if size[cluster[sample]]++; size[cluster[sample]] == 1 {
			order = append(order, cluster[sample])
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(size[b], size[a]) })
	numberOf, numbers := size, make([]int, len(cluster))
	for i, c := range order {
		numberOf[c] = i + 1
	}
	for sample, c := range cluster {
		numbers[sample] = numberOf[c]
	}
	return numbers
}
