package tuned

import (
	"math/bits"

	"github.com/arbor/arbor/internal/graph"
)

// shortList is the length up to which sortShort is the faster sort.
const shortList = 24

// sortArcs is an in-place radix sort, on the highest eight bits that differ first.
func sortArcs[K graph.Offset](list []graph.Arc[K]) {
	if len(list) <= shortList {
		sortShort(list)
		return
	}
	var differing K
	inOrder := true
	for i, arc := range list[1:] {
		differing |= arc.Key ^ list[0].Key
		inOrder = inOrder && list[i].Key <= arc.Key
	}
	if inOrder {
		return
	}
	shift := max(0, bits.Len64(uint64(differing))-8)
	var next, end [256]int32
	for _, arc := range list {
		end[uint8(arc.Key>>shift)]++
	}
	for digit := 1; digit < len(end); digit++ {
		next[digit] = end[digit-1]
		end[digit] += end[digit-1]
	}
	start := int32(0)
	for digit := range end {
		for i := next[digit]; i < end[digit]; i++ {
			for home := uint8(list[i].Key >> shift); int(home) != digit; home = uint8(list[i].Key >> shift) {
				list[i], list[next[home]] = list[next[home]], list[i]
				next[home]++
			}
		}
		if shift > 0 {
			sortArcs(list[start:end[digit]])
		}
		start = end[digit]
	}
}

// sortShort sorts stably by counting each arc's rank, which takes more
// comparisons than an insertion sort but mispredicts none of them.
func sortShort[K graph.Offset](list []graph.Arc[K]) {
	if len(list) < 2 {
		return
	}
	var unsorted [shortList]graph.Arc[K]
	var ranks [shortList]uint8
	for i, arc := range list {
		rank := uint8(i)
		for j := range i {
			var before uint8
			if arc.Key < list[j].Key {
				before = 1
			}
			rank -= before
			ranks[j] += before
		}
		unsorted[i], ranks[i] = arc, rank
	}
	for i := range list {
		list[ranks[i]] = unsorted[i]
	}
}

func promoteCheapest[K graph.Offset](list []graph.Arc[K]) {
	best, bestKey := 0, list[0].Key
	for i := 1; i < len(list); i++ {
		if key := list[i].Key; key < bestKey {
			best, bestKey = i, key
		}
	}
	list[0], list[best] = list[best], list[0]
}
