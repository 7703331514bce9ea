package heap

type pairing struct{ trees }

// Pairing returns pairing heaps (Fredman, Sedgewick, Sleator and Tarjan, 1986),
// which meld in O(1) time.
func Pairing(queues, items int, less Less) Queues {
	return &pairing{newTrees(queues, items, less)}
}

func (h *pairing) Init(queue, first, end int32) {
	for item := first; item < end; item++ {
		h.child[item] = none
		h.head[queue] = h.union(h.head[queue], item)
	}
}

func (h *pairing) ExtractMin(queue int32) (int32, bool) {
	least := h.head[queue]
	if least == none {
		return none, false
	}
	// Link the children in pairs from the left, then the pairs from the right.
	pairs := int32(none)
	for a := h.child[least]; a != none; {
		b, rest := h.sibling[a], int32(none)
		if b != none {
			rest = h.sibling[b]
		}
		pair := h.union(a, b)
		h.sibling[pair], pairs, a = pairs, pair, rest
	}
	h.head[queue] = none
	for pairs != none {
		rest := h.sibling[pairs]
		h.head[queue], pairs = h.union(h.head[queue], pairs), rest
	}
	return least, true
}

func (h *pairing) Meld(into, from int32) {
	h.head[into], h.head[from] = h.union(h.head[into], h.head[from]), none
}

func (h *pairing) union(a, b int32) int32 {
	if a == none || b == none {
		return max(a, b)
	}
	return h.link(a, b)
}
