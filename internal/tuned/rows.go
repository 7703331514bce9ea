package tuned

import (
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// nominate finds the cheapest edge into every vertex.
func (d *dense[C]) nominate() error {
	p, n := d.problem, d.problem.Vertices
	d.first = make([]entry[C], p.Size())
	keys, sources := make([]int64, n), make([]int32, n)
	for v := range n {
		sources[v] = graph.None
		if p.Branching {
			keys[v], sources[v] = exact.Key(0, p.Sense), int32(n)
		}
	}
	err := d.columns.Cheapest(keys, sources)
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

func (d *dense[C]) dropped(v int) bool { return d.problem.Dropped != nil && d.problem.Dropped[v] }

// emptyRow returns the number of a row with no edge from any source.
func (d *dense[C]) emptyRow() int32 {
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
func (d *dense[C]) reduce(row []entry[C], dual C, representative int32) []entry[C] {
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
func (d *dense[C]) mergeColumn(row []entry[C], v int32, dual C) {
	if d.problem.Branching {
		var zero C
		d.offer(&row[len(row)-1], d.Sub(zero, dual), v)
		row = row[:len(row)-1]
	}
	sources, column := d.sources[:len(row)], d.column[:len(row)]
	for i := range row {
		sources[i] = row[i].source
	}
	d.columns.Gather(v, sources, column)
	for i, cell := range column {
		if !cell.Present {
			continue
		}
		cost := d.PlainCost(cell.Key)
		if !d.Plain {
			cost = d.Cost(cell.Key)
		}
		cost = d.Sub(cost, dual)
		if e := &row[i]; e.target == graph.None || d.Less(cost, e.cost) {
			e.cost, e.target = cost, v
		}
	}
}

// mergeRow offers row the entries of other, lowered by dual. other has all of row's sources.
func (d *dense[C]) mergeRow(row, other []entry[C], dual C) {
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

func (d *dense[C]) offer(e *entry[C], cost C, target int32) {
	if e.target == graph.None || d.Less(cost, e.cost) {
		e.cost, e.target = cost, target
	}
}

func (d *dense[C]) cheapest(row []entry[C]) entry[C] {
	best := entry[C]{target: graph.None}
	for _, e := range row {
		if e.target != graph.None && (best.target == graph.None || d.Less(e.cost, best.cost)) {
			best = e
		}
	}
	return best
}
