package exact

import (
	"math"
	"math/bits"
)

// Number is the set of weight types.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~float32 | ~float64
}

// IsFloat reports whether W is a floating-point type.
func IsFloat[W Number]() bool {
	var half W = 1
	half /= 2
	return half != 0
}

// Sense says which weights are better.
type Sense int64

// The two senses. Each is the mask that turns a key of Minimize into its own.
const (
	Minimize Sense = 0
	Maximize Sense = -1
)

// Finite reports whether w is neither infinite nor NaN.
func Finite[W Number](w W) bool { return w*0 == 0 }

// Absent reports whether w is the infinity that stands for no edge.
func Absent[W Number](w W, sense Sense) bool {
	return math.IsInf(float64(w), 1+2*int(sense))
}

// Key returns a number that is smaller for a better weight. w must be finite.
func Key[W Number](w W, sense Sense) int64 {
	var half W = 1
	if half /= 2; half == 0 {
		return int64(w) ^ int64(sense)
	}
	raw := int64(math.Float64bits(float64(w)))
	sign := raw >> 63
	return (raw&math.MaxInt64 ^ sign - sign) ^ int64(sense)
}

// FromKey undoes Key.
func FromKey[W Number](key int64, sense Sense) W {
	key ^= int64(sense)
	if !IsFloat[W]() {
		return W(key)
	}
	sign := key >> 63
	return W(math.Float64frombits(uint64(key^sign-sign) | uint64(sign)<<63))
}

const (
	fractionBits = 52
	// leastExponent is that of the smallest positive float64.
	leastExponent = -1074
)

// splitFloat returns the float with the given minimising key as mantissa × 2^exponent.
func splitFloat(key int64) (mantissa int64, exponent int) {
	sign := key >> 63
	magnitude := key ^ sign - sign
	biased := int(magnitude >> fractionBits)
	mantissa = magnitude & (1<<fractionBits - 1)
	if biased > 0 {
		mantissa |= 1 << fractionBits
		biased--
	}
	return mantissa ^ sign - sign, biased + leastExponent
}

// LowestBit returns the exponent of the greatest power of two that divides w,
// or math.MaxInt for zero.
func LowestBit(w float64) int {
	if w == 0 {
		return math.MaxInt
	}
	mantissa, exponent := splitFloat(int64(math.Float64bits(w) & math.MaxInt64))
	return exponent + bits.TrailingZeros64(uint64(mantissa))
}
