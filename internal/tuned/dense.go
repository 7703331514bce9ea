package tuned

import (
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/hierarchy"
)

// entry is the cheapest edge from one source into a component.
type entry[C any] struct {
	cost   C
	source int32
	target int32 // graph.None if there is no edge
}

// dense solves from a matrix. A cycle on the path has a row: one entry for each
// vertex outside it, in rising order. A single vertex needs none, since the
// matrix holds its edges. Each of the fewer than n merges costs O(n).
type dense[C any] struct {
	*exact.Scale[C]
	problem *graph.Problem
	columns Columns
	// first is the cheapest edge into each vertex.
	first     []entry[C]
	rows      [][]entry[C]
	spareRows []int32
	// sources and column are room for the edges into one vertex.
	sources    []int32
	column     []Cell
	components components
	result     *hierarchy.Hierarchy[C]
}

// Dense contracts a graph that is given by its columns.
func Dense[C any](p *graph.Problem, columns Columns, scale *exact.Scale[C]) (*hierarchy.Hierarchy[C], error) {
	d := &dense[C]{
		Scale:      scale,
		problem:    p,
		columns:    columns,
		sources:    make([]int32, p.Vertices),
		column:     make([]Cell, p.Vertices),
		components: newComponents(p.Size()),
		result:     hierarchy.New[C](p.Size()),
	}
	if err := d.nominate(); err != nil {
		return nil, err
	}
	var path []step
	for v := range int32(p.Size()) {
		if d.components[v] != unvisited {
			continue
		}
		var err error
		if path, err = d.grow(path[:0], v); err != nil {
			return nil, err
		}
	}
	return d.result, nil
}

// grow extends a path from next until it meets a finished component or has no way in.
func (d *dense[C]) grow(path []step, next int32) ([]step, error) {
	for state := d.components[next]; state != finished; state = d.components[next] {
		var best entry[C]
		if state == unvisited {
			d.components[next] = onPath - int32(len(path))
			path = append(path, step{representative: next, size: 1, node: next, entering: graph.None})
			best = d.first[next]
		} else {
			var err error
			if path, err = d.contract(path, int(onPath-state)); err != nil {
				return nil, err
			}
			best = d.cheapest(d.rows[path[len(path)-1].entering])
		}
		node := path[len(path)-1].node
		if best.target == graph.None {
			d.result.Close(node)
			break
		}
		d.result.Choose(node, graph.Link{Source: best.source, Target: best.target}, best.cost)
		next = d.components.find(best.source)
	}
	d.components.finish(path)
	for _, component := range path {
		if component.entering != graph.None {
			d.spareRows = append(d.spareRows, component.entering)
		}
	}
	return path, nil
}

func (d *dense[C]) contract(path []step, depth int) ([]step, error) {
	cycle := d.components.join(path, depth, d.result.AddCycle(), d.result.Up)
	members := path[depth:]
	// The largest member has the shortest row, which the cycle takes over.
	var heir step
	for _, member := range members {
		if member.representative == cycle.representative {
			heir = member
		}
	}
	if cycle.entering = heir.entering; heir.entering == graph.None {
		cycle.entering = d.emptyRow()
	}
	row := d.reduce(d.rows[cycle.entering], d.result.Dual[heir.node], cycle.representative)
	d.rows[cycle.entering] = row
	for _, member := range members {
		if err := d.problem.Context.Err(); err != nil {
			return nil, err
		}
		switch dual := d.result.Dual[member.node]; member.entering {
		case graph.None:
			d.mergeColumn(row, member.node, dual)
		case cycle.entering:
		default:
			d.mergeRow(row, d.rows[member.entering], dual)
			d.spareRows = append(d.spareRows, member.entering)
		}
	}
	return append(path[:depth], cycle), nil
}
