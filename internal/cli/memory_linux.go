package cli

import (
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/unix"
)

// addressSpaceLeft returns what ulimit -v allows, as on many login nodes, less the gigabyte or so that Go has reserved.
func addressSpaceLeft() uint64 {
	var limit unix.Rlimit
	if err := unix.Getrlimit(unix.RLIMIT_AS, &limit); err != nil {
		return math.MaxUint64
	}
	// Without the file, no pages count as taken.
	var pages uint64
	sizes, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(sizes), &pages)
	return limit.Cur - min(limit.Cur, pages*uint64(os.Getpagesize()))
}
