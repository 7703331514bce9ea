// Package family generates the graphs on which speed is measured. All are
// simple, reachable from vertex 0, and listed by source as published files are.
package family

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/arbor/arbor"
)

// Edge is an edge of a generated graph.
type Edge = arbor.Edge[int32, int64]

// Graph names one graph.
type Graph struct {
	Family   string
	Vertices int
}

func (g Graph) String() string { return fmt.Sprintf("%s %d", g.Family, g.Vertices) }

type builder struct {
	*rand.Rand
	n     int
	edges []Edge
}

var families = map[string]func(*builder){
	"random": random, "scalefree": scaleFree, "grid": grid, "complete": complete, "nested": nested, "hub": hub,
}

// Edges generates g.
func (g Graph) Edges() []Edge {
	b := &builder{Rand: rand.New(rand.NewPCG(1, 7)), n: g.Vertices}
	families[g.Family](b)
	slices.SortStableFunc(b.edges, func(x, y Edge) int { return cmp.Compare(x.Source, y.Source) })
	lastSource := slices.Repeat([]int32{-1}, g.Vertices)
	return slices.DeleteFunc(b.edges, func(e Edge) bool {
		repeated := lastSource[e.Target] == e.Source
		lastSource[e.Target] = e.Source
		return repeated || e.Source == e.Target
	})
}

// Write writes edges as tab-separated lines.
func Write(out io.Writer, edges []Edge) error {
	w := bufio.NewWriter(out)
	for _, e := range edges {
		if _, err := fmt.Fprintf(w, "%d\t%d\t%d\n", e.Source, e.Target, e.Weight); err != nil {
			return err
		}
	}
	return w.Flush()
}

func (b *builder) add(source, target, weight int) {
	b.edges = append(b.edges, Edge{Source: int32(source), Target: int32(target), Weight: int64(weight)})
}

func (b *builder) weight() int { return b.IntN(1001) }

func complete(b *builder) {
	for cell := range b.n * b.n {
		b.add(cell/b.n, cell%b.n, b.weight())
	}
}

// random is a random tree, filled up to ten edges a vertex.
func random(b *builder) {
	for i := 1; i < 10*b.n; i++ {
		source, target := b.IntN(min(i, b.n)), i
		if i >= b.n {
			target = b.IntN(b.n)
		}
		b.add(source, target, b.weight())
	}
}

// scaleFree joins each vertex both ways to three earlier ones, drawn by degree.
func scaleFree(b *builder) {
	const links = 3
	urn := make([]int, 1, 2*links*b.n)
	for newcomer := 1; newcomer < b.n; newcomer++ {
		for range links {
			partner := urn[b.IntN(len(urn))]
			urn = append(urn, partner)
			b.add(partner, newcomer, b.weight())
			b.add(newcomer, partner, b.weight())
		}
		urn = append(urn, slices.Repeat([]int{newcomer}, links)...)
	}
}

// grid is a street plan, on which the two directions of a street weigh nearly the same.
func grid(b *builder) {
	width := int(math.Sqrt(float64(b.n)))
	street := func(here, there int) {
		if there < b.n {
			length := 10 + b.weight()
			b.add(here, there, length+b.IntN(10))
			b.add(there, here, length+b.IntN(10))
		}
	}
	for corner := range b.n {
		if corner%width < width-1 {
			street(corner, corner+1)
		}
		street(corner, corner+width)
	}
}

// nested makes every contracted cycle part of the next.
func nested(b *builder) {
	b.add(0, b.n-1, 2*b.n)
	for link := 1; link+1 < b.n; link++ {
		b.add(link, link+1, 0)
		b.add(link+1, 1, link+1)
	}
}

// hub makes one vertex absorb all others, one at a time.
func hub(b *builder) {
	b.add(0, 1, 1000)
	for spoke := 2; spoke < b.n; spoke++ {
		b.add(1, spoke, 0)
		b.add(spoke, 1, 2*spoke/b.n)
	}
}
