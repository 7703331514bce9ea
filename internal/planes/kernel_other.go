//go:build purego || !(amd64 || arm64)

package planes

func vectorKernels() []kernel { return nil }
