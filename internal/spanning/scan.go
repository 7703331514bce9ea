package spanning

import (
	"math/bits"
	"slices"

	"github.com/arbor/arbor/internal/planes"
)

// observer hears the counts of one source against a block of targets.
type observer interface {
	observe(source int32, differ, both []int32)
	// close files what it has heard under the block's targets.
	close(targets []int32)
}

// scan is a pass that finds the edges of least slack from some types into others.
type scan struct {
	*Search
	// duals is nil for a pass that wants the nearest sources.
	duals            *duals
	targets, sources []int32
	keep             int
	// limit is the greatest slack of interest.
	limit int64
	// newObserver, unless nil, listens in.
	newObserver func(targets []int32) observer
}

// way is an edge with its target.
type way struct {
	pick
	target int32
}

type scanBlock struct {
	*scan
	block *planes.Block
	held  []int32
	// sieve passes an edge if its distance, plus the value that its ends share, is
	// within the target's potential and limit. Its offsets are that value as far as
	// the target nearest to the source, whose level is in levels.
	sieve  planes.Sieve
	levels [planes.MaxLanes]int32
	// split counts the targets at or before the current source.
	split    int
	harvests []harvest
	// ways holds the best improving edge from each source. Many targets would all
	// choose the same few sources, and the others would wait for later passes.
	ways []way
	// needed lists the sources that the runs have not ruled out, and rows their rows.
	needed, rows []int32
	compared     int
	listener     observer
}

// run calls found with each target's harvest, and returns the best improving edge from each source that has one.
func (s *scan) run(found func(v int32, h *harvest)) (map[int32]way, error) {
	if s.duals != nil {
		s.targets, s.sources = s.duals.sorted(s.targets), s.duals.sorted(s.sources)
	}
	runs, ways := s.findRuns(), map[int32]way{}
	sourceRows, pivotRows := s.Types.rowsOf(s.sources), make([]int32, len(runs))
	for i, r := range runs {
		pivotRows[i] = s.Types.Rows[r.pivot]
	}
	return ways, planes.Pass[scanBlock]{
		Pairs: planes.Against(len(s.sources)),
		Work: func(b *scanBlock, block *planes.Block, start, end int) {
			b.begin(s, block, s.targets[start:end])
			sources, rows := s.sources, sourceRows
			if runs != nil {
				b.ruleOut(runs, pivotRows, sourceRows)
				sources, rows = b.needed, b.rows
			}
			b.split, b.compared = -1, len(runs)+len(sources)
			block.Stream(rows, func(i int, differ, both []int32) { b.visit(sources[i], differ, both) })
		},
		Commit: func(b *scanBlock, _, _ int) error {
			if b.listener != nil {
				b.listener.close(b.held)
			}
			for i, v := range b.held {
				found(v, &b.harvests[i])
			}
			for _, w := range b.ways {
				if best, known := ways[w.Source]; !known || w.before(best.pick) {
					ways[w.Source] = w
				}
			}
			s.Compared += int64(len(b.held)) * int64(b.compared)
			return nil
		},
	}.Run(s.Types.Set, s.Run, s.Types.rowsOf(s.targets))
}

// The sieve has 32 bits. A value that is cut to fit only lets more edges through,
// as does a bound that is raised beyond any value.
const (
	greatestValue = 1 << 29
	noBound       = 1 << 30
)

func sieveValue(value int64) int32 { return int32(min(value, greatestValue)) }

func sieveBound(bound int64) int32 {
	if bound >= greatestValue {
		return noBound
	}
	return int32(bound)
}

func (b *scanBlock) begin(s *scan, block *planes.Block, held []int32) {
	b.scan, b.block, b.held, b.split, b.ways = s, block, held, -1, b.ways[:0]
	b.harvests = slices.Grow(b.harvests[:0], len(held))[:len(held)]
	set := s.Types.Set
	block.SameOnly = s.method.directed()
	b.sieve = planes.Sieve{Shift: 30 - bits.Len(uint(set.Loci))}
	for i, v := range held {
		if b.sieve.Scale[i] = 1 << b.sieve.Shift; s.method.directed() {
			b.sieve.Called[i] = set.Called[s.Types.Rows[v]]
			b.sieve.Scale[i] = int32(set.Loci) << b.sieve.Shift / b.sieve.Called[i]
		}
		b.sieve.Bound[i] = sieveBound(b.potential(v) + s.limit)
		b.harvests[i] = harvest{b.harvests[i].picks[:0], b.harvests[i].perLevel[:0], s.limit + 1}
	}
	if s.newObserver != nil {
		b.listener = s.newObserver(held)
	}
}

