package arbor

import (
	"context"
	"fmt"
	"slices"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// An Option changes the question, or the way to the answer. A nil Option does nothing.
type Option func(*config)

// Root makes the given vertices roots, from which every other vertex must hang.
// Repeated uses add up.
func Root(vertices ...int) Option {
	return func(c *config) { c.Roots = append(c.Roots, vertices...) }
}

// Maximize asks for the greatest weight instead of the least.
func Maximize() Option { return func(c *config) { c.Maximize = true } }

// Branching allows any number of roots, besides any given by [Root]. Only edges
// that improve the weight are taken, so the least branching of a graph with
// positive weights is empty.
func Branching() Option { return func(c *config) { c.Branching = true } }

// Reverse makes edges point toward the root: a vertex's parent is the target of its edge.
func Reverse() Option { return func(c *config) { c.Reverse = true } }

// SingleChild gives the one [Root] exactly one child, as in a dependency parse. If no tree has that, the error
// is [ErrNoSingleChild]. It cannot be combined with [Branching] or [AddRoots].
func SingleChild() Option { return func(c *config) { c.singleChild = true } }

// Bottleneck asks for the forest with the best worst edge, then the best second worst, and so on, instead of the
// best sum. Of two edges with equal weights, the earlier in the input counts as better. The forest's Weight is still
// its sum. It cannot be combined with [Branching] or [SingleChild].
func Bottleneck() Option { return func(c *config) { c.bottleneck = true } }

// Unreachable says what becomes of vertices that the given roots do not reach.
type Unreachable int

const (
	// Fail returns an [UnreachableError]. It is the default.
	Fail Unreachable = iota
	// Drop spans only what the roots reach.
	Drop
	// AddRoots adds the fewest further roots. Any vertex may then hang from
	// those, if that gives a better weight.
	AddRoots
)

// OnUnreachable sets the policy for unreachable vertices. It has no effect
// without [Root], or with [Branching].
func OnUnreachable(policy Unreachable) Option { return func(c *config) { c.Unreachable = policy } }

// An Algorithm is a way to the optimum. All give the same weight.
type Algorithm int

const (
	// Auto is the tuned solver and the default: O(m log n) time for m edges,
	// and O(n²) for a matrix.
	Auto Algorithm = iota
	// Edmonds is the original algorithm, in O(nm) time. Like the three below it
	// follows Espada et al. (2023), is there to be studied and compared, and
	// turns a matrix into edges first.
	Edmonds
	// TarjanBinary is Tarjan's algorithm with Camerini's expansion, on binary heaps.
	TarjanBinary
	// TarjanBinomial is the same on binomial heaps.
	TarjanBinomial
	// TarjanPairing is the same on pairing heaps.
	TarjanPairing
)

// WithAlgorithm chooses the algorithm.
func WithAlgorithm(algorithm Algorithm) Option { return func(c *config) { c.algorithm = algorithm } }

// WithThreads limits the goroutines that work at once. The default, zero, uses
// all cores. It never changes a result.
func WithThreads(threads int) Option { return func(c *config) { c.threads = threads } }

// WithContext makes the work stop soon after ctx ends, with the context's error.
func WithContext(ctx context.Context) Option { return func(c *config) { c.ctx = ctx } }

// A Mode is the question that a forest answers, as set by the options of the same names.
type Mode struct {
	// Roots lists the given roots, in rising order.
	Roots                        []int
	Unreachable                  Unreachable
	Maximize, Branching, Reverse bool
}

type config struct {
	Mode
	singleChild, bottleneck bool

	algorithm Algorithm
	repair    Repair
	threads   int
	ctx       context.Context
}

func gather(options []Option) *config {
	c := &config{}
	for _, option := range options {
		if option != nil {
			option(c)
		}
	}
	return c
}

// isVariant reports whether the question is one that the tuned solvers and the certificate do not cover.
func (c *config) isVariant() bool { return c.singleChild || c.bottleneck }

func (c *config) checkRoots(vertices int) error {
	for _, root := range c.Roots {
		if root < 0 || root >= vertices {
			return fmt.Errorf("%w: root %d is not one of the %d vertices", ErrInvalid, root, vertices)
		}
	}
	return nil
}

func configure(vertices int, options []Option) (*config, error) {
	c := gather(options)
	if c.ctx == nil {
		c.ctx = context.Background()
	}
	slices.Sort(c.Roots)
	c.Roots = slices.Compact(c.Roots)
	if err := c.checkRoots(vertices); err != nil {
		return nil, err
	}
	if c.singleChild && (len(c.Roots) != 1 || c.allowsFreeRoots()) {
		return nil, fmt.Errorf("%w: SingleChild needs exactly one Root, and allows no others", ErrInvalid)
	}
	if c.algorithm < Auto || c.algorithm > TarjanPairing {
		return nil, fmt.Errorf("%w: unknown algorithm %d", ErrInvalid, c.algorithm)
	}
	if c.Unreachable < Fail || c.Unreachable > AddRoots {
		return nil, fmt.Errorf("%w: unknown policy %d for unreachable vertices", ErrInvalid, c.Unreachable)
	}
	return c, c.ctx.Err()
}

// allowsFreeRoots reports whether vertices other than the given roots may be roots.
func (m Mode) allowsFreeRoots() bool {
	return len(m.Roots) == 0 || m.Branching || m.Unreachable == AddRoots
}

func (m Mode) sense() exact.Sense {
	if m.Maximize {
		return exact.Maximize
	}
	return exact.Minimize
}

func (c *config) problem(vertices int) *graph.Problem {
	return &graph.Problem{
		Context:   c.ctx,
		Threads:   c.threads,
		Vertices:  vertices,
		Sense:     c.sense(),
		Reverse:   c.Reverse,
		Branching: c.Branching,
		Roots:     c.Roots,
	}
}
