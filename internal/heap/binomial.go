package heap

// binomial keeps each queue as a list of trees of rising, distinct degrees.
type binomial struct {
	trees
	degree []uint8
}

// Binomial returns binomial heaps (Vuillemin, 1978), which meld in O(log m) time.
func Binomial(queues, items int, less Less) Queues {
	return &binomial{trees: newTrees(queues, items, less), degree: make([]uint8, items)}
}

func (h *binomial) Init(queue, first, end int32) {
	for item := first; item < end; item++ {
		h.child[item], h.degree[item] = none, 0
		h.head[queue] = h.carry(item, h.head[queue])
	}
}

func (h *binomial) ExtractMin(queue int32) (int32, bool) {
	if h.head[queue] == none {
		return none, false
	}
	toLeast := &h.head[queue]
	for to := &h.sibling[*toLeast]; *to != none; to = &h.sibling[*to] {
		if h.less(*to, *toLeast) {
			toLeast = to
		}
	}
	least := *toLeast
	*toLeast = h.sibling[least]
	// Children are linked by falling degree, a queue's trees by rising.
	children := int32(none)
	for child := h.child[least]; child != none; {
		next := h.sibling[child]
		h.sibling[child], children = children, child
		child = next
	}
	h.head[queue] = h.union(h.head[queue], children)
	return least, true
}

func (h *binomial) Meld(into, from int32) {
	h.head[into], h.head[from] = h.union(h.head[into], h.head[from]), none
}

// union adds two lists of trees as one adds binary numbers.
func (h *binomial) union(a, b int32) int32 {
	head := int32(none)
	tail := &head
	for a != none && b != none {
		if h.degree[a] > h.degree[b] {
			a, b = b, a
		}
		tree := a
		a = h.sibling[a]
		if h.degree[tree] == h.degree[b] {
			b = h.carry(tree, b)
		} else {
			*tail, tail = tree, &h.sibling[tree]
		}
	}
	*tail = max(a, b) // the one that is left, if any
	return head
}

// carry adds tree to a list with no tree of lower degree.
func (h *binomial) carry(tree, list int32) int32 {
	for list != none && h.degree[list] == h.degree[tree] {
		rest := h.sibling[list]
		tree = h.link(list, tree)
		h.degree[tree]++
		list = rest
	}
	h.sibling[tree] = list
	return tree
}
