package exact

import (
	"math/big"
	"math/bits"
)

// Int128 is a two's complement integer of 128 bits.
type Int128 struct {
	Hi int64
	Lo uint64
}

// Wide is the arithmetic of Int128 costs.
var Wide = Arith[Int128]{add: add128, sub: sub128, less: less128, shifted: shifted128, big: big128}

func add128(a, b Int128) Int128 {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	return Int128{a.Hi + b.Hi + int64(carry), lo}
}

func sub128(a, b Int128) Int128 {
	lo, borrow := bits.Sub64(a.Lo, b.Lo, 0)
	return Int128{a.Hi - b.Hi - int64(borrow), lo}
}

// less128 subtracts, which cannot overflow since costs leave a spare bit.
func less128(a, b Int128) bool { return sub128(a, b).Hi < 0 }

func shifted128(mantissa int64, shift uint) Int128 {
	if shift >= 64 {
		return Int128{mantissa << (shift - 64), 0}
	}
	return Int128{mantissa >> (64 - shift), uint64(mantissa) << shift}
}

func big128(a Int128) *big.Int {
	if a.Hi == int64(a.Lo)>>63 {
		return big.NewInt(int64(a.Lo))
	}
	x := big.NewInt(a.Hi)
	return x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(a.Lo))
}

// Shifted returns x × 2^shift.
func Shifted(x int64, shift uint) Int128 { return shifted128(x, shift) }

// Add returns a + b.
func (a Int128) Add(b Int128) Int128 { return add128(a, b) }

// Sub returns a − b.
func (a Int128) Sub(b Int128) Int128 { return sub128(a, b) }

// Floor returns a / 2^shift rounded down, which must fit in an int64.
func (a Int128) Floor(shift uint) int64 {
	if shift >= 64 {
		return a.Hi >> (shift - 64)
	}
	return a.Hi<<(64-shift) | int64(a.Lo>>shift)
}
