package spanning

// A run is a stretch of a scan's sources that all lie close to one of them, its
// pivot. By the triangle inequality none is much nearer to a target than the
// pivot, so one comparison can rule them all out. In the order of the duals
// relatives stand together, and most pairs are never compared again.
type run struct {
	start, end int
	pivot      int32
	// radius is the most by which a member's count of differences to any type can fall short of the pivot's.
	radius int32
	// shared is the value of the innermost set around the run.
	shared int64
}

const (
	maxRun = 64
	// pivotChoice is how many sources a run looks ahead for a well-called pivot.
	pivotChoice = 4
	// minRun is the mean length below which runs cost more than they save.
	minRun = 3
)

// findRuns returns nil if runs would not pay.
func (s *scan) findRuns() (runs []run) {
	types, d := s.Types, s.duals
	if d == nil || len(s.targets) < 2*maxRun {
		return nil
	}
	called := func(v int32) int32 { return types.Set.Called[types.Rows[v]] }
	widest := int32(types.Set.Loci / 16)
	radius := func(pivot, u int32) int32 {
		differ, both := types.CompareUpTo(pivot, u, widest)
		if s.method.directed() {
			return called(u) - both + differ
		}
		return called(pivot) - both + differ
	}
	for start := 0; start < len(s.sources); start = runs[len(runs)-1].end {
		r := run{start: start, end: start, pivot: s.sources[start]}
		for _, u := range s.sources[start+1 : min(start+pivotChoice, len(s.sources))] {
			if called(u) > called(r.pivot) && radius(u, s.sources[start]) <= widest {
				r.pivot = u
			}
		}
		for ; r.end < min(start+maxRun, len(s.sources)); r.end++ {
			reach := radius(r.pivot, s.sources[r.end])
			if reach > widest {
				break
			}
			r.radius = max(r.radius, reach)
		}
		r.shared = d.valueOf(d.level(s.sources[start], s.sources[r.end-1]))
		runs = append(runs, r)
	}
	if len(runs) > len(s.sources)/minRun {
		return nil
	}
	return runs
}
