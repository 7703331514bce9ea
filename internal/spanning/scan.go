package spanning

import (
	"math/bits"
	"slices"

	"github.com/arbor/arbor/internal/planes"
)

// census says what a scan notes of its targets' surroundings.
type census int

const (
	noCensus census = iota
	// nearCensus adds the sources to the centralities, or to the nearest shells.
	nearCensus
	// deepCensus counts every shell afresh.
	deepCensus
)

// observer hears the counts of each source's row against a block of targets.
type observer interface {
	observe(row int32, differ, both []int32)
	// close files what it has heard under the block's targets.
	close(targets []int32, heardThemselves bool)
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
	// A census has either all types as its sources, or none of its targets.
	census census
}

// way is an edge with its target.
type way struct {
	Pick   pick
	Target int32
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
	listener     observer
}

// run calls found with each target's harvest, and returns the best improving edge from each source that has one.
func (s *scan) run(found func(v int32, h *harvest)) (map[int32]way, error) {
	if s.duals != nil {
		s.targets, s.sources = s.duals.sorted(s.targets), s.duals.sorted(s.sources)
	} else {
		s.targets, s.sources = s.Types.byKin(s.targets), s.Types.byKin(s.sources)
	}
	if farm := s.farm(); farm != nil {
		return s.spread(farm, found)
	}
	return s.runHere(found)
}

// keepBest gives a tie to the earlier target, however the targets were shared out.
func (s *scan) keepBest(ways map[int32]way, more []way) {
	for _, w := range more {
		best, known := ways[w.Pick.Source]
		if !known || w.Pick.before(best.Pick) || !best.Pick.before(w.Pick) && s.duals.position[w.Target] < s.duals.position[best.Target] {
			ways[w.Pick.Source] = w
		}
	}
}

func (s *scan) runHere(found func(v int32, h *harvest)) (map[int32]way, error) {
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
			b.split = -1
			block.StreamKin(rows, func(i int, differ, both []int32) {
				if b.listener != nil {
					b.listener.observe(rows[i], differ, both)
				}
				b.visit(sources[i], differ, both)
			})
		},
		Commit: func(b *scanBlock, _, _ int) error {
			if b.listener != nil {
				b.listener.close(b.held, len(s.sources) == s.Types.Len())
			}
			for i, v := range b.held {
				found(v, &b.harvests[i])
			}
			s.keepBest(ways, b.ways)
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
		b.harvests[i] = harvest{b.harvests[i].Picks[:0], b.harvests[i].PerLevel[:0], s.limit + 1}
	}
	if s.census != noCensus {
		b.listener = s.method.observer(s.census, held)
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
	b.block.StreamKin(pivotRows, func(i int, differ, both []int32) {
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
			b.consider(i, pick{Edge: Edge{u, b.method.distance(differ[i], both[i], b.held[i])}, Level: min(level, b.levels[i])})
		}
	}
}

func (b *scanBlock) consider(i int, p pick) {
	v, h := b.held[i], &b.harvests[i]
	potential := b.potential(v)
	if p.Slack = int64(p.Distance); b.duals != nil {
		if p.Slack += b.duals.value[p.Level] - potential; p.Slack == 0 {
			p.Tie = b.method.tie(p.Edge, v, p.Level)
		}
	}
	if p.improves() {
		h.noteLevel(p)
		if last := len(b.ways) - 1; last < 0 || b.ways[last].Pick.Source != p.Source {
			b.ways = append(b.ways, way{p, v})
		} else if p.before(b.ways[last].Pick) {
			b.ways[last] = way{p, v}
		}
	}
	// Without slack to spare, ties and improvements must all be seen.
	exhaustive := b.duals != nil && h.Margin <= 0
	if p.Slack >= h.Margin && (!exhaustive || !p.improves()) {
		return
	}
	h.insert(p, b.keep)
	limit := h.Margin - 1
	if b.duals != nil && h.Margin <= 0 {
		limit = max(h.Margin, -1)
	}
	b.sieve.Bound[i] = sieveBound(potential + limit)
}
