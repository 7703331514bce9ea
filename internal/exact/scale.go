package exact

import (
	"math"
	"math/bits"
	"unsafe"
)

// Range summarises the weights of a graph. It always includes zero.
type Range struct {
	Float bool
	Sense Sense
	// MinKey and MaxKey bound the keys.
	MinKey, MaxKey int64
	// LowestBit is the least LowestBit of a float weight.
	LowestBit int
}

// NewRange returns the range of a graph without edges.
func NewRange[W Number](sense Sense) Range {
	zero := Key(W(0), sense)
	return Range{Float: IsFloat[W](), Sense: sense, MinKey: zero, MaxKey: zero, LowestBit: math.MaxInt}
}

// Join widens r to include other.
func (r *Range) Join(other Range) {
	r.MinKey = min(r.MinKey, other.MinKey)
	r.MaxKey = max(r.MaxKey, other.MaxKey)
	r.LowestBit = min(r.LowestBit, other.LowestBit)
}

// Include widens r to include the finite weight of that key.
func (r *Range) Include(key int64) {
	r.MinKey, r.MaxKey = min(r.MinKey, key), max(r.MaxKey, key)
	if r.Float {
		r.LowestBit = min(r.LowestBit, LowestBit(FromKey[float64](key, r.Sense)))
	}
}

// Exponent returns e such that the unit of costs is 2^e.
func (r Range) Exponent() int {
	if !r.Float || r.LowestBit == math.MaxInt {
		return 0
	}
	return r.LowestBit
}

// Bits returns the width of a signed integer that holds any sum of up to terms
// differences of costs, and the difference of two such sums.
func (r Range) Bits(terms int) int {
	const signAndDifferences = 3
	return max(r.costBits(r.MinKey), r.costBits(r.MaxKey)) + bits.Len(uint(terms)) + signAndDifferences
}

func (r Range) costBits(key int64) int {
	mantissa, exponent := key^int64(r.Sense), 0
	if r.Float {
		mantissa, exponent = splitFloat(mantissa)
	}
	if mantissa == 0 {
		return 0
	}
	sign := mantissa >> 63
	return bits.Len64(uint64(mantissa^sign-sign)) + exponent - r.Exponent()
}

// Scale turns keys into costs of type C, and has their arithmetic.
type Scale[C any] struct {
	Arith[C]
	// Cost returns the cost of a key within the scale's range.
	Cost func(key int64) C
	// Exponent is e such that the unit of costs is 2^e.
	Exponent int
	// Plain says that PlainCost may stand in for Cost.
	Plain bool
	sense int64
}

// PlainCost is Cost without the call, for loops over whole numbers in int64.
func (s *Scale[C]) PlainCost(key int64) (cost C) {
	if unsafe.Sizeof(cost) == 8 {
		*(*int64)(unsafe.Pointer(&cost)) = key - s.sense
	}
	return cost
}

// NewScale returns the scale for weights in r. C must be wide enough for r.Bits.
func NewScale[C any](ar Arith[C], r Range) *Scale[C] {
	unit, sense := r.Exponent(), int64(r.Sense)
	s := &Scale[C]{Arith: ar, Exponent: unit, sense: sense}
	switch {
	case r.Float:
		s.Cost = func(key int64) C {
			// Complementing a key negates its float, up to the one added here.
			mantissa, exponent := splitFloat(key - sense)
			if exponent < unit {
				return s.shifted(mantissa>>uint(unit-exponent), 0)
			}
			return s.shifted(mantissa, uint(exponent-unit))
		}
	case unsafe.Sizeof(*new(C)) != 8 && r.Sense == Maximize:
		// The least int64 has no opposite, so the one is added in C.
		one := ar.shifted(1, 0)
		s.Cost = func(key int64) C { return s.Add(s.shifted(key, 0), one) }
	default:
		s.Cost = func(key int64) C { return s.shifted(key-sense, 0) }
		if s.Plain = unsafe.Sizeof(*new(C)) == 8; s.Plain {
			s.Cost = s.PlainCost
		}
	}
	return s
}

// CostIn is a scale's Cost for one key, where a scale would be one allocation too many.
func (ar *Arith[C]) CostIn(r *Range, key int64) C {
	if !r.Float {
		return ar.Add(ar.shifted(key, 0), ar.shifted(-int64(r.Sense), 0))
	}
	mantissa, exponent := splitFloat(key - int64(r.Sense))
	if unit := r.Exponent(); exponent >= unit {
		return ar.shifted(mantissa, uint(exponent-unit))
	}
	return ar.shifted(mantissa>>uint(r.Exponent()-exponent), 0)
}
