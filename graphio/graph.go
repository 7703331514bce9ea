package graphio

import (
	"errors"
	"iter"
	"slices"

	"github.com/arbor/arbor"
)

// Weight is the set of types that a [Graph]'s weights can be had in.
type Weight interface{ int64 | float64 }

// A Graph is what a file held. It never changes, and is safe for concurrent use.
//
// Its vertices are numbered from zero. A format that declares them keeps their
// order. In an edge list, names that are plain numbers of up to eight digits
// come first, in rising order, and the others follow as they first appear.
type Graph struct {
	format   Format
	names    names
	warnings []string
	// data is a []arbor.Edge[int32, W] or an arbor.Matrix, of the narrowest type that fits.
	data       any
	attributes attributes
}

// Format returns the format that was read.
func (g *Graph) Format() Format { return g.format }

// Len returns the number of vertices.
func (g *Graph) Len() int { return g.names.len() }

// Name returns the name of vertex v.
func (g *Graph) Name(v int) string { return string(g.names.append(nil, v)) }

// AppendName appends the name of vertex v to dst.
func (g *Graph) AppendName(dst []byte, v int) []byte { return g.names.append(dst, v) }

// Vertex returns the vertex of that name, and whether there is one.
func (g *Graph) Vertex(name string) (int, bool) { return g.names.find(name) }

// Warnings returns what a user should know about how the file was read.
func (g *Graph) Warnings() []string { return slices.Clone(g.warnings) }

// Columns returns the names of the file's further columns, or GraphML edge keys.
func (g *Graph) Columns() []string { return slices.Clone(g.attributes.columns) }

// Values returns an edge's text in each of the [Graph.Columns]. index is as
// [arbor.Forest.EdgeIndex] gives it.
func (g *Graph) Values(index int) []string { return g.attributes.values(index) }

// WithoutEdges returns a graph with g's names and values alone, so that the
// memory of its edges can be freed once an [arbor.Dynamic] has them.
func (g *Graph) WithoutEdges() *Graph {
	bare := *g
	bare.data = []arbor.Edge[int32, int64]{}
	return &bare
}

// Integral reports whether all weights are whole numbers that fit in int64.
func (g *Graph) Integral() bool {
	switch g.data.(type) {
	case []arbor.Edge[int32, float64], arbor.Matrix[float64]:
		return false
	}
	return true
}

// Solve is [arbor.Solve] or [arbor.SolveMatrix], whichever suits g. W may be
// int64 if g is [Graph.Integral]. It may always be float64, which rounds whole
// numbers beyond 2^53.
func Solve[W Weight](g *Graph, options ...arbor.Option) (*arbor.Forest[W], error) {
	b, err := bind[W](g)
	if err != nil {
		return nil, err
	}
	return b.solve(options)
}

// Best is [arbor.Best] or [arbor.BestMatrix], whichever suits g. W is as for [Solve].
func Best[W Weight](g *Graph, options ...arbor.Option) iter.Seq2[*arbor.Forest[W], error] {
	b, err := bind[W](g)
	if err != nil {
		return func(yield func(*arbor.Forest[W], error) bool) { yield(nil, err) }
	}
	return b.best(options)
}

// Verify is [arbor.Verify] or [arbor.VerifyMatrix], whichever suits g.
func Verify[W Weight](g *Graph, c *arbor.Certificate[W], options ...arbor.Option) error {
	b, err := bind[W](g)
	if err != nil {
		return err
	}
	return b.verify(c, options)
}

// NewDynamic is [arbor.NewDynamic] or [arbor.NewDynamicMatrix], whichever suits g. W is as for [Solve].
func NewDynamic[W Weight](g *Graph, options ...arbor.Option) (*arbor.Dynamic[W], error) {
	b, err := bind[W](g)
	if err != nil {
		return nil, err
	}
	return b.dynamic(options)
}

