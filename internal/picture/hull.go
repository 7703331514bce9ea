package picture

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// A hull is the corners of a convex polygon. Points are complex, so multiplying turns them.
type hull []complex128

// ring returns a hull around a circle at the origin.
func ring(radius float64) hull {
	const corners = 12
	h := make(hull, corners)
	for i := range h {
		h[i] = cmplx.Rect(radius/math.Cos(math.Pi/corners), 2*math.Pi*float64(i)/corners)
	}
	return h
}

// enclose is Andrew's monotone chain. It reorders points.
func enclose(points []complex128) (h hull) {
	slices.SortFunc(points, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
	})
	for range 2 {
		start := len(h)
		for _, p := range points {
			for len(h) >= start+2 && imag(cmplx.Conj(h[len(h)-1]-h[len(h)-2])*(p-h[len(h)-2])) <= 0 {
				h = h[:len(h)-1]
			}
			h = append(h, p)
		}
		h = h[:len(h)-1]
		slices.Reverse(points)
	}
	return h
}

// bounds returns two corners of the box around the hull, once that is turned.
func (h hull) bounds(turn complex128) (low, high complex128) {
	low, high = h[0]*turn, h[0]*turn
	for _, p := range h {
		p *= turn
		low = complex(min(real(low), real(p)), min(imag(low), imag(p)))
		high = complex(max(real(high), real(p)), max(imag(high), imag(p)))
	}
	return low, high
}

// seenFrom returns the angles between which the hull lies, from a point on the axis that is behind all of it.
func (h hull) seenFrom(behind float64) (low, high float64) {
	for _, p := range h {
		slope := imag(p) / (real(p) + behind)
		low, high = min(low, slope), max(high, slope)
	}
	return math.Atan(low), math.Atan(high)
}
