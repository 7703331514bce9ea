package hierarchy

import (
	"math/big"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// Duals is the part of a hierarchy that proves optimality, free of its cost type.
type Duals struct {
	Vertices int
	Up       []int32
	// Value returns the dual of a node, in units of 2^Exponent.
	Value    func(node int) *big.Int
	Exponent int
}

// Duals returns the proof that h holds.
func (h *Hierarchy[C]) Duals(scale *exact.Scale[C]) Duals {
	dual := h.Dual
	return Duals{
		Vertices: h.Vertices,
		Up:       h.Up,
		Value:    func(node int) *big.Int { return scale.Big(dual[node]) },
		Exponent: scale.Exponent,
	}
}

// Layout orders the vertices so that every node is a run of them: the size[node]
// positions from start[node]. Outermost nodes follow the order of their first vertices.
func (d Duals) Layout() (start, size []int32) {
	start, size = make([]int32, len(d.Up)), make([]int32, len(d.Up))
	top := make([]int32, len(d.Up))
	for node, up := range d.Up {
		if node < d.Vertices {
			size[node] = 1
		}
		if up != graph.None {
			size[up] += size[node]
		}
	}
	for node := len(d.Up) - 1; node >= 0; node-- {
		top[node], start[node] = int32(node), graph.None
		if up := d.Up[node]; up != graph.None {
			top[node] = top[up]
		}
	}
	next := int32(0)
	for _, node := range top[:d.Vertices] {
		if start[node] == graph.None {
			start[node], next = next, next+size[node]
		}
	}
	unfilled := top
	for node := len(d.Up) - 1; node >= 0; node-- {
		if up := d.Up[node]; up != graph.None {
			unfilled[up] -= size[node]
			start[node] = start[up] + unfilled[up]
		}
		unfilled[node] = size[node]
	}
	return start, size
}
