package arbor

import (
	"fmt"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/arbor/arbor/internal/dynamic"
	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/graph"
)

// A Dynamic is a graph whose optimal forest is kept up to date while it is
// edited. Vertices that no given root reaches become roots, as with [AddRoots].
// An edit that returns an error has changed nothing. Equal edits give equal
// forests, though among ties not always the one that [Solve] would choose.
//
// It is not safe for concurrent use.
type Dynamic[W any] struct {
	solver *dynamic.Solver
	mode   Mode
	// owner tells this graph's edge handles from another's.
	owner   uint32
	weights weighing[W]
	weight  W
	// open is the batch in progress, if any.
	open *Batch[W]
}

// An EdgeID is the handle of an edge in one [Dynamic]. It survives new weights,
// and goes stale when the edge, or one of its ends, is removed.
type EdgeID struct {
	// parent and child are the edge's ends as the solvers orient them.
	parent, child int32
	serial, owner uint32
}

// InputIndex returns the edge's position in the list given to [NewDynamic], or -1 if it came otherwise.
func (id EdgeID) InputIndex() int {
	if id.serial >= edgeset.CellSerial || id.owner == 0 {
		return -1
	}
	return int(id.serial)
}

// A DynamicEdge is an edge, directed as it was given, with its handle.
type DynamicEdge[W any] struct {
	Edge[int, W]
	ID EdgeID
}

// A Repair is a way to keep a [Dynamic] optimal. Both give the same weight.
type Repair int

const (
	// LocalRepair is the default. It searches outward from an edit for the cheapest
	// exchange of edges. If that takes as long as solving afresh, it does so instead.
	LocalRepair Repair = iota
	// ATree is the method of Espada et al. (2023): it undoes the contractions that
	// an edit touches, and contracts again. It is there to be studied and compared.
	ATree
)

// WithRepair chooses how a [Dynamic] follows edits.
func WithRepair(repair Repair) Option { return func(c *config) { c.repair = repair } }

// NewDynamic solves a graph as [Solve] does, and keeps a copy of it to be edited.
//
// A context stops only this first solve, since an edit is never left half done.
// [WithAlgorithm] is an error here, as is any [Unreachable] but [AddRoots].
func NewDynamic[V Integer, W Number](n int, edges []Edge[V, W], options ...Option) (*Dynamic[W], error) {
	if err := checkSize(n, len(edges)); err != nil {
		return nil, err
	}
	d, err := newDynamic[W](n, options, func(p *graph.Problem) (*edgeset.Set, error) { return edgeset.FromEdges(p, internalEdges(edges)) })
	return d, describeEdge(err, n, edges)
}

// NewDynamicMatrix is [NewDynamic] for a matrix, whose copy keeps its narrow cells. W is as for [SolveMatrix].
func NewDynamicMatrix[W, C Number](m Matrix[C], options ...Option) (*Dynamic[W], error) {
	if err := checkMatrix[W](m); err != nil {
		return nil, err
	}
	d, err := newDynamic[W](m.N, options, func(p *graph.Problem) (*edgeset.Set, error) { return edgeset.FromMatrix[W](p, (*graph.Matrix[C])(&m)) })
	return d, describeCell(err, m)
}

var owners atomic.Uint32

func configureDynamic(n int, options []Option) (*config, error) {
	c, err := configure(n, append([]Option{OnUnreachable(AddRoots)}, options...))
	switch {
	case err != nil:
		return nil, err
	case c.isVariant():
		return nil, fmt.Errorf("%w: a Dynamic takes neither SingleChild nor Bottleneck", ErrInvalid)
	case !c.allowsFreeRoots():
		return nil, fmt.Errorf("%w: in a Dynamic, unreachable vertices always become roots", ErrInvalid)
	case c.algorithm != Auto || c.repair < LocalRepair || c.repair > ATree:
		return nil, fmt.Errorf("%w: a Dynamic takes WithRepair(LocalRepair) or WithRepair(ATree), and no algorithm", ErrInvalid)
	}
	return c, nil
}

func newDynamic[W Number](n int, options []Option, load func(*graph.Problem) (*edgeset.Set, error)) (*Dynamic[W], error) {
	c, err := configureDynamic(n, options)
	if err != nil {
		return nil, err
	}
	p := c.problem(n)
	set, err := load(p)
	if err != nil {
		return nil, err
	}
	solver, err := dynamic.New(p, set, c.repair == ATree)
	if err != nil {
		return nil, err
	}
	return assemble[W](solver, c.Mode, &numbers[W]{sense: p.Sense})
}

func assemble[W any](solver *dynamic.Solver, mode Mode, weights weighing[W]) (d *Dynamic[W], err error) {
	d = &Dynamic[W]{solver: solver, mode: mode, owner: max(1, owners.Add(1)), weights: weights}
	for e := range d.Edges() {
		d.weights.add(e.Weight)
	}
	if d.weight, err = d.weights.total(); err != nil {
		return nil, err
	}
	return d, nil
}

// weighing is what a Dynamic needs of its weight type.
type weighing[W any] interface {
	key(W) (int64, error)
	fromKey(int64) W
	add(W)
	remove(W)
	total() (W, error)
}

type numbers[W Number] struct {
	sense exact.Sense
	sum   exact.Sum[W]
}

func (n *numbers[W]) key(w W) (int64, error) {
	if !exact.Finite(w) && !exact.Absent(w, n.sense) {
		return 0, fmt.Errorf("%w: %s", ErrInvalid, describeWeight(float64(w)))
	}
	return exact.Key(w, n.sense), nil
}

