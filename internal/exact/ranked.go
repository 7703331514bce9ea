package exact

// Ranked is a cost in any ordered group. Its rank outweighs its weight, and so
// stands in for the powers of two that lie beyond all sums of numbers.
type Ranked[W any] struct {
	Rank int64
	// Weight is nil for zero.
	Weight *W
}

// OverGroup returns the arithmetic of Ranked costs. It has no Big.
func OverGroup[W any](zero W, add, sub func(a, b W) W, compare func(a, b W) int) Arith[Ranked[W]] {
	weight := func(c Ranked[W]) W {
		if c.Weight == nil {
			return zero
		}
		return *c.Weight
	}
	return Arith[Ranked[W]]{
		add: func(a, b Ranked[W]) Ranked[W] { return Ranked[W]{a.Rank + b.Rank, new(add(weight(a), weight(b)))} },
		sub: func(a, b Ranked[W]) Ranked[W] { return Ranked[W]{a.Rank - b.Rank, new(sub(weight(a), weight(b)))} },
		less: func(a, b Ranked[W]) bool {
			return a.Rank < b.Rank || a.Rank == b.Rank && compare(weight(a), weight(b)) < 0
		},
		shifted: func(mantissa int64, shift uint) Ranked[W] { return Ranked[W]{Rank: mantissa << shift} },
	}
}
