//go:build !purego

package planes

// Every arm64 processor has NEON.
func vectorKernels() []kernel { return []kernel{{"neon", compareNEON, siftGo, deriveNEON}} }

//go:noescape
func compareNEON(j *job)

//go:noescape
func deriveNEON(d *derivation)
