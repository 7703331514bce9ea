package planes

import (
	"math/bits"
	"os"
	"unsafe"
)

type kernel struct {
	name    string
	compare func(*job)
	sift    func(*sifting)
	derive  func(*derivation)
}

// kernels lists those that this processor can run, the fastest first.
var kernels = append(vectorKernels(), kernel{"go", compareGo, siftGo, deriveGo})

// active is the fastest kernel, unless ARBOR_KERNEL names another of them.
var active = func() kernel {
	for _, k := range kernels {
		if k.name == os.Getenv("ARBOR_KERNEL") {
			return k
		}
	}
	return kernels[0]
}()

// The distances in counts from one row to the next, and from differ to both, in bytes.
const (
	rowBytes  = 4 * MaxLanes
	bothBytes = tile * rowBytes
)

func asLanes(first *int32) *[MaxLanes]int32 { return (*[MaxLanes]int32)(unsafe.Pointer(first)) }

func compareGo(j *job) {
	l := layout{planes: unsafe.Slice(j.planes, j.words), span: j.span}
	stride := len(l.planes)
	for _, count := range l.planes {
		stride += int(count)
	}
	held := unsafe.Slice((*[group]uint64)(unsafe.Pointer(j.held)), stride)
	for i, start := range j.rows {
		row := unsafe.Slice(start, stride)
		differ := (*[group]int32)(unsafe.Add(unsafe.Pointer(j.differ), i*rowBytes))
		both := (*[group]int32)(unsafe.Add(unsafe.Pointer(differ), bothBytes))
		*differ, *both = [group]int32{}, [group]int32{}
		at := 0
		for _, count := range l.planes {
			end := at + int(count)
			for lane := 0; lane < group; lane += 4 {
				x := differences(row[at:end], held[at:end], lane)
				for k := range x {
					called := row[end] & held[end][(lane+k)%group]
					differ[(lane+k)%group] += int32(bits.OnesCount64(l.fold(x[k]) & called))
					both[(lane+k)%group] += int32(bits.OnesCount64(called))
				}
			}
			at = end + 1
		}
	}
}

// differences marks where four neighbouring lanes differ from a row in any of its planes.
func differences(row []uint64, held [][group]uint64, lane int) [4]uint64 {
	var x0, x1, x2, x3 uint64
	lane &= group - 4
	for i, plane := range row[:len(held)] {
		h := &held[i]
		x0, x1, x2, x3 = x0|(plane^h[lane]), x1|(plane^h[lane+1]), x2|(plane^h[lane+2]), x3|(plane^h[lane+3])
	}
	return [4]uint64{x0, x1, x2, x3}
}
