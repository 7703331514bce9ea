package arbor

import (
	"fmt"
	"unsafe"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// The largest graph. Together they keep every index within 32 bits.
const (
	maxVertices = 500_000_000
	maxEdges    = 1_500_000_000
)

// Number is the set of weight types.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~float32 | ~float64
}

// Integer is the set of types that can number vertices.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// An Edge leads from Source to Target. On large graphs, int32 vertices save
// memory and time.
//
// A float weight of +Inf (with [Maximize], -Inf) means that the edge is absent.
// The other infinity and NaN are errors.
type Edge[V comparable, W any] struct {
	Source, Target V
	Weight         W
}

// A Matrix is a graph of N vertices in which Cells[u*N+v] is the weight of the
// edge from u to v. The diagonal is ignored, and infinities count as in an [Edge].
type Matrix[C any] struct {
	N     int
	Cells []C
	// Absent, unless nil, points to a value that marks a cell as no edge.
	Absent *C
}

// internalEdges views edges as the internal type of the same layout.
func internalEdges[V Integer, W Number](edges []Edge[V, W]) []graph.Edge[V, W] {
	return unsafe.Slice((*graph.Edge[V, W])(unsafe.SliceData(edges)), len(edges))
}

func checkSize(vertices, edges int) error {
	switch {
	case vertices < 0:
		return fmt.Errorf("%w: %d vertices", ErrInvalid, vertices)
	case vertices > maxVertices:
		return fmt.Errorf("%w: %d vertices, and the limit is %d", ErrTooLarge, vertices, maxVertices)
	case edges > maxEdges:
		return fmt.Errorf("%w: %d edges, and the limit is %d", ErrTooLarge, edges, maxEdges)
	}
	return nil
}

// checkMatrix checks m's shape, and that W holds every value of its cells.
func checkMatrix[W, C Number](m Matrix[C]) error {
	if err := checkSize(m.N, 0); err != nil {
		return err
	}
	if int64(len(m.Cells)) != int64(m.N)*int64(m.N) {
		return fmt.Errorf("%w: a matrix of %d vertices has %d cells", ErrInvalid, m.N, len(m.Cells))
	}
	if !holds[W, C]() {
		return fmt.Errorf("%w: weights of type %T cannot hold cells of type %T", ErrInvalid, W(0), C(0))
	}
	return nil
}

func holds[W, C Number]() bool {
	w, c := unsafe.Sizeof(W(0)), unsafe.Sizeof(C(0))
	var zeroW W
	var zeroC C
	signedW, signedC := zeroW-1 < 0, zeroC-1 < 0
	if exact.IsFloat[C]() && !exact.IsFloat[W]() || signedC && !signedW {
		return false
	}
	return w > c || w == c && signedW == signedC && exact.IsFloat[W]() == exact.IsFloat[C]()
}
