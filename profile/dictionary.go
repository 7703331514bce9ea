package profile

// dictionary gives the alleles of one locus their codes.
type dictionary struct {
	// slots is an open-addressed table of numbers. Most tables are little else,
	// and a Go map would take most of the time that reading one does.
	slots   []slot
	numbers int
	labels  map[string]uint32
}

type slot struct{ number, code uint32 }

// find returns the slot of a number, or an empty one.
func (d *dictionary) find(number uint32) *slot {
	mask := uint32(len(d.slots) - 1)
	// Small numbers keep their order, and so their cache lines.
	for i := number + (number>>12)*0x9e3779b1; ; i++ {
		if s := &d.slots[i&mask]; s.number == number || s.number == 0 {
			return s
		}
	}
}

func (d *dictionary) insert(number, code uint32) {
	if d.numbers++; 2*d.numbers > len(d.slots) {
		old := d.slots
		d.slots = make([]slot, 2*len(old))
		for _, s := range old {
			if s.number != 0 {
				*d.find(s.number) = s
			}
		}
	}
	*d.find(number) = slot{number, code}
}
