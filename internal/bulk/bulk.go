// Package bulk allocates the large arrays whose page faults and TLB misses
// would otherwise cost as much as the work done on them.
package bulk

import (
	"sync/atomic"
	"unsafe"
)

const (
	hugePageSize = 2 << 20
	// large is the size from which one huge page is cheaper than its small faults.
	large = 256 << 10
)

var hugePages atomic.Bool

// UseHugePages makes later allocations ask the system for huge pages. The advice
// stays on the Go heap after an array is freed, so a program opts in: the
// library does not decide it for its host.
func UseHugePages() { hugePages.Store(true) }

// Make is make([]T, n).
func Make[T any](n int) []T {
	s := make([]T, n)
	var element T
	if size := n * int(unsafe.Sizeof(element)); size >= large && hugePages.Load() {
		adviseHugePages(uintptr(unsafe.Pointer(&s[0])), size)
	}
	return s
}

// Grow returns s with room for n more elements, at least doubling when it must move.
func Grow[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(Make[T](max(len(s)+n, 2*cap(s)))[:0], s...)
}

// Filled returns n copies of value.
func Filled[T any](n int, value T) []T {
	s := Make[T](n)
	for i := range s {
		s[i] = value
	}
	return s
}
