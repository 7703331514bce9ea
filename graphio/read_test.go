package graphio_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/arbor/arbor/graphio"
)

type options = graphio.Options

// describe writes a graph as "names | edges".
func describe(g *graphio.Graph) string {
	if g.Integral() {
		return describeAs[int64](g)
	}
	return describeAs[float64](g)
}

func describeAs[W graphio.Weight](g *graphio.Graph) string {
	var words []string
	for v := range g.Len() {
		words = append(words, g.Name(v))
	}
	words = append(words, "|")
	edges, _ := graphio.Edges[W](g)
	for i, e := range edges {
		word := fmt.Sprintf("%s>%s=%v", g.Name(int(e.Source)), g.Name(int(e.Target)), e.Weight)
		for j, value := range g.Values(i) {
			word += fmt.Sprintf(",%s:%s", g.Columns()[j], value)
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

const (
	abc     = "a b c | a>b=1.5 b>c=2"
	ab      = "a b | a>b=1 b>a=2"
	triplet = "A B C | A>B=1 A>C=2 B>A=1 B>C=3 C>A=2 C>B=3"
	mtx     = "%%MatrixMarket matrix "
)

func graphML(keys, direction, body string) string {
	return `<?xml version="1.0"?>` + "\n<graphml>" + keys + "\n<graph edgedefault=\"" + direction + "\">\n" + body + "\n</graph></graphml>"
}

const (
	weightKey = `<key id="w" for="edge" attr.name="Weight"/>`
	twoNodes  = `<node id="a"/><node id="b"/>`
)

var readable = []struct {
	name, input, want string
	options           options
}{
	{name: "spaces", input: "a  b 1.5\n  b c   2  \n", want: abc},
	{name: "tabs and spaces", input: "a\tb 1.5\nb c\t2", want: abc},
	{name: "padded commas", input: "a, b, 1.5\nb, c, 2\n", want: abc},
	{name: "comments", input: "# one\n% \"two\na,b,1.5\n\n#three\nb,c,2\n", want: abc},
	{name: "CRLF and BOM", input: "\ufeffsource,target,weight\r\na,b,1.5\r\nb,c,2\r\n", want: abc},
	{name: "CR", input: "a,b,1.5\rb,c,2\r", want: abc},
	{name: "decimal commas", input: "From;To;Cost\na;b;1,5\nb;c;2\n", want: abc},
	{name: "decimal commas without header", input: "a;b;1,5\nb;c;2,0\n", want: abc},
	{name: "decimal commas between spaces", input: "a b 1,5\nb c 2,0\n", want: abc},
	{name: "quoted decimal comma", input: "a,b,\"1,5\"\nb,c,2\n", want: abc},
	{name: "separator hint", input: "sep=;\na;b;1.5\nb;c;2\n", want: abc},
	{name: "title", input: "Links from north to south\n\nsource,target,weight\na,b,1.5\n,,\nb,c,2\n", want: abc},
	{name: "padded title", input: "My graph;;\n;;\nsrc;dst;score\na;b;1,5\nb;c;2\n", want: abc},
	{name: "any order and case", input: "WEIGHT\tTarget\tsource\n1.5\tb\ta\n2\tc\tb\n", want: abc},
	{name: "pandas index", input: ",source,target,weight\n0,a,b,1.5\n1,b,c,2.0\n", want: abc},
	{name: "R row names", input: "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 1.5\n\"2\" \"b\" \"c\" 2\n", want: abc},
	{name: "trailing delimiters", input: "a,b,1.5,\nb,c,2,\n", want: abc},
	{name: "named columns", input: "km,u,v\n1.5,a,b\n2,b,c\n", want: abc, options: options{Source: "U", Target: "v", Weight: "km"}},
	{name: "forced header", input: "u v w\na b 1.5\nb c 2\n", want: abc, options: options{Header: graphio.HasHeader}},
	{name: "vertices named like a header", input: "source target 4\ntarget x 1\n", want: "source target x | source>target=4 target>x=1"},
	{name: "such vertices further down", input: "a b\nsource target\n", want: "a b source target | a>b=1 source>target=1"},
	{name: "names with spaces", input: "New York\tLos Angeles\nSite 1\tSite 2\n", want: "New York Los Angeles Site 1 Site 2 | New York>Los Angeles=1 Site 1>Site 2=1"},
	{name: "quotes", input: "\"a,\"\"x\"\"\",\"b\nb\",3\n", want: "a,\"x\" b\nb | a,\"x\">b\nb=3"},
	{name: "names are text", input: "007 7 1\n7.0 12 1\n", want: "7 12 007 7.0 | 007>7=1 7.0>12=1"},
	{name: "long numbers", input: "4000000000 99999999 1\n", want: "99999999 4000000000 | 4000000000>99999999=1"},
	{name: "further columns", input: "id,source,target,weight,note\n7,a,b,1,\"x, y\"\n8,b,a,2,\n", want: "a b | a>b=1,id:7,note:x, y b>a=2,id:8,note:"},
	{name: "unnamed further column", input: "a,b,1,\nb,a,2,x\n", want: "a b | a>b=1,column4: b>a=2,column4:x"},
	{name: "all of int64", input: "a b 9223372036854775807\nb a -9223372036854775808.0\n", want: "a b | a>b=9223372036854775807 b>a=-9223372036854775808"},
	{name: "whole exponents", input: "a b 1.234567890123456789e18\nb a +1E3\n", want: "a b | a>b=1234567890123456789 b>a=1000"},
	{name: "absent edge keeps its ends", input: "a b inf\nb 5 −2\n", want: "5 a b | b>5=-2"},
	{name: "absent when maximising", input: "a b -Infinity\n", want: "a b |", options: options{Maximize: true}},
	{name: "grouped thousands", input: "a;b;1.234\nb;a;1.234.567,5\n", want: "a b | a>b=1234 b>a=1.2345675e+06", options: options{Decimal: ','}},
	{name: "thousands apart", input: "a;b;1\u202f234,5\n", want: "a b | a>b=1234.5"},
	{name: "undirected", input: "a b 1 x\n", want: "a b | a>b=1,column4:x b>a=1,column4:x", options: options{Undirected: true}},
	{name: "Windows-1252", input: "Z\xfcrich,\x80,1\n", want: "Zürich € | Zürich>€=1"},
	{name: "named encoding", input: "\xc4,b,1\n", want: "Д b | Д>b=1", options: options{Encoding: "windows-1251"}},
	{name: "UTF-16", input: "\xff\xfe\xfc\x00,\x00b\x00\r\x00\n\x00", want: "ü b | ü>b=1"},
	{name: "UTF-16 without a mark", input: "\x00a\x00,\x00b\x00\n", want: "a b | a>b=1"},
	{name: "a comment that resembles labels", input: "# a b\na 1 2\nb 1 3\n", want: "1 a b | a>1=2 b>1=3"},
	{name: "edges that resemble a matrix", input: "r 1 2\n1 2 5\n2 1 3\n", want: "1 2 r | r>1=2 1>2=5 2>1=3"},

	{name: "matrix", input: ",a,b\na,0,1\nb,2,0\n", want: ab},
	{name: "matrix with corner and title", input: "Distances\nid\ta\tb\na\t0\t1\nb\t2\t0\n", want: ab},
	{name: "matrix with a # corner", input: "#id\ta\tb\na\t0\t1\nb\t2\t0\n", want: ab},
	{name: "matrix from R", input: "  a b\na 0 1\nb 2 0\n", want: ab},
	{name: "matrix with rows in another order", input: ";a;b\nb;2,0;\na;;1,0\n", want: ab},
	{name: "matrix with absent cells", input: ",a,b,c\na,,300,NA\nb,inf,,\nc,-1,,\n", want: "a b c | a>b=300 c>a=-1"},
	{name: "matrix that widens", input: ",a,b,c\na,,255,65535\nb,,,0.5\nc,,,\n", want: "a b c | a>b=255 a>c=65535 b>c=0.5"},
	{name: "matrix with numeric labels", input: "ST 5 9\n5 0 1\n9 2 0\n", want: "5 9 | 5>9=1 9>5=2"},
	{name: "bare matrix", input: "0 1\n2 0\n", want: "0 1 | 0>1=1 1>0=2", options: options{From: graphio.Matrix}},
	{name: "bare matrix with an empty row", input: ",,\n1,,\n,2,\n", want: "0 1 2 | 1>0=1 2>1=2", options: options{From: graphio.Matrix}},
	{name: "matrix with column labels", input: "a,b\n0,1\n2,0\n", want: ab, options: options{From: graphio.Matrix}},
	{name: "matrix with row labels", input: "a,0,1\nb,2,0\n", want: ab, options: options{From: graphio.Matrix}},

	{name: "PHYLIP square", input: "  3\nA 0 1 2\nB 1 0\n  3\nC 2 3 0\n", want: triplet},
	{name: "PHYLIP lower", input: "3\nA\nB 1\nC 2 3\n", want: triplet},
	{name: "PHYLIP lower with diagonal", input: "3\nA 0\nB 1 0\nC 2 3 0\n", want: triplet},
	{name: "PHYLIP strict", input: "2\nSquir Monk0.0 0.5\nStrain 12 0.5 0.0\n", want: "Squir Monk Strain 12 | Squir Monk>Strain 12=0.5 Strain 12>Squir Monk=0.5"},
	{name: "PHYLIP long names", input: "2\nHomo sapiens\nPan troglodytes  4\n", want: "Homo sapiens Pan troglodytes | Homo sapiens>Pan troglodytes=4 Pan troglodytes>Homo sapiens=4"},

	{name: "mtx", input: mtx + "coordinate real general\n% c\n3 3 1\n2 1 -.5\n", want: "1 2 3 | 2>1=-0.5"},
	{name: "mtx pattern", input: mtx + "coordinate pattern symmetric\n2 2 1\n2 1\n", want: "1 2 | 2>1=1 1>2=1"},
	{name: "mtx skew", input: mtx + "coordinate integer skew-symmetric\n2 2 1\n2 1 4\n", want: "1 2 | 2>1=4 1>2=-4"},
	{name: "mtx array", input: mtx + "array real general\n2 2\n0\n2\n1\n0\n", want: "1 2 | 1>2=1 2>1=2"},
	{name: "mtx symmetric array", input: mtx + "array real symmetric\n3 3\n0\n1\n2\n0\n3\n0\n", want: "1 2 3 | 1>2=1 1>3=2 2>1=1 2>3=3 3>1=2 3>2=3"},
	{name: "mtx skew array", input: mtx + "array real skew-symmetric\n3 3\n1\n2\n3\n", want: "1 2 3 | 1>2=-1 1>3=-2 2>1=1 2>3=-3 3>1=2 3>2=3"},
	{name: "DIMACS", input: "c hi\np sp 3 2\na 1 2 5\nc\na 2 1 -1\n", want: "1 2 3 | 1>2=5 2>1=-1"},

	{name: "GraphML", input: graphML(`<key id="w" for="edge" attr.name="WEIGHT"><default>7</default></key><key id="n" for="edge" attr.name="note"/>`, "directed",
		twoNodes+`<edge source="a" target="b"/><edge source="b" target="c" directed="false"><data key="w"> 2 </data><data key="n">x&amp;y</data></edge><node id="c"/><node id="d"/>`),
		want: "a b c d | a>b=7,note: b>c=2,note:x&y c>b=2,note:x&y"},
	{name: "GraphML undirected", input: graphML(`<key id="w" for="node" attr.name="weight"/>`, "undirected", twoNodes+`<edge source="a" target="b"/>`), want: "a b | a>b=1 b>a=1"},
	{name: "GraphML in Latin-1", input: "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><node id='\xe9'/></graph></graphml>", want: "é |"},
}

func TestRead(t *testing.T) {
	for _, test := range readable {
		t.Run(test.name, func(t *testing.T) {
			g, err := graphio.Read(iotest.OneByteReader(strings.NewReader(test.input)), test.options)
			if err != nil {
				t.Fatal(err)
			}
			if got := describe(g); got != test.want {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
			for v := range g.Len() {
				if found, ok := g.Vertex(g.Name(v)); !ok || found != v {
					t.Errorf("vertex %d, %q, is found at %d", v, g.Name(v), found)
				}
			}
		})
	}
}

func TestWarnings(t *testing.T) {
	for input, want := range map[string]string{
		"% sym unweighted\n1 2\n":                            "--undirected",
		"Source,Target,Type,Weight\na,b,Undirected,1\n":      "--undirected",
		"% asym positive\n% 3 2 2\n1 2 1\n":                  "declares 3 edges",
		"# Nodes: 2 Edges: 5\n1\t2\n":                        "declares 5 edges",
		"source,target,length\na,b,3\n":                      "--weight",
		"node1,node2\n1,2\n":                                 "--header yes",
		"0 1 2\n1 0 3\n2 3 0\n":                              "--from matrix",
		"caf\xe9,b\n":                                        "Windows-1252",
		graphML(`<key id="km" for="edge"/>`, "directed", ""): "--weight",
	} {
		g, err := graphio.Read(strings.NewReader(input), options{})
		if err != nil {
			t.Errorf("%q: %v", input, err)
		} else if got := strings.Join(g.Warnings(), "\n"); !strings.Contains(got, want) {
			t.Errorf("%q: got warnings %q, want %q", input, got, want)
		}
	}
}
