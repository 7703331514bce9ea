// Package arbor finds optimal arborescences: directed spanning trees, and
// forests of them, of least or greatest weight.
//
//	tree, err := arbor.Solve(4, edges, arbor.Root(3))
//
// [Solve] takes a list of edges and [SolveMatrix] a dense matrix. Vertices are
// numbered from zero; package graphio reads files of named vertices.
//
// # What is optimal
//
// Without options the result is the spanning forest with the fewest roots and,
// among those, the least weight. It is a single tree whenever one exists.
// [Root], [Maximize], [Branching], [Reverse] and [OnUnreachable] change the
// question, and combine.
//
// Loops are ignored, parallel edges are distinct, and zero and negative weights
// are ordinary. Where several forests are optimal, the one returned depends on
// the input and the [Algorithm] alone: never on the run, the machine or the
// number of threads.
//
// # Exactness
//
// Nothing is rounded while solving. Integers are exact over the whole of int64,
// and a float counts as the binary fraction that it is, so a weight of 1e17
// does not hide the difference between 0.1 and 0.2. Only the reported total of
// float weights is rounded, once.
//
// # Variants
//
// [Best] yields the forests in order. [SingleChild] and a [MatrixSolver] serve dependency parsers.
// [SolveGroup] takes weights such as tuples and fractions, and [Bottleneck] and [SolveOrder] need
// only an order. [Numbered] takes vertices with names of any type.
//
// # Changing graphs
//
// A [Dynamic] keeps its forest optimal while edges and vertices come and go,
// usually at a tiny part of the cost of solving again.
//
// # Proof
//
// The optimal [Forest] of a sum has a [Certificate], which [Verify] checks against the graph
// in near-linear time with code that shares nothing with the solvers.
package arbor
