package spanning

const (
	// usualKept is how many edges a scan keeps for a target, and maxKept how many if they have no slack.
	usualKept = 10
	maxKept   = 48
)

// pick is an edge that a scan has kept.
type pick struct {
	Edge
	Slack int64
	// Tie orders edges without slack. It is negative for one that would improve the tree.
	Tie   int64
	Level int32
}

func (p pick) before(q pick) bool { return p.Slack < q.Slack || p.Slack == q.Slack && p.Tie < q.Tie }
func (p pick) improves() bool     { return p.before(pick{}) }

// harvest is what a scan has found for a target.
type harvest struct {
	Picks []pick
	// PerLevel has the best improving edge of several levels, or the worst level would crowd out the others.
	PerLevel []pick
	Margin   int64
}

func (h *harvest) insert(p pick, keep int) {
	at := len(h.Picks)
	h.Picks = append(h.Picks, p)
	for ; at > 0 && p.before(h.Picks[at-1]); at-- {
		h.Picks[at] = h.Picks[at-1]
	}
	h.Picks[at] = p
	// More than the usual are worth keeping only if that may leave no tie out.
	for n := len(h.Picks); n > keep && (h.Picks[n-1].Slack > 0 || n > maxKept || h.Margin <= 0); n-- {
		h.Margin, h.Picks = min(h.Margin, h.Picks[n-1].Slack), h.Picks[:n-1]
	}
}

func (h *harvest) noteLevel(p pick) {
	worst := 0
	for i, q := range h.PerLevel {
		if q.Level == p.Level {
			worst = i
			break
		}
		if h.PerLevel[worst].before(q) {
			worst = i
		}
	}
	switch {
	case len(h.PerLevel) == 0 || len(h.PerLevel) < usualKept && h.PerLevel[worst].Level != p.Level:
		h.PerLevel = append(h.PerLevel, p)
	case p.before(h.PerLevel[worst]):
		h.PerLevel[worst] = p
	}
}
