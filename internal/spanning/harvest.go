package spanning

const (
	// usualKept is how many edges a scan keeps for a target, and maxKept how many if they have no slack.
	usualKept = 10
	maxKept   = 48
)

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

// harvest is what a scan has found for a target.
type harvest struct {
	picks []pick
	// perLevel has the best improving edge of several levels, or the worst level would crowd out the others.
	perLevel []pick
	margin   int64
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
