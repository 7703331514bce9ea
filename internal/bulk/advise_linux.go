package bulk

import "syscall"

// adviseHugePages rounds outward, or each end of an array would take hundreds
// of small faults. The Go heap is mapped in whole huge pages.
func adviseHugePages(address uintptr, size int) {
	start := address &^ (hugePageSize - 1)
	end := (address + uintptr(size) + hugePageSize - 1) &^ (hugePageSize - 1)
	// Only advice: the memory works the same if it is refused.
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}