func (n *numbers[W]) fromKey(key int64) W { return exact.FromKey[W](key, n.sense) }
func (n *numbers[W]) add(w W)             { n.sum.Add(w) }
func (n *numbers[W]) remove(w W)          { n.sum.Remove(w) }
func (n *numbers[W]) total() (W, error)   { return total(&n.sum) }

// Weight returns the weight of the forest, in O(1) time.
func (d *Dynamic[W]) Weight() W { return d.weight }

// Len returns a bound on the numbers of the vertices. Some below it may have been removed.
func (d *Dynamic[W]) Len() int { return d.solver.Set.Len() }

// Contains reports whether v is a vertex.
func (d *Dynamic[W]) Contains(v int) bool { return d.solver.Set.Has(v) }

// Parent returns the vertex next to v on the way to its root, or -1 if v is a
// root or no vertex, in O(1) time.
func (d *Dynamic[W]) Parent(v int) int {
	if v < 0 || v >= len(d.solver.Forest.Arcs) {
		return graph.None
	}
	return int(d.solver.Forest.Arcs[v].Source)
}

// Edge returns the edge that joins v to its parent, and whether there is one.
func (d *Dynamic[W]) Edge(v int) (DynamicEdge[W], bool) {
	if d.Parent(v) == graph.None {
		return DynamicEdge[W]{}, false
	}
	return d.publish(int32(v), d.solver.Forest.Arcs[v]), true
}

// Edges yields the forest's edges in the order of the vertices. No edit may happen meanwhile.
func (d *Dynamic[W]) Edges() iter.Seq[DynamicEdge[W]] {
	return func(yield func(DynamicEdge[W]) bool) {
		for v := range d.solver.Forest.Arcs {
			if e, ok := d.Edge(v); ok && !yield(e) {
				return
			}
		}
	}
}

// NumRoots returns the number of roots, in O(1) time.
func (d *Dynamic[W]) NumRoots() int { return d.solver.Set.Vertices() - d.solver.Forest.Edges }

// Roots returns the roots in rising order.
func (d *Dynamic[W]) Roots() []int {
	var roots []int
	for v := range d.Len() {
		if d.Contains(v) && d.Parent(v) == graph.None {
			roots = append(roots, v)
		}
	}
	return roots
}

// Between returns the graph's edges from source to target, in or out of the
// forest. It takes time in proportion to the edges that compete with them.
func (d *Dynamic[W]) Between(source, target int) []DynamicEdge[W] {
	if !d.Contains(source) || !d.Contains(target) {
		return nil
	}
	parent, child := d.orient(source, target)
	var few [4]edgeset.Arc
	var edges []DynamicEdge[W]
	for _, a := range d.solver.Set.AppendBetween(few[:0], parent, child) {
		edges = append(edges, d.publish(child, a))
	}
	return edges
}

// GraphEdges yields all edges of the graph. No edit may happen meanwhile.
func (d *Dynamic[W]) GraphEdges() iter.Seq[DynamicEdge[W]] {
	return func(yield func(DynamicEdge[W]) bool) {
		var arcs []edgeset.Arc
		for v := range int32(d.Len()) {
			if !d.Contains(int(v)) {
				continue
			}
			arcs = d.solver.Set.AppendAll(arcs[:0], v)
			for _, a := range arcs {
				if !yield(d.publish(v, a)) {
					return
				}
			}
		}
	}
}

// Snapshot returns the forest as it is now, and the graph's edges, to which its
// indices and certificate refer. It costs about as much as [Solve], whose proof
// it borrows. A removed vertex is not in the forest, and is a root without edges
// in the certificate. Snapshot panics during a batch.
func (d *Dynamic[W]) Snapshot() (*Forest[W], []Edge[int, W]) {
	if d.open != nil {
		panic("arbor: Snapshot during a batch")
	}
	n := d.Len()
	f := &Forest[W]{
		mode:    d.mode,
		weight:  d.weight,
		roots:   d.Roots(),
		parents: make([]int32, n),
		weights: make([]W, n),
		indices: slices.Repeat([]int32{graph.None}, n),
		dropped: make([]bool, n),
		duals:   d.solver.Duals(),
	}
	for v := range n {
		f.parents[v], f.dropped[v] = int32(d.Parent(v)), !d.Contains(v)
	}
	var edges []Edge[int, W]
	for e := range d.GraphEdges() {
		if v := e.ID.child; d.solver.Forest.Arcs[v].Is(e.ID.arc()) {
			f.indices[v], f.weights[v] = int32(len(edges)), e.Weight
		}
		edges = append(edges, e.Edge)
	}
	return f, edges
}

func (d *Dynamic[W]) orient(source, target int) (parent, child int32) {
	if d.mode.Reverse {
		return int32(target), int32(source)
	}
	return int32(source), int32(target)
}

func (d *Dynamic[W]) publish(child int32, a edgeset.Arc) DynamicEdge[W] {
	source, target := d.orient(int(a.Source), int(child))
	return DynamicEdge[W]{Edge[int, W]{int(source), int(target), d.weights.fromKey(a.Key)}, EdgeID{a.Source, child, a.Serial, d.owner}}
}

func (id EdgeID) arc() edgeset.Arc { return edgeset.Arc{Source: id.parent, Serial: id.serial} }
