// Package heap has the three meldable priority queues that section 4.3 of the paper compares.
package heap

// Queues is a numbered collection of queues, at first empty, over numbered
// items. An item is in one queue at most.
type Queues interface {
	// Init fills an empty queue with the items from first up to end, in linear time.
	Init(queue, first, end int32)
	// ExtractMin removes a least item, and reports whether there was one.
	ExtractMin(queue int32) (item int32, ok bool)
	// Meld moves all items of the queue from into another.
	Meld(into, from int32)
}

// Less orders items. It may change over time, if never within a queue.
type Less func(a, b int32) bool

// Constructor makes a collection of queues over the items below the given number.
type Constructor func(queues, items int, less Less) Queues

const none = -1

// trees holds heap-ordered trees as first-child and next-sibling links, and the
// first tree of each queue.
type trees struct {
	less                 Less
	head, child, sibling []int32
}

func newTrees(queues, items int, less Less) trees {
	t := trees{less: less, head: make([]int32, queues), child: make([]int32, items), sibling: make([]int32, items)}
	for queue := range t.head {
		t.head[queue] = none
	}
	return t
}

// link makes the greater of two tops the first child of the lesser, which it returns.
func (t *trees) link(a, b int32) int32 {
	if t.less(b, a) {
		a, b = b, a
	}
	t.sibling[b], t.child[a] = t.child[a], b
	return a
}
