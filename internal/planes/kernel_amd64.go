//go:build !purego

package planes

import "golang.org/x/sys/cpu"

func vectorKernels() (kernels []kernel) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512VPOPCNTDQ {
		kernels = append(kernels, kernel{"avx512", compareAVX512, siftAVX2, deriveAVX2})
	}
	if cpu.X86.HasAVX2 {
		kernels = append(kernels, kernel{"avx2", compareAVX2, siftAVX2, deriveAVX2})
	}
	return kernels
}

//go:noescape
func compareAVX512(j *job)

//go:noescape
func compareAVX2(j *job)

//go:noescape
func siftAVX2(j *sifting)

//go:noescape
func deriveAVX2(d *derivation)
