package spanning

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/unionfind"
)

// Edge is an edge in its target's list.
type Edge struct{ Source, Distance int32 }

// Candidates is the knowledge that a search builds, and from which a later one can start.
type Candidates struct {
	Into [][]Edge
	// Margins holds for each type a slack, under Proof, that no edge into it falls
	// below unless it is a candidate or comes from a type that Proof leaves out.
	Margins []int64
	Proof   Proof
}

// unknown is the margin of a type whose edges have not been scanned.
const unknown = math.MinInt32

// worthTracing is the number of new types from which tracing the kin of all pays. Each
// is compared with all types several times, and makes dozens of others need a new scan.
const worthTracing = 64

// method is what differs between the two trees.
type method interface {
	portable
	directed() bool
	distance(differ, both, target int32) int32
	// observer returns one that takes a census of the targets' surroundings.
	observer(kind census, targets []int32) observer
	// solve finds the tree of the candidates, which connect all types both ways.
	solve(into [][]Edge) (*duals, error)
	// tie ranks an edge without slack under the last solve: negative if it improves the tree.
	tie(e Edge, target, level int32) int64
}

// Search finds one tree.
type Search struct {
	Types *Types
	Run   planes.Run
	Candidates
	method method
}

// optimise leaves the method with the optimal tree. Types that Proof leaves out are new.
func (s *Search) optimise() error {
	n := s.Types.Len()
	if s.Into == nil {
		s.Into, s.Margins = make([][]Edge, n), make([]int64, n)
	}
	all, old := planes.Sequence(n), slices.Sorted(slices.Values(s.Proof.Order))
	fresh := slices.DeleteFunc(planes.Sequence(n), func(v int32) bool { _, isOld := slices.BinarySearch(old, v); return isOld })
	for _, v := range fresh {
		s.Margins[v] = unknown
	}
	if len(fresh) >= min(worthTracing, n/2) {
		if err := s.Types.Set.TraceKin(s.Run, s.Types.Rows); err != nil {
			return err
		}
	}
	if err := s.addNearest(fresh, all, usualKept, nearCensus); err != nil {
		return err
	}
	if err := s.addNearest(old, fresh, 1, nearCensus); err != nil {
		return err
	}
	if err := s.connect(); err != nil {
		return err
	}
	rehearsals := 0
	if len(fresh) > n/4 && n > 500 {
		rehearsals = 3
	}
	for ; ; rehearsals-- {
		d, err := s.method.solve(s.Into)
		if err != nil {
			return err
		}
		if rehearsals > 0 {
			if err := s.rehearse(d, rehearsals); err != nil {
				return err
			}
			continue
		}
		improved, err := s.verify(d, all, fresh)
		if err != nil {
			return err
		}
		if fresh = nil; !improved {
			s.prune(d)
			return nil
		}
	}
}

// addNearest gives each target the edges from its nearest sources.
func (s *Search) addNearest(targets, sources []int32, keep int, kind census) error {
	if len(targets) == 0 || len(sources) == 0 {
		return nil
	}
	nearest := scan{Search: s, targets: targets, sources: sources, keep: keep, limit: math.MaxInt32, census: kind}
	_, err := nearest.run(func(v int32, h *harvest) { s.addPicks(v, h.Picks[:min(keep, len(h.Picks))]) })
	return err
}

func (s *Search) addPicks(v int32, picks []pick) {
	s.Into[v] = slices.Grow(s.Into[v], len(picks))
	for _, p := range picks {
		s.add(v, p.Edge)
	}
}

func (s *Search) add(v int32, e Edge) {
	if !slices.Contains(s.Into[v], e) {
		s.Into[v] = append(s.Into[v], e)
	}
}

