package graphio

import (
	"math"
	"unsafe"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/numeral"
)

type rawEdge = arbor.Edge[int32, int64]

// edgeStore collects edges whose weights are whole numbers until the first
// fraction turns them all, in place, into the bits of floats.
type edgeStore struct {
	edges   []rawEdge
	isFloat bool
	attributes
}

func (s *edgeStore) reset() {
	s.edges, s.isFloat, s.cells, s.starts = s.edges[:0], false, s.cells[:0], s.starts[:0]
}

func (s *edgeStore) add(source, target int32, weight numeral.Number) {
	if weight.Kind == numeral.Fraction {
		s.toFloat()
	}
	if s.isFloat {
		weight = numeral.Float(weight.Float())
	}
	s.edges = append(s.edges, rawEdge{Source: source, Target: target, Weight: weight.Bits})
}

func (s *edgeStore) toFloat() {
	if s.isFloat {
		return
	}
	s.isFloat = true
	for i := range s.edges {
		s.edges[i].Weight = int64(math.Float64bits(float64(s.edges[i].Weight)))
	}
}

// addAll appends other's edges, which it may change.
func (s *edgeStore) addAll(other *edgeStore) {
	if s.isFloat || other.isFloat {
		s.toFloat()
		other.toFloat()
	}
	s.edges = append(bulk.Grow(s.edges, len(other.edges)), other.edges...)
	s.attributes.addAll(&other.attributes)
}

// mirror adds the reverse of every edge, with the opposite weight if negate is set.
func (s *edgeStore) mirror(negate bool) {
	count := len(s.edges)
	s.edges = bulk.Grow(s.edges, count)
	for i := range count {
		e := s.edges[i]
		weight := numeral.Number{Bits: e.Weight}
		if s.isFloat {
			weight.Kind = numeral.Fraction
		}
		if negate {
			weight = weight.Negated()
		}
		s.add(e.Target, e.Source, weight)
		s.repeatEdge(i)
	}
}

func (s *edgeStore) graph(n names) *Graph {
	g := &Graph{names: n, data: s.edges, attributes: s.attributes}
	if s.isFloat {
		g.data = unsafe.Slice((*arbor.Edge[int32, float64])(unsafe.Pointer(unsafe.SliceData(s.edges))), len(s.edges))
	}
	return g
}
