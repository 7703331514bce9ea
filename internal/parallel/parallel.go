// Package parallel spreads work over goroutines in ways that cannot change its result.
package parallel

import (
	"runtime"
	"sync"
)

// Workers returns how many goroutines to use for size items when each should
// get at least grain of them. threads of zero or less means all cores.
func Workers(threads, size, grain int) int {
	if cores := runtime.GOMAXPROCS(0); threads <= 0 || threads > 4*cores {
		threads = cores
	}
	return max(1, min(threads, size/grain))
}

// Ranges cuts [0, size) into one range for each worker, in order, and calls
// work on all of them at once. It returns the error of the first that failed.
func Ranges(workers, size int, work func(worker, start, end int) error) error {
	if workers <= 1 {
		return work(0, 0, size)
	}
	errs := make([]error, workers)
	bound := func(worker int) int { return int(int64(size) * int64(worker) / int64(workers)) }
	var group sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { errs[worker] = work(worker, bound(worker), bound(worker+1)) })
	}
	errs[0] = work(0, 0, bound(1))
	group.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