// connect adds edges until the candidates hold a spanning tree in both directions.
// Near neighbours never join two lineages, so one member of each then looks for its own.
func (s *Search) connect() error {
	parts := unionfind.New(s.Types.Len())
	has := func(u, v int32) bool {
		return slices.ContainsFunc(s.Into[v], func(e Edge) bool { return e.Source == u })
	}
	for members := planes.Sequence(s.Types.Len()); ; {
		for _, l := range linksByDistance(s.Into) {
			if !parts.Union(l.A, l.B) || !s.method.directed() {
				continue
			}
			for _, ends := range [][2]int32{{l.A, l.B}, {l.B, l.A}} {
				if u, v := ends[0], ends[1]; !has(u, v) {
					differ, both := s.Types.Compare(u, v)
					s.Into[v] = append(s.Into[v], Edge{u, s.method.distance(differ, both, v)})
				}
			}
		}
		members = slices.DeleteFunc(members, func(v int32) bool { return parts.Find(v) != v })
		if len(members) == 1 {
			return nil
		}
		if err := s.addNearest(members, members, usualKept, noCensus); err != nil {
			return err
		}
	}
}

// rehearse scans a sample of the pairs: by turns those from the best called of
// each few relatives, and those into the worst called.
//
// The first duals know little of the way between lineages, and a full pass under
// them would find much that is soon outdone, and leave no margin standing.
func (s *Search) rehearse(d *duals, turn int) error {
	const few = 16
	var best, worst []int32
	for relatives := range slices.Chunk(d.order, few) {
		byCalls := func(u, v int32) int {
			return cmp.Compare(s.Types.Set.Called[s.Types.Rows[u]], s.Types.Set.Called[s.Types.Rows[v]])
		}
		best, worst = append(best, slices.MaxFunc(relatives, byCalls)), append(worst, slices.MinFunc(relatives, byCalls))
	}
	pass := scan{Search: s, duals: d, targets: d.order, sources: best, keep: 2, limit: -1}
	if turn%2 == 0 {
		pass.targets, pass.sources = worst, d.order
	}
	ways, err := pass.run(func(v int32, h *harvest) { s.addPicks(v, h.Picks) })
	for _, source := range slices.Sorted(maps.Keys(ways)) {
		s.add(ways[source].Target, ways[source].Pick.Edge)
	}
	return err
}

// verify holds all pairs to d, and reports whether it has added an edge that improves the tree.
// The margins say nothing yet of edges from the fresh types.
func (s *Search) verify(d *duals, all, fresh []int32) (improved bool, err error) {
	for i, rise := range d.rise(s.Proof) {
		v := s.Proof.Order[i]
		s.Margins[v] = max(unknown, s.Margins[v]-rise)
	}
	s.Proof = d.proof()
	var safe, doubtful []int32
	for _, v := range all {
		if s.Margins[v] > 0 {
			safe = append(safe, v)
		} else {
			doubtful, s.Margins[v] = append(doubtful, v), infinite
		}
	}
	// A wide margin costs little while few edges lie within it, and lasts through more changes.
	limit := int64(8 + s.Types.Set.Loci/256)
	for _, pass := range []scan{{targets: doubtful, sources: all}, {targets: safe, sources: fresh}} {
		if len(pass.targets) == 0 || len(pass.sources) == 0 {
			continue
		}
		pass.Search, pass.duals, pass.keep, pass.limit = s, d, usualKept, limit
		ways, err := pass.run(func(v int32, h *harvest) {
			s.Margins[v], improved = min(s.Margins[v], h.Margin), improved || len(h.PerLevel) > 0
			s.addPicks(v, slices.DeleteFunc(h.Picks, func(p pick) bool { return p.Slack >= max(1, s.Margins[v]) }))
			s.addPicks(v, h.PerLevel)
		})
		if err != nil {
			return false, err
		}
		for _, source := range slices.Sorted(maps.Keys(ways)) {
			s.add(ways[source].Target, ways[source].Pick.Edge)
		}
	}
	return improved, nil
}

// prune drops the candidates that the margins speak for.
func (s *Search) prune(d *duals) {
	for v, edges := range s.Into {
		s.Into[v] = slices.DeleteFunc(edges, func(e Edge) bool { return d.slack(e, int32(v)) >= max(1, s.Margins[v]) })
	}
}
