package graphio_test

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
)

// fuzzReader checks that any input is refused with a ParseError, or gives a graph whose optimum can be proven.
func fuzzReader(f *testing.F, format graphio.Format) {
	for _, test := range readable {
		f.Add(test.input, uint8(0))
	}
	for _, test := range unreadable {
		f.Add(test.input, uint8(0))
	}
	f.Fuzz(func(t *testing.T, input string, flags uint8) {
		g, err := graphio.Read(strings.NewReader(input), options{
			From:       format,
			Header:     graphio.Header(flags & 3 % 3),
			Undirected: flags&4 != 0,
			Decimal:    []rune{0, 0, '.', ','}[flags>>3&3],
			Weight:     []string{"", "w"}[flags>>5&1],
		})
		if err != nil {
			if _, ok := errors.AsType[*graphio.ParseError](err); !ok {
				t.Fatalf("untyped error %v", err)
			}
			return
		}
		if g.Len() > 10_000 {
			return
		}
		if !utf8.ValidString(describe(g)) {
			t.Fatal("the graph holds invalid UTF-8")
		}
		for v := range g.Len() {
			if found, ok := g.Vertex(g.Name(v)); !ok || found != v || g.Name(v) == "" {
				t.Fatalf("vertex %d, %q, is found at %d", v, g.Name(v), found)
			}
		}
		forest, err := graphio.Solve[float64](g)
		if err == nil {
			err = graphio.Verify(g, forest.Certificate())
		}
		if err != nil && !errors.Is(err, arbor.ErrOverflow) {
			t.Fatal(err)
		}
	})
}

func FuzzDetection(f *testing.F)    { fuzzReader(f, "") }
func FuzzEdgeList(f *testing.F)     { fuzzReader(f, graphio.EdgeList) }
func FuzzMatrix(f *testing.F)       { fuzzReader(f, graphio.Matrix) }
func FuzzPHYLIP(f *testing.F)       { fuzzReader(f, graphio.PHYLIP) }
func FuzzMatrixMarket(f *testing.F) { fuzzReader(f, graphio.MatrixMarket) }
func FuzzDIMACS(f *testing.F)       { fuzzReader(f, graphio.DIMACS) }
func FuzzGraphML(f *testing.F)      { fuzzReader(f, graphio.GraphML) }

// A space at the end of each line keeps it off the shortcut for plain lines, and must change nothing.
func FuzzPlainLines(f *testing.F) {
	f.Add("1,2,3\n12345678,0,-99999999\n01,2,-\n123456789,1,007\n")
	f.Fuzz(func(t *testing.T, lines string) {
		if strings.ContainsFunc(lines, func(r rune) bool { return !strings.ContainsRune("0123456789,-.\n/:", r) }) {
			return
		}
		input := "source,target,weight\n" + lines + strings.Repeat("\n1,1,1", 20)
		read := func(input string) string {
			g, err := graphio.Read(strings.NewReader(input), options{})
			if err != nil {
				return err.Error()
			}
			return describe(g)
		}
		if fast, slow := read(input), read(strings.ReplaceAll(input, "\n", " \n")); fast != slow {
			t.Fatalf("%s\n%s", fast, slow)
		}
	})
}
