package exact

import (
	"math/big"
	"unsafe"
)

const (
	limbBits = 32
	// sumLimbs covers every float64 exponent, a mantissa and the carries.
	sumLimbs = 68
)

// Sum is an exact running total of finite weights. The zero value is empty.
// It holds up to 2^31 terms at a time, however many have come and gone.
type Sum[W Number] struct {
	whole Int128
	// limbs holds a float total in base 2^limbBits. Carries wait for Value.
	limbs [sumLimbs]int64
}

// Add adds w to the total.
func (s *Sum[W]) Add(w W) {
	if IsFloat[W]() {
		s.addFloat(Key(w, Minimize), 1)
	} else {
		s.whole = add128(s.whole, shifted128(int64(w), 0))
	}
}

// Remove takes back a weight that was added.
func (s *Sum[W]) Remove(w W) {
	if IsFloat[W]() {
		s.addFloat(Key(w, Minimize), -1)
	} else {
		s.whole = sub128(s.whole, shifted128(int64(w), 0))
	}
}

func (s *Sum[W]) addFloat(key, sign int64) {
	mantissa, exponent := splitFloat(key)
	position := uint(exponent - leastExponent)
	x := shifted128(mantissa, position%limbBits)
	limbs := s.limbs[position/limbBits:]
	limbs[0] += sign * int64(uint32(x.Lo))
	limbs[1] += sign * int64(x.Lo>>limbBits)
	limbs[2] += sign * x.Hi
}

// Value returns the total, rounded once to the nearest W if that is a float,
// and whether W can hold it.
func (s *Sum[W]) Value() (total W, ok bool) {
	if !IsFloat[W]() {
		low := int64(s.whole.Lo)
		return W(low), s.whole.Hi == low>>63 && int64(W(low)) == low
	}
	var units, limb big.Int
	low := 0
	for low < sumLimbs && s.limbs[low] == 0 {
		low++
	}
	for i := sumLimbs - 1; i >= low; i-- {
		units.Lsh(&units, limbBits).Add(&units, limb.SetInt64(s.limbs[i]))
	}
	var x big.Float
	x.SetMantExp(x.SetInt(&units), low*limbBits+leastExponent)
	if unsafe.Sizeof(total) == 4 {
		f, _ := x.Float32()
		total = W(f)
	} else {
		f, _ := x.Float64()
		total = W(f)
	}
	return total, Finite(total)
}
