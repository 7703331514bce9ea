package sampledb

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/arbor/arbor/internal/outbreak"
	"github.com/arbor/arbor/internal/spanning"
	"github.com/arbor/arbor/internal/vault"
)

// apply brings everything up to date with the edit, and returns the records that change.
func (e *edit) apply(options Options) (changes []vault.Record, err error) {
	if e.report.Samples = len(e.live); len(e.arrivals)+len(e.gone) == 0 {
		return nil, nil
	}
	k, search, tree := &knowledge{}, vault.Record{Key: searchKey}, vault.Record{Key: treeKey}
	if len(e.live) > 0 {
		if k, err = e.recall(e.live, e.gone, options); err != nil {
			return nil, err
		}
		if tree.Value, err = k.solve(); err != nil {
			return nil, err
		}
		search.Value = encodeSearch(k)
	}
	now := time.Now().UTC().Truncate(time.Second)
	for i, threshold := range e.settings.Thresholds {
		var parts []int32
		if len(e.live) > 0 {
			parts = outbreak.Partition(k.types, k.minimumTree.Links, threshold)
		}
		for _, event := range e.renumber(&e.numberings[i], parts) {
			event.Time, event.Threshold = now, threshold
			e.report.Events = append(e.report.Events, event)
		}
	}
	changes = append(e.storeProfiles(k), search, tree, e.encodeScheme(), encodeNumberings(e.numberings))
	if e.describeArrivals(k); e.report.Events != nil {
		history, err := encodeJSON(numberedKey(historyPrefix, uint64(len(e.history))), e.report.Events)
		if changes = append(changes, history); err != nil {
			return nil, err
		}
	}
	// Records go in fastest in the order of their keys.
	slices.SortStableFunc(changes, func(a, b vault.Record) int { return strings.Compare(a.Key, b.Key) })
	return changes, nil
}

// solve finishes both searches, and returns the encoded MSTreeV2. After a small
// change each is mostly serial, so they run side by side.
func (k *knowledge) solve() ([]byte, error) {
	var group sync.WaitGroup
	var minimumErr error
	k.minimumTree.AnyTies, k.minimumTree.Run.Progress = true, nil
	group.Go(func() { minimumErr = k.minimumTree.Solve() })
	if k.arborescence.Run.Threads == 1 {
		group.Wait()
	}
	var tree *outbreak.Tree
	err := k.arborescence.Solve()
	if err == nil {
		tree, err = outbreak.FromArborescence(&k.arborescence, k.names, true)
	}
	if group.Wait(); err != nil || minimumErr != nil {
		return nil, cmp.Or(err, minimumErr)
	}
	return encodeTree(tree.Data()), nil
}

func neighboursOf(k *knowledge) [][]spanning.Edge {
	neighbours := make([][]spanning.Edge, k.types.Len())
	for _, l := range k.minimumTree.Links {
		neighbours[l.A] = append(neighbours[l.A], spanning.Edge{Source: l.B, Distance: l.Distance})
		neighbours[l.B] = append(neighbours[l.B], spanning.Edge{Source: l.A, Distance: l.Distance})
	}
	return neighbours
}

// storeProfiles writes the arrivals, and removes the samples and anchors that have gone.
func (e *edit) storeProfiles(k *knowledge) (changes []vault.Record) {
	for _, s := range e.gone {
		changes = append(changes, vault.Record{Key: numberedKey(samplePrefix, s.serial)})
	}
	stored := maps.Clone(e.anchors)
	if len(e.arrivals) > 0 {
		e.anchorArrivals(k)
	}
	for _, at := range e.arrivals {
		changes = append(changes, encodeSample(e.live[at]))
	}
	used := map[uint64]bool{}
	for _, s := range e.live {
		used[s.anchor] = true
	}
	for id, anchor := range e.anchors {
		if !used[id] {
			changes = append(changes, vault.Record{Key: numberedKey(anchorPrefix, id)})
		} else if stored[id] == nil {
			changes = append(changes, vault.Record{Key: numberedKey(anchorPrefix, id), Value: anchor})
		}
	}
	return changes
}

// anchorArrivals goes outward from the stored samples along the minimum spanning
// tree. An arrival takes its neighbour's anchor, or if that is far, becomes one.
func (e *edit) anchorArrivals(k *knowledge) {
	const farShare, fewLoci = 4, 32
	waiting, anchorOf, reached := make([][]*sample, k.types.Len()), make([]uint64, k.types.Len()), make([]bool, k.types.Len())
	var queue []int32
	for row, s := range e.live {
		if v := k.types.Of[row]; s.fresh != nil {
			waiting[v] = append(waiting[v], s)
		} else if !reached[v] {
			anchorOf[v], reached[v], queue = s.anchor, true, append(queue, v)
		}
	}
	if queue == nil {
		queue, reached[0] = []int32{0}, true
	}
	width, last, neighbours := e.scheme.Width(), slices.Max(append(slices.Collect(maps.Keys(e.anchors)), 0)), neighboursOf(k)
	base, codes := make([]uint32, width), make([]uint32, width)
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for _, s := range waiting[v] {
			s.fresh(codes)
			e.codes(&sample{anchor: anchorOf[v]}, base)
			if s.delta = newDelta(base, codes); len(s.delta) > width/farShare && width > fewLoci {
				clear(base)
				last++
				anchorOf[v], e.anchors[last], s.delta = last, newDelta(base, codes), nil
			}
			s.anchor = anchorOf[v]
		}
		for _, n := range neighbours[v] {
			if !reached[n.Source] {
				anchorOf[n.Source], reached[n.Source], queue = anchorOf[v], true, append(queue, n.Source)
			}
		}
	}
}

// describeArrivals finds each one's nearest: an identical sample, or else the
// nearest of its neighbours in the minimum spanning tree, which has one of the nearest of all.
func (e *edit) describeArrivals(k *knowledge) {
	if len(e.arrivals) == 0 {
		return
	}
	types, neighbours := k.types, neighboursOf(k)
	second := make([]string, types.Len())
	for _, row := range types.ByName {
		if v := types.Of[row]; types.Rows[v] != row && second[v] == "" {
			second[v] = k.names[row]
		}
	}
	for _, at := range e.arrivals {
		_, replaced := e.byName[e.live[at].name]
		arrival, v := Arrival{Name: e.live[at].name, Replaced: replaced}, types.Of[at]
		switch near := slices.Concat(neighbours[v], k.minimumTree.Into[v]); {
		case int(types.Rows[v]) != at:
			arrival.Nearest = types.Names[v]
		case second[v] != "":
			arrival.Nearest = second[v]
		case len(near) > 0:
			nearest := slices.MinFunc(near, func(a, b spanning.Edge) int {
				return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Source, b.Source))
			})
			arrival.Nearest, arrival.Distance = types.Names[nearest.Source], int(nearest.Distance)
		}
		for _, n := range e.numberings {
			arrival.Clusters = append(arrival.Clusters, n.numbers[at])
		}
		e.report.Arrivals = append(e.report.Arrivals, arrival)
	}
}
