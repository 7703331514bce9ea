package spanning

import (
	"slices"

	"github.com/arbor/arbor/internal/planes"
)

const (
	// usualKept is how many edges a scan keeps for a target, and maxKept how many if they have no slack.
	usualKept = 10
	maxKept   = 48
	// scaleBits is the fixed point of a lane's scale.
	scaleBits = 16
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

// pick is an edge that a scan has kept.
type pick struct {
	Edge
	slack int64
	// tie orders edges without slack. It is negative for one that would improve the tree.
	tie   int64
	level int32
}

func (p pick) before(q pick) bool { return p.slack < q.slack || p.slack == q.slack && p.tie < q.tie }
func (p pick) improves() bool     { return p.before(pick{}) }

// lane is what the inner loop needs of a target.
type lane struct {
	// An edge is looked at if its distance, which scale and called bound from
	// below, plus the value that its ends share, is at most bound.
	scale, bound int64
	// shared is that value as far as the target nearest to the source, and level its level.
	shared        int64
	level, called int32
}

// harvest is what a scan has found for a target.
type harvest struct {
	picks []pick
	// perLevel has the best improving edge of several levels, or the worst level would crowd out the others.
	perLevel []pick
	margin   int64
}

type scanBlock struct {
	*scan
	held     []int32
	lanes    []lane
	harvests []harvest
	// split counts the targets at or before the current source.
	split    int
	listener observer
}

// run calls found with each target's harvest.
func (s *scan) run(found func(v int32, h *harvest)) error {
	if s.duals != nil {
		s.targets, s.sources = s.duals.sorted(s.targets), s.duals.sorted(s.sources)
	}
	sourceRows := s.Types.rowsOf(s.sources)
	return planes.Pass[scanBlock]{
		Pairs: planes.Against(len(s.sources)),
		Work: func(b *scanBlock, block *planes.Block, start, end int) {
			b.begin(s, s.targets[start:end])
			block.Stream(sourceRows, b.visit)
		},
		Commit: func(b *scanBlock, _, _ int) error {
			if b.listener != nil {
				b.listener.close(b.held)
			}
			for i, v := range b.held {
				found(v, &b.harvests[i])
			}
			s.Compared += int64(len(b.held)) * int64(len(s.sources))
			return nil
		},
	}.Run(s.Types.Set, s.Run, s.Types.rowsOf(s.targets))
}

func (b *scanBlock) begin(s *scan, held []int32) {
	b.scan, b.held, b.lanes, b.split = s, held, b.lanes[:0], -1
	b.harvests = slices.Grow(b.harvests[:0], len(held))[:len(held)]
	for i, v := range held {
		l := lane{scale: 1 << scaleBits, bound: s.limit}
		if s.method.directed() {
			l.called = s.Types.Set.Called[s.Types.Rows[v]]
			l.scale = int64(s.Types.Set.Loci) << scaleBits / int64(l.called)
		}
		if s.duals != nil {
			l.bound += s.duals.potential[v]
		}
		b.lanes = append(b.lanes, l)
		b.harvests[i] = harvest{b.harvests[i].picks[:0], b.harvests[i].perLevel[:0], s.limit + 1}
	}
	if s.newObserver != nil {
		b.listener = s.newObserver(held)
	}
}

func (b *scanBlock) visit(index int, differ, both []int32) {
	u := b.sources[index]
	if b.listener != nil {
		b.listener.observe(u, differ, both)
	}
	if b.duals == nil {
		b.filter(u, 0, len(b.held), 0, 0, differ, both)
		return
	}
	d := b.duals
	at := d.position[u]
	b.moveTo(at)
	if b.split > 0 {
		level := d.levelBetween(d.position[b.held[b.split-1]], at)
		b.filter(u, 0, b.split, level, d.valueOf(level), differ, both)
	}
	if b.split < len(b.held) {
		level := d.levelBetween(at, d.position[b.held[b.split]])
		b.filter(u, b.split, len(b.held), level, d.valueOf(level), differ, both)
	}
}

// moveTo brings the lanes' levels up to date for a source at a later position.
func (b *scanBlock) moveTo(at int32) {
	d, split := b.duals, max(0, b.split)
	for split < len(b.held) && d.position[b.held[split]] <= at {
		split++
	}
	if split == b.split {
		return
	}
	b.split = split
	for i, v := range b.held {
		nearest := b.held[min(max(i, split-1), split)]
		level := d.level(v, nearest)
		b.lanes[i].level, b.lanes[i].shared = level, d.valueOf(level)
	}
}

// filter is the inner loop, over the lanes on one side of the source.
func (b *scanBlock) filter(u int32, first, end int, level int32, shared int64, differ, both []int32) {
	lanes := b.lanes[first:end]
	differ, both = differ[first:end], both[first:end]
	for i := range lanes {
		l := &lanes[i]
		// A symmetric lane has no calls, and so loses none.
		lost := max(0, l.called-both[i])
		if int64(differ[i]+lost)*l.scale>>scaleBits+min(l.shared, shared) <= l.bound {
			b.consider(u, first+i, min(l.level, level), differ[i], both[i])
		}
	}
}

func (b *scanBlock) consider(u int32, i int, level, differ, both int32) {
	v, h := b.held[i], &b.harvests[i]
	if u == v {
		return
	}
	p := pick{Edge: Edge{u, b.method.distance(differ, both, v)}, level: level}
	potential := int64(0)
	if p.slack = int64(p.Distance); b.duals != nil {
		potential = b.duals.potential[v]
		if p.slack += b.duals.value[level] - potential; p.slack == 0 {
			p.tie = b.method.tie(p.Edge, v, level)
		}
	}
	if p.improves() {
		h.noteLevel(p)
	}
	if p.slack > h.margin || p.slack == h.margin && (p.slack > 0 || b.duals == nil) {
		return
	}
	h.insert(p, b.keep)
	// Without slack to spare, ties and improvements must all be seen.
	limit := h.margin - 1
	if b.duals != nil && h.margin <= 0 {
		limit = max(h.margin, -1)
	}
	b.lanes[i].bound = potential + limit
}

func (h *harvest) insert(p pick, keep int) {
	at := len(h.picks)
	h.picks = append(h.picks, p)
	for ; at > 0 && p.before(h.picks[at-1]); at-- {
		h.picks[at] = h.picks[at-1]
	}
	h.picks[at] = p
	// More than the usual are worth keeping only if that may leave no tie out.
	for n := len(h.picks); n > keep && (h.picks[n-1].slack > 0 || n > maxKept || h.margin <= 0); n-- {
		h.margin, h.picks = min(h.margin, h.picks[n-1].slack), h.picks[:n-1]
	}
}

func (h *harvest) noteLevel(p pick) {
	worst := 0
	for i, q := range h.perLevel {
		if q.level == p.level {
			worst = i
			break
		}
		if h.perLevel[worst].before(q) {
			worst = i
		}
	}
	switch {
	case len(h.perLevel) == 0 || len(h.perLevel) < usualKept && h.perLevel[worst].level != p.level:
		h.perLevel = append(h.perLevel, p)
	case p.before(h.perLevel[worst]):
		h.perLevel[worst] = p
	}
}
