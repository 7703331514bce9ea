package graphio

import (
	"math/bits"
	"slices"

	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/numeral"
)

// names maps vertices to their names and back. The first vertices have numbers
// for names, which take no memory where they are consecutive.
type names struct {
	numeric int
	// numbers holds those names in rising order. If it is nil they count up from first.
	numbers []int32
	first   int
	text    []string
	index   map[string]int32
}

func (n *names) len() int { return n.numeric + len(n.text) }

func (n *names) append(dst []byte, v int) []byte {
	switch {
	case v >= n.numeric:
		return append(dst, n.text[v-n.numeric]...)
	case n.numbers != nil:
		return digits.Append(dst, int64(n.numbers[v]))
	}
	return digits.Append(dst, int64(n.first+v))
}

func (n *names) find(name string) (int, bool) {
	if i, ok := n.index[name]; ok {
		return n.numeric + int(i), true
	}
	number, ok := numeral.Plain([]byte(name), 9)
	switch {
	case !ok:
		return 0, false
	case n.numbers != nil:
		return slices.BinarySearch(n.numbers, number)
	}
	v := int(number) - n.first
	return v, v >= 0 && v < n.numeric
}

// intern returns the position of name among the textual names, and whether it is new.
func (n *names) intern(name []byte) (int32, bool) {
	if i, ok := n.index[string(name)]; ok {
		return i, false
	}
	if n.index == nil {
		n.index = map[string]int32{}
	}
	i := int32(len(n.text))
	n.text = append(n.text, string(name))
	n.index[n.text[i]] = i
	return i, true
}

// numberSet is the set of the numeric names that an edge list uses.
type numberSet []uint64

func (s *numberSet) add(number int32) {
	word := int(number >> 6)
	if word >= len(*s) {
		s.grow(word + 1)
	}
	(*s)[word] |= 1 << (number & 63)
}

func (s *numberSet) grow(words int) {
	*s = append(*s, make([]uint64, max(0, words-len(*s)))...)
}

func (s *numberSet) join(other numberSet) {
	s.grow(len(other))
	for i, word := range other {
		(*s)[i] |= word
	}
}

// name makes the members the numeric names of n. It returns, for each word, how
// many members precede it, or nil if every member is its own vertex.
func (s numberSet) name(n *names) (before []int32) {
	before = make([]int32, len(s))
	for i, word := range s {
		before[i] = int32(n.numeric)
		n.numeric += bits.OnesCount64(word)
	}
	if n.numeric == 0 || (len(s)-1)*64+bits.Len64(s[len(s)-1]) == n.numeric {
		return nil
	}
	n.numbers = make([]int32, 0, n.numeric)
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			n.numbers = append(n.numbers, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return before
}

// rank returns how many members are less than number.
func (s numberSet) rank(number int32, before []int32) int32 {
	return before[number>>6] + int32(bits.OnesCount64(s[number>>6]&(1<<(number&63)-1)))
}
