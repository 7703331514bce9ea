package sampledb

import (
	"encoding/binary"
	"math"
)

// writer builds a record of varints and strings.
type writer []byte

func (w *writer) uint(x int)    { *w = binary.AppendUvarint(*w, uint64(x)) }
func (w *writer) int(x int64)   { *w = binary.AppendVarint(*w, x) }
func (w *writer) text(s string) { w.uint(len(s)); *w = append(*w, s...) }

// reader takes a record apart. After a fault it yields zeros.
type reader struct {
	data   []byte
	failed bool
}

func (r *reader) fail() { r.data, r.failed = nil, true }

func (r *reader) uint() uint64 {
	if len(r.data) > 0 && r.data[0] < 0x80 {
		x := r.data[0]
		r.data = r.data[1:]
		return uint64(x)
	}
	x, size := binary.Uvarint(r.data)
	if size <= 0 {
		r.fail()
		return 0
	}
	r.data = r.data[size:]
	return x
}

func (r *reader) int() int64 {
	x := r.uint()
	return int64(x>>1) ^ -int64(x&1)
}

// below reads a number that must be less than limit.
func (r *reader) below(limit int) int {
	x := r.uint()
	if x >= uint64(limit) {
		r.fail()
		return 0
	}
	return int(x)
}

func (r *reader) small() int32 { return int32(r.below(math.MaxInt32)) }

// count reads the number of things that follow, each of at least a byte.
func (r *reader) count() int {
	n := r.below(math.MaxInt32)
	if n > len(r.data) {
		r.fail()
		return 0
	}
	return n
}

func (r *reader) text() string {
	n := r.count()
	s := string(r.data[:n])
	r.data = r.data[n:]
	return s
}

// end reports whether the record was whole, with nothing left over.
func (r *reader) end() error {
	if r.failed || len(r.data) > 0 {
		return errMalformed
	}
	return nil
}
