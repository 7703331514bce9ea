package planes

import "math/bits"

// Sketch is a set of loci in which several share each bit. So a bit that is set
// in one sketch and not in another stands for at least one locus.
type Sketch [16]uint64

// Departure sketches the loci called in row base at which row i is not the same, and those of them that i calls.
func (s *Set) Departure(base, i int32) (all, called Sketch) {
	a, b := s.Row(base), s.Row(i)
	for word, count := range s.planes {
		var x uint64
		others := b[:int(count)+1]
		for k, plane := range a[:len(others)-1] {
			x |= plane ^ others[k]
		}
		x = s.fold(x) & a[count]
		all[word%len(all)] |= x | a[count]&^others[count]
		called[word%len(all)] |= x & others[count]
		a, b = a[len(others):], b[len(others):]
	}
	return all, called
}

// AtLeast bounds from below the loci called in a target at which a source is not
// the same. The sketches are their departures from one base.
func AtLeast(source, target, targetCalled *Sketch) (loci int) {
	for k, w := range source {
		loci += bits.OnesCount64(w&^target[k] | targetCalled[k]&^w)
	}
	return loci
}
