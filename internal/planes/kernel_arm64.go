//go:build !purego

package planes

// Every arm64 processor has NEON.
func vectorKernels() []kernel { return []kernel{{"neon", compareNEON, siftGo}} }

//go:noescape
func compareNEON(j *job)
