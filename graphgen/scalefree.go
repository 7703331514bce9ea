package graphgen

import "iter"

// The parameters that NetworkX's scale_free_graph has by default. Its δout is zero.
const (
	alpha   = 0.41
	beta    = 0.54
	deltaIn = 0.2
)

// ScaleFree yields a graph of Bollobás, Borgs, Chayes and Riordan (2003), with about 2.2 edges
// for each vertex. It grows from a cycle of three. An edge comes from a new vertex with probability
// 0.41, and leads to a new one with 0.05. Any other source is drawn in proportion to its
// out-degree, and any other target to its in-degree plus 0.2. So there are loops and parallel edges.
func ScaleFree(n int, seed uint64) (iter.Seq[Edge], error) {
	if err := check(n, 3, 0); err != nil {
		return nil, err
	}
	return sequence(seed, func(d drawing) {
		// An end of a random edge is a vertex drawn by its degree.
		sources, targets, vertices := []int32{0, 1, 2}, []int32{1, 2, 0}, int32(3)
		oldSource := func() int32 { return sources[d.IntN(len(sources))] }
		oldTarget := func() int32 {
			// The conversion keeps the product from being fused with the sum on some processors.
			if bias := float64(deltaIn * float64(vertices)); d.Float64() < bias/(bias+float64(len(targets))) {
				return d.Int32N(vertices)
			}
			return targets[d.IntN(len(targets))]
		}
		for more := d.edge(0, 1) && d.edge(1, 2) && d.edge(2, 0); more && int(vertices) < n; {
			source, target := vertices, vertices
			switch step := d.Float64(); {
			case step < alpha:
				target = oldTarget()
			case step < alpha+beta:
				source, target = oldSource(), oldTarget()
			default:
				source = oldSource()
			}
			sources, targets, vertices = append(sources, source), append(targets, target), max(vertices, source+1, target+1)
			more = d.edge(source, target)
		}
	}), nil
}
