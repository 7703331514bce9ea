// Package dynamic joins a changing graph to the method that keeps its forest
// optimal, and gives that method the narrowest cost type that is exact.
package dynamic

import (
	"context"

	"github.com/arbor/arbor/internal/atree"
	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
	"github.com/arbor/arbor/internal/hierarchy"
	"github.com/arbor/arbor/internal/repair"
)

type method interface {
	// Solve starts from nothing. With keep, the forest is known to be optimal and stays.
	Solve(p graph.Problem, keep bool) error
	// Update follows the edits in the set's log, or reports that it needs a Solve.
	Update() bool
}

// Solver holds a graph and its optimal forest. Edit the Set, then call Update.
type Solver struct {
	Set    *edgeset.Set
	Forest edgeset.Forest
	// Solves counts the times that the method has started from nothing.
	Solves int

	problem  graph.Problem
	useATree bool
	method   method
	// The method's costs are in units of 2^exponent, and allow a static solve of so many bits.
	exponent, bits int
	// anyWeights says that the costs are a group's, which have no width and no proof.
	anyWeights bool
}

// New solves the graph in set. Only this heeds the problem's context.
func New(p *graph.Problem, set *edgeset.Set, useATree bool) (*Solver, error) {
	s := &Solver{Set: set, problem: *p, useATree: useATree}
	s.chooseMethod()
	return s, s.start()
}

func (s *Solver) start() error {
	s.Forest.Resize(s.Set.Len())
	err := s.method.Solve(s.problem, false)
	s.problem.Context = context.Background()
	s.Forest.Forget()
	return err
}

// need returns the bits of a static solve in units of 2^exponent.
func (s *Solver) need(exponent int) int {
	weights := s.Set.Weights
	if weights.Float {
		weights.LowestBit = exponent
	}
	return weights.Bits(s.Set.Len() + 1)
}

// chooseMethod leaves room for larger and finer weights, and more vertices, than there are now.
func (s *Solver) chooseMethod() {
	const leastSpare, unboundedSpare = 4, 128
	weights := s.Set.Weights
	need := s.need(weights.Exponent())
	switch {
	case need+leastSpare+repair.Headroom <= 64:
		install(s, exact.Narrow, need, 64-repair.Headroom)
	case need+leastSpare+repair.Headroom <= 128:
		install(s, exact.Wide, need, 128-repair.Headroom)
	default:
		install(s, exact.Unbounded, need, need+unboundedSpare)
	}
}

func install[C any](s *Solver, ar exact.Arith[C], need, available int) {
	weights := s.Set.Weights
	if weights.Float {
		weights.LowestBit = weights.Exponent() - (available-need)/2
	}
	scale := exact.NewScale(ar, weights)
	s.exponent, s.bits = scale.Exponent, available
	if s.useATree {
		s.method = atree.New(s.Set, &s.Forest, scale, s.problem.Branching)
	} else {
		s.method = repair.New(s.Set, &s.Forest, scale, available, s.problem.Branching)
	}
}

func (s *Solver) fits() bool {
	weights := s.Set.Weights
	return s.anyWeights || (!weights.Float || weights.LowestBit >= s.exponent) && s.need(s.exponent) <= s.bits
}

// Update makes the forest optimal again. Its journal then says what changed.
// Accept or Undo must follow.
func (s *Solver) Update() {
	s.Forest.Resize(s.Set.Len())
	if s.fits() && s.method.Update() {
		return
	}
	s.Set.RevealAll()
	s.restart(false)
}

func (s *Solver) restart(keep bool) {
	if !s.anyWeights && (!s.fits() || s.bits > 128 || keep) {
		s.Set.Reweigh()
		s.chooseMethod()
	}
	s.Solves++
	// Only its context could make a solve fail.
	_ = s.method.Solve(s.problem, keep)
}

// Accept ends a series of edits.
func (s *Solver) Accept() {
	s.Forest.Forget()
	s.Set.Accept()
}

// Undo takes back a series of edits after its Update.
func (s *Solver) Undo() {
	s.Forest.Undo()
	s.Set.Undo()
	s.Forest.Resize(s.Set.Len())
	s.restart(true)
}

// Duals solves afresh for a proof. Any optimal duals prove any optimal forest,
// and these owe nothing to the repairs.
func (s *Solver) Duals() hierarchy.Duals {
	switch bits := s.need(s.Set.Weights.Exponent()); {
	case s.anyWeights:
		return hierarchy.Duals{}
	case bits <= 64:
		return duals(s, exact.Narrow)
	case bits <= 128:
		return duals(s, exact.Wide)
	}
	return duals(s, exact.Unbounded)
}

func duals[C any](s *Solver, ar exact.Arith[C]) hierarchy.Duals {
	scale := exact.NewScale(ar, s.Set.Weights)
	h, _ := repair.Contract(s.problem, s.Set, scale)
	return h.Duals(scale)
}

// Check returns an error if the method has an invariant to check, and it does not hold.
func (s *Solver) Check() error {
	if checker, ok := s.method.(interface{ Check() error }); ok {
		return checker.Check()
	}
	return nil
}
