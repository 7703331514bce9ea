// Package exact does arithmetic on edge weights without rounding or overflow.
//
// A finite float is a whole number times a power of two, so all weights of a
// graph are whole multiples of one unit. The solvers compute on those whole
// numbers, called costs, in the narrowest of three types that holds every sum
// they can form: int64, [Int128] or [Big].
//
// Three words recur. A weight is what the caller gave. Its key is an int64 that
// orders weights from best to worst. Its cost is the weight in units, negated
// when maximising, so that every solver minimises.
package exact

import (
	"math/big"
	"unsafe"
)

// Arith is the arithmetic of a cost type C, whose zero value is zero.
//
// Go calls the methods of a type parameter through a dictionary and never
// inlines them. The size tests below are folded at compile time instead, which
// makes int64 costs single instructions. In return, int64 must remain the only
// cost type of eight bytes.
type Arith[C any] struct {
	add, sub func(a, b C) C
	less     func(a, b C) bool
	shifted  func(mantissa int64, shift uint) C
	big      func(C) *big.Int
}

// Add returns a + b.
func (ar *Arith[C]) Add(a, b C) C {
	if unsafe.Sizeof(a) == 8 {
		*(*int64)(unsafe.Pointer(&a)) += *(*int64)(unsafe.Pointer(&b))
		return a
	}
	return ar.add(a, b)
}

// Sub returns a − b.
func (ar *Arith[C]) Sub(a, b C) C {
	if unsafe.Sizeof(a) == 8 {
		*(*int64)(unsafe.Pointer(&a)) -= *(*int64)(unsafe.Pointer(&b))
		return a
	}
	return ar.sub(a, b)
}

// Less reports whether a < b.
func (ar *Arith[C]) Less(a, b C) bool {
	if unsafe.Sizeof(a) == 8 {
		return *(*int64)(unsafe.Pointer(&a)) < *(*int64)(unsafe.Pointer(&b))
	}
	return ar.less(a, b)
}

// Power returns 2^exponent.
func (ar *Arith[C]) Power(exponent int) C { return ar.shifted(1, uint(exponent)) }

// Big returns a as a new big.Int.
func (ar *Arith[C]) Big(a C) *big.Int { return ar.big(a) }

// Narrow is the arithmetic of int64 costs.
var Narrow = Arith[int64]{
	shifted: func(mantissa int64, shift uint) int64 { return mantissa << shift },
	big:     big.NewInt,
}
