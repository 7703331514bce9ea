package graphio_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/arbor/arbor/graphio"
)

// Files of many chunks must read the same on the shortcut for plain lines as off it, on any number of threads.
func TestLargeFilesReadAlikeHoweverWritten(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 2))
	numeral := func() string { return strconv.Itoa(r.IntN(1 << r.IntN(32))) }
	name := func() string {
		if r.IntN(100) == 0 {
			return []string{"0", "x", "é"}[r.IntN(3)] + numeral()
		}
		return numeral()
	}
	var plain, quoted strings.Builder
	const lines = 80_000
	for i := range lines {
		source, target, weight := name(), name(), []string{"", "-"}[r.IntN(2)]+numeral()
		if i == lines/2 {
			weight += ".5"
		}
		fmt.Fprintf(&plain, "%s\t%s\t%s\n", source, target, weight)
		fmt.Fprintf(&quoted, "%q,%q,%q\r\n", source, target, weight)
	}
	var want string
	for threads, input := range []string{quoted.String(), plain.String(), plain.String(), quoted.String()} {
		g, err := graphio.Read(strings.NewReader(input), options{Threads: threads})
		if err != nil {
			t.Fatal(err)
		}
		if got := describe(g); want == "" {
			want = got
		} else if got != want {
			t.Errorf("%d threads read another graph", threads)
		}
		_, err = graphio.Read(strings.NewReader(input+"1\n"+input+"2\n"), options{Threads: threads})
		if err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("line %d:", lines+1)) {
			t.Errorf("%d threads: %v", threads, err)
		}
	}
}

func TestQuotedLineBreaksAcrossChunks(t *testing.T) {
	t.Parallel()
	const records = 40_000
	note := strings.Repeat("1,2,3\n", 3)
	g, err := graphio.Read(strings.NewReader(strings.Repeat("a,b,1,\""+note+"\"\n# 5\" nails\n", records)), options{})
	if err != nil {
		t.Fatal(err)
	}
	if edges, _ := graphio.Edges[int64](g); len(edges) != records || g.Len() != 2 || g.Values(records - 1)[0] != note {
		t.Errorf("got %d edges on %d vertices", len(edges), g.Len())
	}
}

func TestLongLines(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("x", 1<<20)
	g, err := graphio.Read(strings.NewReader(long+" b 1\nb "+long+" 2\n"), options{})
	if err != nil || g.Len() != 2 || g.Name(0) != long {
		t.Errorf("got error %v", err)
	}
}
