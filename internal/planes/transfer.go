package planes

import (
	"bufio"
	"encoding/gob"
	"io"
	"unsafe"

	"github.com/arbor/arbor/internal/bulk"
)

// shape precedes a set's large arrays, which are copied as they lie in memory.
type shape struct {
	Planes             []uint8
	Starts, Called     []int32
	Span, Loci, Stride int
	Missing            Missing
	// Terms is zero without a pedigree.
	Terms int
}

func asBytes[T any](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(s[0])))
}

func (s *Set) arrays() [][]byte {
	if p := s.kin.Load(); p != nil {
		return [][]byte{asBytes(s.data), asBytes(p.members), asBytes(p.terms), asBytes(p.position)}
	}
	return [][]byte{asBytes(s.data)}
}

// Write writes what another process of the same binary needs to compare the rows.
func (s *Set) Write(out io.Writer) error {
	head := shape{Planes: s.planes, Starts: s.starts, Called: s.Called, Span: s.span, Loci: s.Loci, Stride: s.stride, Missing: s.missing}
	if p := s.kin.Load(); p != nil {
		head.Terms = len(p.terms)
	}
	err := gob.NewEncoder(out).Encode(head)
	for _, array := range s.arrays() {
		if err == nil {
			_, err = out.Write(array)
		}
	}
	return err
}

// Read returns the set that Write wrote, whose rows cannot be changed. It trusts its input.
func Read(in *bufio.Reader) (*Set, error) {
	var head shape
	err := gob.NewDecoder(in).Decode(&head)
	if err != nil {
		return nil, err
	}
	rows := len(head.Called)
	s := &Set{layout: layout{head.Planes, head.Span}, Loci: head.Loci, Called: head.Called, missing: head.Missing, starts: head.Starts, stride: head.Stride}
	if s.data = bulk.Make[uint64](rows * s.stride); head.Terms > 0 {
		s.kin.Store(&pedigree{make([]member, rows), bulk.Make[term](head.Terms), make([]int32, rows)})
	}
	for _, array := range s.arrays() {
		if err == nil {
			_, err = io.ReadFull(in, array)
		}
	}
	return s, err
}
