package graphio_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/arbor/arbor/graphio"
)

var unreadable = []struct {
	input, want string
	options     options
}{
	{input: "", want: "holds no edges"},
	{input: "source,target\n", want: "holds no edges"},
	{input: "a,b,1\nb,c,\n", want: "line 2: the weight is empty"},
	{input: "a,b,\nb,c,1\n", want: "line 1: the weight is empty"},
	{input: "a\t\t5\t7\n", want: "line 1: the target is empty"},
	{input: "a b 1\nb c NaN\n", want: `line 2: the weight "NaN" is not`},
	{input: "a b 1\nb c 0x10\n", want: "line 2: the weight"},
	{input: "a b 1\nb c 1_000\n", want: "line 2: the weight"},
	{input: "a b -inf\n", want: "line 1: the weight \"-inf\" would beat every tree"},
	{input: "a b inf\n", want: "with --max, an absent edge is -inf", options: options{Maximize: true}},
	{input: "a b 9223372036854775808\n", want: "does not fit in 64 bits"},
	{input: "a b 1e999\n", want: "beyond the range"},
	{input: "a b 0.5\nb c 9007199254740993\n", want: "line 2: the weight \"9007199254740993\" would be rounded"},
	{input: "a\tb\t1,234\nb\tc\t5\n", want: "line 1: the weight \"1,234\" may have decimals or grouped thousands"},
	{input: "a;b;1.234\n", want: "--decimal"},
	{input: "a;b;1,5\nb;c;2.5\n", want: "line 1: the weight \"1,5\" has a comma"},
	{input: "a;b;1,234.5\n", want: "--decimal"},
	{input: "a;b;1.5\n", want: "not a number", options: options{Decimal: ','}},
	{input: "a,b,1\nb,c,1,5\n", want: "line 2: the row has 4 fields, but line 1 has 3"},
	{input: "a b\nb c 3\n", want: "line 2: the row has 3 fields"},
	{input: "a b 1\nb c", want: "line 2: the row has 2 fields, but line 1 has 3; the file may be cut short"},
	{input: "u,v,w\na,b,1\n", want: "line 1: the weight \"w\" is not a number; if this is a header"},
	{input: "from,to,cost,score\na,b,1,2\n", want: "choose with --weight"},
	{input: "source,target\na,b\n", want: `line 1: --weight "km" is not among the columns`, options: options{Weight: "km"}},
	{input: "source,target\na,b\nsource,target\n", want: "line 3: the header of line 1 appears again"},
	{input: "a,b,1\n\"b,c,2\nc,d,3\n", want: "line 2: a quote is never closed"},
	{input: "a,b,1\n\"b\"x,c,2\n", want: "line 2: text follows the closing quote"},
	{input: "a,b,1\nb,c\x00,2\n", want: "line 2: a zero byte"},
	{input: "é,b,1\n\xe9,c,2\n", want: "line 2: the text began as UTF-8"},
	{input: "\xff\xfea\x00,\x00b\x00\n\x00c", want: "line 2: the text is cut short"},
	{input: "\xe9,b,1\né,c,2\n", want: "line 1: this is not UTF-8, but"},
	{input: ",A,B\na,0,1\nb,1,0\n", want: `line 2: the row's label, "a", is not`},
	{input: "1 2\n2 1 3\n", want: "line 2: the row has 3 fields"},
	{input: "PK\x03\x04", want: "zip archive"},
	{input: `{"edges": []}`, want: "JSON"},
	{input: ",a,b,c\na,0,1,2\nb,1,0,2\n", want: "line 3: the matrix ends after 2 rows"},
	{input: ",a,b,c\na,0,1,2\nb,1,0,2\nc,1,0", want: "line 4: the row has 2 cells"},
	{input: ",a,b\na,0,1\nx,1,0\n", want: `line 3: the row's label, "x", is not`},
	{input: ",a,b\na,0,1\na,1,0\n", want: "line 3: the label \"a\" is also that of the row on line 2"},
	{input: ",a,b\na,0,1\nb,x,0\n", want: "line 3: the weight \"x\""},
	{input: ",4,7\n4,,1\n7,1,\n", want: "could be labels or weights", options: options{From: graphio.Matrix}},
	{input: "0 1\n1 0\n1 1\n", want: "line 3: there are more rows", options: options{From: graphio.Matrix}},
	{input: ",a,b\na,0,1\nb,1,0\n", want: "no use for --undirected", options: options{Undirected: true}},
	{input: "3\nA 0 1 2\nB 1 0 3\n", want: "line 3: the matrix ends"},
	{input: "2\nA 0 1\nA 1 0\n", want: "line 3: the name \"A\" is also that of the row on line 2"},
	{input: "3\nA 0 1 2\nB 1 0\nC 2 3 0\n", want: "line 4: the row of \"B\" needs 3 values"},
	{input: "4000000000\nA 0\n", want: "line 1: a matrix of 4000000000 rows is past the limit"},
	{input: "1 2 3\n", want: "line 1: a Matrix Market file begins", options: options{Name: "graph.mtx.gz"}},
	{input: mtx + "coordinate complex general\n", want: `line 1: "complex" is not one of`},
	{input: mtx + "coordinate real general\n2 3 0\n", want: "line 2: a graph's matrix is square"},
	{input: mtx + "coordinate real general\n2 2 2\n1 2 1\n", want: "line 3: the file ends after 1 of the 2 edges"},
	{input: mtx + "coordinate real general\n2 2 1\n1 3 1\n", want: `line 3: the vertex "3" is not a number from 1`},
	{input: mtx + "coordinate real general\n5000000000 5000000000 1\n", want: "line 2: the number of vertices"},
	{input: mtx + "array real general\n2 2\n1\n", want: "line 3: the file ends after 1 of the 4 values"},
	{input: "p sp 2 1\na 1 2 1\na 2 1 1\n", want: "line 1: 1 edges are declared, but the file has 2"},
	{input: "p sp 2 1\na 0 1 1\n", want: "line 2: the vertex \"0\""},
	{input: "p sp 2 1\ne 1 2\n", want: "line 2: the line begins with \"e\""},
	{input: "p sp 99999999999999999999 0\n", want: "past the limit"},
	{input: "p max 2 1\n", want: "p sp VERTICES EDGES"},
	{input: graphML(weightKey, "directed", twoNodes+`<edge source="a" target="b"/>`), want: "line 4: the edge has no weight"},
	{input: graphML("", "directed", twoNodes+`<edge source="a" target="z"/>`), want: `line 4: no <node> has the id "z"`},
	{input: graphML("", "directed", twoNodes+"\n"+twoNodes), want: "line 5: the node \"a\" is also declared on line 4"},
	{input: graphML("", "", twoNodes+`<edge source="a" target="b"/>`), want: "line 4: the edge has no direction"},
	{input: graphML("", "directed", "<hyperedge/>"), want: "line 4: hyperedges"},
	{input: graphML("", "directed", twoNodes)[:70], want: "line 4: the XML ends inside an element"},
	{input: graphML("", "directed", strings.Repeat("<x>", 2000)), want: "nested more than"},
	{input: "<?xml version='1.0'?>\n<gexf/>", want: "line 2: the document is \"gexf\""},
}

