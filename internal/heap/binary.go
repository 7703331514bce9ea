package heap

type binary struct {
	less   Less
	queues [][]int32
}

// Binary returns array-based binary heaps (Williams, 1964). A meld inserts the
// smaller heap into the larger, so an item moves O(log m) times in all.
func Binary(queues, _ int, less Less) Queues {
	return &binary{less: less, queues: make([][]int32, queues)}
}

func (h *binary) Init(queue, first, end int32) {
	items := make([]int32, end-first)
	for i := len(items) - 1; i >= 0; i-- {
		h.sink(items, i, first+int32(i))
	}
	h.queues[queue] = items
}

func (h *binary) ExtractMin(queue int32) (int32, bool) {
	items := h.queues[queue]
	if len(items) == 0 {
		return none, false
	}
	least, last := items[0], len(items)-1
	if last > 0 {
		h.sink(items[:last], 0, items[last])
	}
	h.queues[queue] = items[:last]
	return least, true
}

func (h *binary) Meld(into, from int32) {
	larger, smaller := h.queues[into], h.queues[from]
	if len(larger) < len(smaller) {
		larger, smaller = smaller, larger
	}
	for _, item := range smaller {
		hole := len(larger)
		larger = append(larger, item)
		for ; hole > 0 && h.less(item, larger[(hole-1)/2]); hole = (hole - 1) / 2 {
			larger[hole] = larger[(hole-1)/2]
		}
		larger[hole] = item
	}
	h.queues[into], h.queues[from] = larger, nil
}

// sink places item at or below hole.
func (h *binary) sink(items []int32, hole int, item int32) {
	for child := 2*hole + 1; child < len(items); child = 2*hole + 1 {
		if child+1 < len(items) && h.less(items[child+1], items[child]) {
			child++
		}
		if !h.less(items[child], item) {
			break
		}
		items[hole], hole = items[child], child
	}
	items[hole] = item
}
