package sampledb

import (
	"maps"
	"slices"
	"time"
)

// An Event is a merge or a split of clusters.
type Event struct {
	Time      time.Time `json:"time"`
	Threshold int       `json:"threshold"`
	// From became To. A merge has several in From, and a split several in To.
	From []int `json:"from"`
	To   []int `json:"to"`
	// Cause names the samples that came into the merged cluster, or left the split one.
	Cause []string `json:"cause"`
}

// numbering names the clusters at one threshold.
type numbering struct {
	// last is the greatest number ever given.
	last    int
	numbers []int
}

// renumber names the parts that the live samples now fall into.
//
// A number goes to the part with its earliest sample. A replaced sample counts
// only if no other is left, or a corrected profile could carry a number off. A
// part that gets several keeps the oldest, and one that gets none takes the next.
func (e *edit) renumber(n *numbering, parts []int32) (events []Event) {
	heir, descendants := make([]int32, n.last+1), map[int][]int32{}
	inherited := make([]bool, n.last+1)
	for _, replaced := range []bool{false, true} {
		for at, s := range e.live {
			position, wasStored := s.position, true
			if replaced && position < 0 {
				position, wasStored = e.byName[s.name]
			}
			if !wasStored || (s.position < 0) != replaced {
				continue
			}
			if number := n.numbers[position]; !inherited[number] {
				heir[number], inherited[number] = parts[at], true
			} else if parts[at] != heir[number] {
				descendants[number] = append(descendants[number], parts[at])
			}
		}
	}
	numberOf, merged := make([]int, len(parts)), map[int32][]int{}
	for number, part := range heir {
		if inherited[number] && numberOf[part] == 0 {
			numberOf[part] = number
		} else if inherited[number] {
			merged[part] = append(merged[part], number)
		}
	}
	before, arrived, left := n.numbers, map[int32][]string{}, map[int][]string{}
	n.numbers = make([]int, len(parts))
	for at, part := range parts {
		if numberOf[part] == 0 {
			n.last++
			numberOf[part] = n.last
		}
		if n.numbers[at] = numberOf[part]; e.live[at].position < 0 {
			arrived[part] = append(arrived[part], e.live[at].name)
		}
	}
	var moved []string
	for _, s := range e.gone {
		left[before[s.position]], moved = append(left[before[s.position]], s.name), append(moved, s.name)
	}
	for _, at := range e.arrivals {
		moved = append(moved, e.live[at].name)
	}
	// Under drop-loci, a sample anywhere can change every distance.
	cause := func(near []string) []string {
		if near == nil {
			return slices.Compact(slices.Sorted(slices.Values(moved)))
		}
		return near
	}
	for _, number := range slices.Sorted(maps.Keys(descendants)) {
		to := []int{numberOf[heir[number]]}
		for _, part := range descendants[number] {
			to = append(to, numberOf[part])
		}
		events = append(events, Event{From: []int{number}, To: slices.Compact(slices.Sorted(slices.Values(to))), Cause: cause(left[number])})
	}
	for _, part := range slices.SortedFunc(maps.Keys(merged), func(a, b int32) int { return numberOf[a] - numberOf[b] }) {
		events = append(events, Event{From: append([]int{numberOf[part]}, merged[part]...), To: []int{numberOf[part]}, Cause: cause(arrived[part])})
	}
	return events
}
