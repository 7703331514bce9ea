//go:build !purego

package planes

// Every arm64 processor has NEON.
func vectorKernels() []kernel { return []kernel{{"neon", compareNEON}} }

//go:noescape
func compareNEON(j *job)
