package tuned

import (
	"math"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/parallel"
)

// nominate finds the cheapest edge into every vertex, reading the matrix in memory order.
func (d *dense[W, C]) nominate() error {
	p, n := d.problem, d.matrix.N
	d.first = make([]entry[C], p.Size())
	keys, sources := make([]int64, n), make([]int32, n)
	for v := range n {
		keys[v], sources[v] = math.MaxInt64, graph.None
		if p.Branching {
			keys[v], sources[v] = exact.Key(W(0), p.Sense), int32(n)
		}
	}
	err := parallel.Ranges(parallel.Workers(p.Threads, n*n, 1<<18), n, func(_, start, end int) error {
		firstRow, endRow, firstColumn, endColumn := 0, n, start, end
		if p.Reverse {
			firstRow, endRow, firstColumn, endColumn = start, end, 0, n
		}
		for row := firstRow; row < endRow && p.Context.Err() == nil; row++ {
			d.nominateFrom(row, firstColumn, endColumn, keys, sources)
		}
		return p.Context.Err()
	})
	for _, root := range p.Roots {
		sources[root] = graph.None
	}
	for v := range d.first {
		d.first[v].target = graph.None
		if v < n && sources[v] != graph.None && !d.dropped(v) {
			d.first[v] = entry[C]{d.Cost(keys[v]), sources[v], int32(v)}
		}
	}
	return err
}

func (d *dense[W, C]) nominateFrom(row, firstColumn, endColumn int, keys []int64, sources []int32) {
	reverse, sense := d.problem.Reverse, d.problem.Sense
	cells := d.matrix.Cells[row*d.matrix.N:][:endColumn]
	for column := firstColumn; column < len(cells); column++ {
		source, target := row, column
		if reverse {
			source, target = column, row
		}
		key := exact.Key(cells[column], sense)
		if key >= keys[target] && sources[target] != graph.None {
			continue
		}
		if source != target && d.matrix.Present(cells[column]) && !d.dropped(source) {
			keys[target], sources[target] = key, int32(source)
		}
	}
}

func (d *dense[W, C]) dropped(v int) bool { return d.problem.Dropped != nil && d.problem.Dropped[v] }

// emptyRow returns the number of a row with no edge from any source.
func (d *dense[W, C]) emptyRow() int32 {
	if len(d.spareRows) == 0 {
		d.spareRows = append(d.spareRows, int32(len(d.rows)))
		d.rows = append(d.rows, make([]entry[C], 0, d.problem.Size()))
	}
	number := d.spareRows[len(d.spareRows)-1]
	d.spareRows = d.spareRows[:len(d.spareRows)-1]
	row := d.rows[number][:0]
	for source := range d.problem.Size() {
		if !d.dropped(source) {
			row = append(row, entry[C]{source: int32(source), target: graph.None})
		}
	}
	d.rows[number] = row
	return number
}

// reduce lowers row by dual, and removes the sources inside representative's component.
func (d *dense[W, C]) reduce(row []entry[C], dual C, representative int32) []entry[C] {
	components, kept := d.components, 0
	for _, e := range row {
		e.cost = d.Sub(e.cost, dual)
		row[kept] = e
		if components.find(e.source) != representative {
			kept++
		}
	}
	return row[:kept]
}

// mergeColumn offers row the edges into v, lowered by dual.
func (d *dense[W, C]) mergeColumn(row []entry[C], v int32, dual C) {
	if d.problem.Branching {
		var zero C
		d.offer(&row[len(row)-1], d.Sub(zero, dual), v)
		row = row[:len(row)-1]
	}
	// A loop of loads alone keeps many cache misses in flight.
	cells, stride, column := d.matrix.Cells[int(v)*d.targetStride:], d.sourceStride, d.column[:len(row)]
	for i := range row {
		column[i] = cells[int(row[i].source)*stride]
	}
	sense := d.problem.Sense
	for i, w := range column {
		if !d.matrix.Present(w) {
			continue
		}
		cost := d.Sub(d.Cost(exact.Key(w, sense)), dual)
		if e := &row[i]; e.target == graph.None || d.Less(cost, e.cost) {
			e.cost, e.target = cost, v
		}
	}
}

// mergeRow offers row the entries of other, lowered by dual. other has all of row's sources.
func (d *dense[W, C]) mergeRow(row, other []entry[C], dual C) {
	j := 0
	for i := range row {
		for other[j].source != row[i].source {
			j++
		}
		if other[j].target != graph.None {
			d.offer(&row[i], d.Sub(other[j].cost, dual), other[j].target)
		}
	}
}

func (d *dense[W, C]) offer(e *entry[C], cost C, target int32) {
	if e.target == graph.None || d.Less(cost, e.cost) {
		e.cost, e.target = cost, target
	}
}

func (d *dense[W, C]) cheapest(row []entry[C]) entry[C] {
	best := entry[C]{target: graph.None}
	for _, e := range row {
		if e.target != graph.None && (best.target == graph.None || d.Less(e.cost, best.cost)) {
			best = e
		}
	}
	return best
}