func TestErrors(t *testing.T) {
	for _, test := range unreadable {
		_, err := graphio.Read(strings.NewReader(test.input), test.options)
		if _, ok := errors.AsType[*graphio.ParseError](err); !ok || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.80q:\n got %v\nwant %s", test.input, err, test.want)
		}
	}
}

func TestDeclaredSizesAreNotAllocated(t *testing.T) {
	for _, input := range []string{"p sp 100000000 1000000000\n", "100000\nA 0 1\n", mtx + "array real general\n100000 100000\n1\n"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := graphio.Read(strings.NewReader(input), options{})
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 50<<20 {
			t.Errorf("%q: %d bytes allocated, error %v", input, allocated, err)
		}
	}
}

func compressions(t *testing.T, content string) map[string][]byte {
	t.Helper()
	// bzip2 has no writer in Go.
	packed := map[string][]byte{"bzip2": []byte("\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xff\x8d\x3e\xa3\x00\x00\x05\x59\x00\x00\x10\x40\x01\x32\x00" +
		"\x38\x00\x20\x00\x22\x1a\x06\xd4\x20\xc9\x88\xcd\x61\x43\x80\xa4\xbc\x5d\xc9\x14\xe1\x42\x43\xfe\x34\xfa\x8c")}
	for name, open := range map[string]func(io.Writer) (io.WriteCloser, error){
		"gzip": func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
		"zstd": func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) },
		"xz":   func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
	} {
		var buffer bytes.Buffer
		w, err := open(&buffer)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.WriteString(w, content); errors.Join(err, w.Close()) != nil {
			t.Fatal(err)
		}
		packed[name] = buffer.Bytes()
	}
	return packed
}

func TestCompression(t *testing.T) {
	for name, data := range compressions(t, "a b 1.5\nb c 2\n") {
		g, err := graphio.Read(bytes.NewReader(data), options{})
		if err != nil || describe(g) != abc {
			t.Errorf("%s: %v", name, err)
		}
		for length := 10; length < len(data); length++ {
			if _, err := graphio.Read(bytes.NewReader(data[:length]), options{}); err == nil {
				t.Errorf("%s cut to %d of %d bytes was read", name, length, len(data))
			}
		}
	}
}

func TestFailedReadsAndCancellation(t *testing.T) {
	broken := errors.New("broken")
	long := strings.NewReader(strings.Repeat("1 2 3\n", 200_000))
	if _, err := graphio.Read(io.MultiReader(long, iotest.ErrReader(broken)), options{}); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := graphio.Read(strings.NewReader("a b\n"), options{Context: ctx}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
