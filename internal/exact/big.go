package exact

import "math/big"

// Big is an immutable integer of any size.
type Big struct {
	_     [8]byte // keeps the size apart from int64's; see Arith
	value *big.Int
}

// Unbounded is the arithmetic of Big costs.
var Unbounded = Arith[Big]{
	add:  func(a, b Big) Big { return Big{value: new(big.Int).Add(a.get(), b.get())} },
	sub:  func(a, b Big) Big { return Big{value: new(big.Int).Sub(a.get(), b.get())} },
	less: func(a, b Big) bool { return a.get().Cmp(b.get()) < 0 },
	shifted: func(mantissa int64, shift uint) Big {
		x := big.NewInt(mantissa)
		return Big{value: x.Lsh(x, shift)}
	},
	big: func(a Big) *big.Int { return new(big.Int).Set(a.get()) },
}

var bigZero big.Int

func (a Big) get() *big.Int {
	if a.value == nil {
		return &bigZero
	}
	return a.value
}
