package planes

import (
	"cmp"
	"slices"
)

// Pairs calls visit for each pair of positions a < b in rows whose rows are at
// most limit apart, in the order of a and then b.
func (s *Set) Pairs(run Run, rows []int32, limit int, visit func(a, b, distance int) error) error {
	type near struct{ position, distance int32 }
	type state struct {
		found       [MaxLanes][]near
		later, rows []int32
		sieve       Sieve
	}
	bound, order := int32(max(-1, min(limit, s.Loci))), Sequence(len(rows))
	// If every pair is wanted, sorting them would cost more than deriving saves.
	stream := (*Block).Stream
	if limit < s.Loci {
		if err := s.TraceKin(run, rows); err != nil {
			return err
		}
		order, stream = s.ByKin(rows), (*Block).StreamKin
	}
	return Pass[state]{
		Pairs: AgainstLater(len(rows)),
		Work: func(t *state, block *Block, start, _ int) {
			t.later, t.rows = t.later[:0], t.rows[:0]
			for _, position := range order {
				if int(position) > start {
					t.later, t.rows = append(t.later, position), append(t.rows, rows[position])
				}
			}
			for i := range t.found {
				// No distance is less than the count of differences.
				t.found[i], t.sieve.Scale[i], t.sieve.Bound[i] = t.found[i][:0], 1, bound
			}
			stream(block, t.rows, func(at int, differ, both []int32) {
				passed := block.Sift(&t.sieve, differ, both, 0, 0, 0, 0)
				for i, ok := passed.Pop(); ok && start+i < int(t.later[at]); i, ok = passed.Pop() {
					if d := s.Distance(differ[i], both[i]); d <= bound {
						t.found[i] = append(t.found[i], near{t.later[at], d})
					}
				}
			})
			for _, list := range t.found {
				slices.SortFunc(list, func(a, b near) int { return cmp.Compare(a.position, b.position) })
			}
		},
		Commit: func(t *state, start, end int) error {
			for i, list := range t.found[:end-start] {
				for _, other := range list {
					if err := visit(start+i, int(other.position), int(other.distance)); err != nil {
						return err
					}
				}
			}
			return nil
		},
	}.Run(s, run, rows)
}
