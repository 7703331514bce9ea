package bulk

import "syscall"

func adviseHugePages(memory []byte) {
	// Only advice: the memory works the same if it is refused.
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE)
}