// Edges returns a copy of g's edges, or those of its matrix row by row. W is as for [Solve].
func Edges[W Weight](g *Graph) ([]arbor.Edge[int32, W], error) {
	b, err := bind[W](g)
	if err != nil {
		return nil, err
	}
	return b.edges(), nil
}

// bound is a graph's data with the weight type settled.
type bound[W Weight] interface {
	solve([]arbor.Option) (*arbor.Forest[W], error)
	best([]arbor.Option) iter.Seq2[*arbor.Forest[W], error]
	verify(*arbor.Certificate[W], []arbor.Option) error
	dynamic([]arbor.Option) (*arbor.Dynamic[W], error)
	edges() []arbor.Edge[int32, W]
}

func bind[W Weight](g *Graph) (bound[W], error) {
	switch data := g.data.(type) {
	case []arbor.Edge[int32, W]:
		return boundList[W]{g.Len(), data}, nil
	case arbor.Matrix[W]:
		return boundMatrix[W, W](data), nil
	case arbor.Matrix[uint8]:
		return boundMatrix[W, uint8](data), nil
	case arbor.Matrix[uint16]:
		return boundMatrix[W, uint16](data), nil
	case []arbor.Edge[int32, int64]:
		edges := make([]arbor.Edge[int32, W], len(data))
		for i, e := range data {
			edges[i] = arbor.Edge[int32, W]{Source: e.Source, Target: e.Target, Weight: W(e.Weight)}
		}
		return boundList[W]{g.Len(), edges}, nil
	case arbor.Matrix[int64]:
		cells := convertCells(data.Cells, *data.Absent, absentFloat)
		return bind[W](&Graph{data: arbor.Matrix[float64]{N: data.N, Cells: cells, Absent: new(absentFloat)}})
	}
	return nil, errors.New("graphio: the weights are not all whole numbers; use float64")
}

type boundList[W Weight] struct {
	n    int
	list []arbor.Edge[int32, W]
}

func (b boundList[W]) solve(options []arbor.Option) (*arbor.Forest[W], error) {
	return arbor.Solve(b.n, b.list, options...)
}

func (b boundList[W]) best(options []arbor.Option) iter.Seq2[*arbor.Forest[W], error] {
	return arbor.Best(b.n, b.list, options...)
}

func (b boundList[W]) verify(c *arbor.Certificate[W], options []arbor.Option) error {
	return arbor.Verify(b.n, b.list, c, options...)
}

func (b boundList[W]) dynamic(options []arbor.Option) (*arbor.Dynamic[W], error) {
	return arbor.NewDynamic(b.n, b.list, options...)
}

func (b boundList[W]) edges() []arbor.Edge[int32, W] { return slices.Clone(b.list) }

type boundMatrix[W Weight, C arbor.Number] arbor.Matrix[C]

func (b boundMatrix[W, C]) solve(options []arbor.Option) (*arbor.Forest[W], error) {
	return arbor.SolveMatrix[W](arbor.Matrix[C](b), options...)
}

func (b boundMatrix[W, C]) best(options []arbor.Option) iter.Seq2[*arbor.Forest[W], error] {
	return arbor.BestMatrix[W](arbor.Matrix[C](b), options...)
}

func (b boundMatrix[W, C]) verify(c *arbor.Certificate[W], options []arbor.Option) error {
	return arbor.VerifyMatrix(arbor.Matrix[C](b), c, options...)
}

func (b boundMatrix[W, C]) dynamic(options []arbor.Option) (*arbor.Dynamic[W], error) {
	return arbor.NewDynamicMatrix[W](arbor.Matrix[C](b), options...)
}

func (b boundMatrix[W, C]) edges() []arbor.Edge[int32, W] {
	var edges []arbor.Edge[int32, W]
	for i, cell := range b.Cells {
		if source, target := i/b.N, i%b.N; source != target && cell != *b.Absent {
			edges = append(edges, arbor.Edge[int32, W]{Source: int32(source), Target: int32(target), Weight: W(cell)})
		}
	}
	return edges
}
