package graph

import "github.com/arbor/arbor/internal/exact"

// Unreached marks the vertices that no path from a root of p leads to.
func Unreached[V Integer, W exact.Number](p *Problem, edges []Edge[V, W]) ([]bool, error) {
	// The lists of the reversed graph are the edges that leave each vertex.
	reversed := Problem{Context: p.Context, Threads: p.Threads, Vertices: p.Vertices, Sense: p.Sense, Reverse: !p.Reverse}
	census, err := Survey(&reversed, edges)
	if err != nil {
		return nil, err
	}
	leaving, err := Group[uint32](&reversed, edges, census)
	if err != nil {
		return nil, err
	}
	return search(p, func(u int, visit func(int)) {
		for _, arc := range leaving.Into(u) {
			visit(int(arc.Source))
		}
	})
}

// Unreached marks the vertices that no path from a root of p leads to.
func (m *Matrix[W]) Unreached(p *Problem) ([]bool, error) {
	sourceStride, targetStride := m.Strides(p)
	return search(p, func(u int, visit func(int)) {
		for v := range m.N {
			if m.Present(m.Cells[u*sourceStride+v*targetStride]) {
				visit(v)
			}
		}
	})
}

func search(p *Problem, successors func(u int, visit func(int))) ([]bool, error) {
	unreached := make([]bool, p.Vertices)
	for v := range unreached {
		unreached[v] = true
	}
	var queue []int32
	visit := func(v int) {
		if unreached[v] {
			unreached[v] = false
			queue = append(queue, int32(v))
		}
	}
	for _, root := range p.Roots {
		visit(root)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if err := p.Context.Err(); err != nil {
			return nil, err
		}
		successors(int(queue[0]), visit)
	}
	return unreached, nil
}