func (s *scan) potential(v int32) int64 {
	if s.duals == nil {
		return 0
	}
	return s.duals.potential[v]
}

// ruleOut compares the targets with the pivots, and lists the sources that may still matter.
func (b *scanBlock) ruleOut(runs []run, pivotRows, sourceRows []int32) {
	b.needed, b.rows = b.needed[:0], b.rows[:0]
	// A radius beyond a target's own calls could overflow the sieve, and rules nothing out.
	fewest := int32(b.Types.Set.Loci)
	if b.method.directed() {
		fewest = slices.Min(b.sieve.Called[:len(b.held)])
	}
	b.block.Stream(pivotRows, func(i int, differ, both []int32) {
		r := runs[i]
		left, right := b.moveTo(b.sources[r.start])
		value := func(level int32) int32 { return sieveValue(min(b.duals.valueOf(level), r.shared)) }
		if r.radius > fewest || b.block.Sift(&b.sieve, differ, both, b.split, value(left), value(right), r.radius) != (planes.Lanes{}) {
			b.needed, b.rows = append(b.needed, b.sources[r.start:r.end]...), append(b.rows, sourceRows[r.start:r.end]...)
		}
	})
}

// moveTo brings the lanes up to date for a source at a later position. It returns
// the levels of the source with the nearest target on each side.
func (b *scanBlock) moveTo(u int32) (left, right int32) {
	d, split := b.duals, max(0, b.split)
	at := d.position[u]
	for split < len(b.held) && d.position[b.held[split]] <= at {
		split++
	}
	if split != b.split {
		b.split = split
		for i, v := range b.held {
			b.levels[i] = d.level(v, b.held[min(max(i, split-1), split)])
			b.sieve.Offset[i] = sieveValue(d.valueOf(b.levels[i]))
		}
	}
	left, right = innermost, innermost
	if split > 0 {
		left = d.levelBetween(d.position[b.held[split-1]], at)
	}
	if split < len(b.held) {
		right = d.levelBetween(at, d.position[b.held[split]])
	}
	return left, right
}

func (b *scanBlock) visit(u int32, differ, both []int32) {
	if b.listener != nil {
		b.listener.observe(u, differ, both)
	}
	var left, right, leftValue, rightValue int32
	if b.duals != nil {
		left, right = b.moveTo(u)
		leftValue, rightValue = sieveValue(b.duals.valueOf(left)), sieveValue(b.duals.valueOf(right))
	}
	passed := b.block.Sift(&b.sieve, differ, both, b.split, leftValue, rightValue, 0)
	for i, ok := passed.Pop(); ok; i, ok = passed.Pop() {
		level := right
		if i < b.split {
			level = left
		}
		if u != b.held[i] {
			b.consider(i, pick{Edge: Edge{u, b.method.distance(differ[i], both[i], b.held[i])}, level: min(level, b.levels[i])})
		}
	}
}

func (b *scanBlock) consider(i int, p pick) {
	v, h := b.held[i], &b.harvests[i]
	potential := b.potential(v)
	if p.slack = int64(p.Distance); b.duals != nil {
		if p.slack += b.duals.value[p.level] - potential; p.slack == 0 {
			p.tie = b.method.tie(p.Edge, v, p.level)
		}
	}
	if p.improves() {
		h.noteLevel(p)
		if last := len(b.ways) - 1; last < 0 || b.ways[last].Source != p.Source {
			b.ways = append(b.ways, way{p, v})
		} else if p.before(b.ways[last].pick) {
			b.ways[last] = way{p, v}
		}
	}
	// Without slack to spare, ties and improvements must all be seen.
	exhaustive := b.duals != nil && h.margin <= 0
	if p.slack >= h.margin && (!exhaustive || !p.improves()) {
		return
	}
	h.insert(p, b.keep)
	limit := h.margin - 1
	if b.duals != nil && h.margin <= 0 {
		limit = max(h.margin, -1)
	}
	b.sieve.Bound[i] = sieveBound(potential + limit)
}
