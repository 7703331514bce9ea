package arbor

import (
	"errors"
	"fmt"

	"github.com/arbor/arbor/internal/check"
	"github.com/arbor/arbor/internal/graph"
)

// Verify checks that c holds a forest of the graph, and proves it optimal for
// c.Mode. A caller who doubts the certificate's origin should also see that
// c.Mode is the question asked. Verify computes exactly, with no tolerance, in
// O(m log n) time. Of the options it uses only [WithContext].
//
// It returns nil if the proof holds, and a [*ProofError] if not. A graph that
// [Solve] would refuse gives the same error here.
func Verify[V Integer, W Number](n int, edges []Edge[V, W], c *Certificate[W], options ...Option) error {
	if err := checkSize(n, len(edges)); err != nil {
		return err
	}
	return describeEdge(verify(n, c, options, func(visit func(int, check.Edge[W]) bool) {
		for i, e := range edges {
			if !visit(i, check.Edge[W]{Source: clampVertex(e.Source), Target: clampVertex(e.Target), Weight: e.Weight}) {
				return
			}
		}
	}), n, edges)
}

// VerifyMatrix is [Verify] for a matrix.
func VerifyMatrix[W, C Number](m Matrix[C], c *Certificate[W], options ...Option) error {
	if err := checkMatrix[W](m); err != nil {
		return err
	}
	return describeCell(verify(m.N, c, options, func(visit func(int, check.Edge[W]) bool) {
		for u := range m.N {
			for v, w := range m.Cells[u*m.N : (u+1)*m.N] {
				absent := u == v || m.Absent != nil && w == *m.Absent
				if !absent && !visit(u*m.N+v, check.Edge[W]{Source: u, Target: v, Weight: W(w)}) {
					return
				}
			}
		}
	}), m)
}

// clampVertex keeps a number that is no vertex from becoming one in a narrower int.
func clampVertex[V Integer](v V) int { return int(min(uint64(v), maxVertices)) }

func verify[W Number](n int, c *Certificate[W], options []Option, edges check.Edges[W]) error {
	config, err := configure(n, options)
	if err != nil {
		return err
	}
	if c == nil {
		return fmt.Errorf("%w: nil certificate", ErrInvalid)
	}
	err = check.Optimal(config.ctx, n, edges, newClaim(c))
	if fault, ok := errors.AsType[*check.FaultError](err); ok {
		return &ProofError{fault.Source, fault.Target, fault.Reason}
	}
	if index, ok := errors.AsType[check.BadEdgeError](err); ok {
		return graph.BadEdgeError(index)
	}
	return err
}

func newClaim[W Number](c *Certificate[W]) *check.Claim[W] {
	claim := &check.Claim[W]{
		GivenRoots: c.Mode.Roots,
		Maximize:   c.Mode.Maximize,
		Branching:  c.Mode.Branching,
		Reverse:    c.Mode.Reverse,
		FreeRoots:  c.Mode.allowsFreeRoots(),
		MayDrop:    !c.Mode.allowsFreeRoots() && c.Mode.Unreachable == Drop,
		Weight:     c.Weight,
		Roots:      c.Roots,
		Edges:      make([]check.Edge[W], len(c.Edges)),
		Order:      c.Order,
		Sets:       make([]check.Set, len(c.Sets)),
		Exponent:   c.Exponent,
	}
	for i, e := range c.Edges {
		claim.Edges[i] = check.Edge[W](e)
	}
	for i, set := range c.Sets {
		claim.Sets[i] = check.Set{Start: set.Start, End: set.End, Price: set.Price}
	}
	for _, set := range c.Closed {
		claim.Closed = append(claim.Closed, check.Set{Start: set.Start, End: set.End})
	}
	return claim
}
