// Package bulk allocates the large arrays whose page faults and TLB misses
// would otherwise cost as much as the work done on them.
package bulk

import (
	"runtime"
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

// PrepareHeap puts the next few megabytes of small objects on huge pages too.
func PrepareHeap() {
	const size = 32 << 20
	runtime.KeepAlive(Reserve[byte](size))
	runtime.GC()
}

func extent[T any](s []T) (address uintptr, size int) {
	var element T
	return uintptr(unsafe.Pointer(unsafe.SliceData(s))), cap(s) * int(unsafe.Sizeof(element))
}

// Reserve is make([]T, 0, n), for room that may never be used and costs nothing until it is.
func Reserve[T any](n int) []T {
	s := make([]T, 0, n)
	if address, size := extent(s); size >= large && hugePages.Load() {
		adviseHugePages(address, size)
	}
	return s
}

// Make is make([]T, n), for an array that will be used in full. Another core
// takes page faults for it meanwhile.
func Make[T any](n int) []T {
	s := Reserve[T](n)[:n]
	if address, size := extent(s); size > hugePageSize && hugePages.Load() && runtime.GOMAXPROCS(0) > 1 {
		go prefault(address, size)
	}
	return s
}

// Grow returns s with room for n more elements, at least doubling when it must move.
func Grow[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(Reserve[T](max(len(s)+n, 2*cap(s))), s...)
}

// Filled returns n copies of value.
func Filled[T any](n int, value T) []T {
	s := Make[T](n)
	for i := range s {
		s[i] = value
	}
	return s
}
