package recraft

import "math"

// areSiblings reports whether a far profile more likely descends from an
// unsampled ancestor beside a and w than from w. It lies at fromA and fromW.
//
// The conversions around products keep processors from fusing them with an
// addition, which would round differently from one machine to the next.
func (r *recrafter) areSiblings(a, w int32, fromA, fromW float64) bool {
	loci := float64(r.Loci)
	share := func(d float64) float64 { return max(0.5, min(loci-0.5, d)) / loci }
	there, back := r.Distances(a, w, math.Inf(1))
	p, q, b, c := share(there), share(back), share(fromA), share(fromW)
	if b >= p+c && b >= q+c {
		return false
	}
	if b == c {
		return true
	}
	m := 1 - (b+c)/2
	beside := logLikelihood(p, 1-p) + logLikelihood(b, m) + logLikelihood(c, m)
	x := 1 - (float64((1-q)*(1-c))+1-b)/2
	l, k := 1+q*x/(b-2*x), 1+c*x/(b-2*x)
	below := logLikelihood(q, l) + logLikelihood(b, float64(l*k)) + logLikelihood(c, k)
	// Where either is undefined it is NaN or infinite.
	return beside >= below && !math.IsInf(beside, 0) && !math.IsInf(below, 0)
}

// logLikelihood is that of a share d of the loci differing, if each stays the same with probability s.
func logLikelihood(d, s float64) float64 {
	return float64(d*math.Log(1-s)) + float64((1-d)*math.Log(s))
}
