package certfile

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/text"
)

// maxDigits is beyond any price or weight, and keeps parsing one quick.
const maxDigits = 1000

// File is a stored certificate, not yet tied to a graph.
type File struct {
	Format  string      `json:"format"`
	Version int         `json:"version"`
	Options Options     `json:"options"`
	Input   Input       `json:"input"`
	Weight  json.Number `json:"weight"`
	Roots   []string    `json:"roots"`
	Edges   []struct {
		Source string      `json:"source"`
		Target string      `json:"target"`
		Weight json.Number `json:"weight"`
	} `json:"edges"`
	Proof *struct {
		Exponent int             `json:"exponent"`
		Order    []string        `json:"order"`
		Sets     [][]json.Number `json:"sets"`
		Closed   [][]int         `json:"closed"`
	} `json:"proof"`
}

// Read parses a certificate.
func Read(ctx context.Context, in io.Reader) (*File, error) {
	reader, err := text.Open(ctx, in, nil)
	if err != nil {
		return nil, err
	}
	if head, _, err := reader.Head(4096); err == nil && !bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")) {
		return nil, errors.New("this is not a certificate; the graph comes first: arbor verify GRAPH CERTIFICATE")
	}
	data, err := io.ReadAll(reader)
	if err != nil {
		return nil, err
	}
	f := &File{}
	err = json.Unmarshal(data, f)
	lineAt := func(offset int64) int {
		return 1 + bytes.Count(data[:max(0, min(offset-1, int64(len(data))))], []byte{'\n'})
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, text.Errorf(lineAt(syntax.Offset), "the JSON is malformed or cut short: %w", err)
	}
	mismatch, isMismatch := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case f.Format == formatName && f.Version > version:
		return nil, fmt.Errorf("the certificate has format version %d, and this arbor reads up to %d; upgrade it", f.Version, version)
	case isMismatch:
		return nil, text.Errorf(lineAt(mismatch.Offset), "%s cannot be a JSON %s", mismatch.Field, mismatch.Value)
	case err != nil:
		return nil, err
	case f.Format != formatName || f.Version < 1 || f.Proof == nil:
		return nil, errors.New("this is not a certificate; arbor solve --certificate FILE writes one")
	case !slices.Contains(Policies, f.Options.Unreachable):
		return nil, fmt.Errorf("options.unreachable cannot be %s", text.Quote(f.Options.Unreachable))
	}
	return f, nil
}

// binder turns names and numbers into those of a graph, and keeps the first that has none.
type binder[W graphio.Weight] struct {
	graph *graphio.Graph
	err   error
}

func (b *binder[W]) fail(format string, args ...any) {
	if b.err == nil {
		b.err = &arbor.ProofError{Source: -1, Target: -1, Reason: fmt.Sprintf(format, args...)}
	}
}

func (b *binder[W]) vertices(names []string) []int {
	vertices := make([]int, len(names))
	for i, name := range names {
		var ok bool
		if vertices[i], ok = b.graph.Vertex(name); !ok {
			b.fail("vertex %s is not in the graph", text.Quote(name))
		}
	}
	return vertices
}

func parseWeight[W graphio.Weight](number json.Number) (W, bool) {
	if W(1)/2 != 0 {
		value, err := number.Float64()
		return W(value), err == nil
	}
	if value, err := number.Int64(); err == nil {
		return W(value), true
	}
	// A tool that rewrote the file may have made 15 into 15.0.
	value, err := number.Float64()
	return W(value), err == nil && value > -1<<53 && value < 1<<53 && float64(W(value)) == value
}

// Bind returns f's certificate in terms of g. What g lacks gives an *arbor.ProofError.
func Bind[W graphio.Weight](f *File, g *graphio.Graph) (*arbor.Certificate[W], error) {
	b := &binder[W]{graph: g}
	c := &arbor.Certificate[W]{Exponent: f.Proof.Exponent, Edges: make([]arbor.Edge[int, W], len(f.Edges))}
	for i, e := range f.Edges {
		source, hasSource := g.Vertex(e.Source)
		target, hasTarget := g.Vertex(e.Target)
		weight, ok := parseWeight[W](e.Weight)
		if !ok || !hasSource || !hasTarget {
			b.fail("edge %s → %s of weight %.40s is in the forest but not in the graph", text.Quote(e.Source), text.Quote(e.Target), e.Weight)
		}
		c.Edges[i] = arbor.Edge[int, W]{Source: source, Target: target, Weight: weight}
	}
	c.Roots, c.Order = b.vertices(f.Roots), b.vertices(f.Proof.Order)
	c.Mode = arbor.Mode{
		Roots:       b.vertices(f.Options.Roots),
		Unreachable: arbor.Unreachable(slices.Index(Policies, f.Options.Unreachable)),
		Maximize:    f.Options.Max,
		Branching:   f.Options.Branching,
		Reverse:     f.Options.Reverse,
	}
	var ok bool
	if c.Weight, ok = parseWeight[W](f.Weight); !ok {
		b.fail("the stated weight, %s, is not a sum of the graph's weights", text.Quote(string(f.Weight)))
	}
	if len(c.Order) < g.Len() && b.err == nil {
		return nil, missingVertex(g, c.Order)
	}
	for i, set := range f.Proof.Sets {
		priced, ok := parseSet(set)
		if !ok {
			b.fail("set %d is not three whole numbers", i)
		}
		c.Sets = append(c.Sets, priced)
	}
	for i, set := range f.Proof.Closed {
		if len(set) != 2 {
			b.fail("closed set %d is not two whole numbers", i)
			break
		}
		c.Closed = append(c.Closed, arbor.VertexSet{Start: set[0], End: set[1]})
	}
	return c, b.err
}

func missingVertex(g *graphio.Graph, order []int) error {
	listed := make([]bool, g.Len())
	for _, v := range order {
		listed[v] = true
	}
	return &arbor.ProofError{Source: -1, Target: slices.Index(listed, false), Reason: "is in the graph but not in the certificate"}
}

func parseSet(numbers []json.Number) (set arbor.PricedSet, ok bool) {
	if len(numbers) != 3 || len(numbers[2]) > maxDigits {
		return set, false
	}
	var errStart, errEnd error
	set.Start, errStart = strconv.Atoi(string(numbers[0]))
	set.End, errEnd = strconv.Atoi(string(numbers[1]))
	set.Price, ok = new(big.Int).SetString(string(numbers[2]), 10)
	return set, ok && errStart == nil && errEnd == nil
}
