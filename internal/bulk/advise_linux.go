package bulk

import "syscall"

// populateWrite is MADV_POPULATE_WRITE, which Linux has had since 5.14.
const populateWrite = 23

// pages rounds outward, or each end of an array would take hundreds of small
// faults. The Go heap is mapped in whole huge pages.
func pages(address uintptr, size int) (start, end uintptr) {
	return address &^ (hugePageSize - 1), (address + uintptr(size) + hugePageSize - 1) &^ (hugePageSize - 1)
}

// Both calls are only advice: the memory works the same if they are refused.

func adviseHugePages(address uintptr, size int) {
	start, end := pages(address, size)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}

// prefault goes backward, to meet a writer that goes forward.
func prefault(address uintptr, size int) {
	for start, end := pages(address, size); end > start; end -= hugePageSize {
		if _, _, err := syscall.Syscall(syscall.SYS_MADVISE, end-hugePageSize, hugePageSize, populateWrite); err != 0 {
			return
		}
	}
}
