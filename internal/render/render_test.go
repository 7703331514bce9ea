package render_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/render"
)

var awkward = []string{
	"#root", "007", "a:b (1), 'x'", `say "hi"`, "tab\there", "two\nlines", " padded ", "</node>&amp;", `back\`, "% x", "Zürich;東京", "snake_case",
}

// chain is a path through the names, from the first.
func chain(names ...string) *render.Tree {
	return &render.Tree{
		Vertices:     len(names),
		Roots:        []int{0},
		Parent:       func(v int) int { return v - 1 },
		AppendName:   func(dst []byte, v int) []byte { return append(dst, names[v]...) },
		AppendWeight: func(dst []byte, _ int) []byte { return append(dst, "-2"...) },
		Integral:     true,
	}
}

func written(t *testing.T, write render.Writer, tree *render.Tree) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, tree); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestNamesAndColumnsReadBack(t *testing.T) {
	tree := chain(awkward...)
	tree.Columns = []string{"Weight", "a \"note\""}
	tree.Values = func(v int) []string { return []string{"", awkward[v]} }
	for name, write := range map[string]render.Writer{"tsv": render.TSV, "csv": render.CSV, "graphml": render.GraphML} {
		g, err := graphio.Read(strings.NewReader(written(t, write, tree)), graphio.Options{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if !slices.Equal(g.Columns(), []string{"Weight_2", "a \"note\""}) || g.Len() != len(awkward) {
			t.Fatalf("%s: columns %q, %d vertices", name, g.Columns(), g.Len())
		}
		for v, want := range awkward[1:] {
			if g.Name(v+1) != want || g.Values(v)[1] != want {
				t.Errorf("%s: %q came back as %q and %q", name, want, g.Name(v+1), g.Values(v)[1])
			}
		}
	}
}

func TestJSON(t *testing.T) {
	// Enough names to fill several blocks.
	names := slices.Concat(awkward, slices.Repeat([]string{"x"}, 30_000))
	var got struct {
		Roots []string
		Edges []struct{ Target string }
	}
	if err := json.Unmarshal([]byte(written(t, render.JSON, chain(names...))), &got); err != nil {
		t.Fatal(err)
	}
	for _, e := range got.Edges {
		got.Roots = append(got.Roots, e.Target)
	}
	if !slices.Equal(got.Roots, names) {
		t.Errorf("got %q", got.Roots[:len(awkward)])
	}
}

func TestCSVDisarmsFormulas(t *testing.T) {
	for name, want := range map[string]string{
		"=1+1": "'=1+1", "+a": "'+a", "-2+3": "'-2+3", "@SUM(A1)": "'@SUM(A1)", "\t=1": "'\t=1", "-inf": "'-inf", "-5": "-5", "a=b": "a=b",
	} {
		rows, err := csv.NewReader(strings.NewReader(written(t, render.CSV, chain("r", name)))).ReadAll()
		if err != nil || !slices.Equal(rows[1], []string{"r", want, "-2"}) {
			t.Errorf("%q: got %q, %v", name, rows, err)
		}
	}
}

func TestNewick(t *testing.T) {
	tree := chain("r", "a:b (1), 'x'", "snake_case", "1.5-b", "alone")
	tree.Roots, tree.Parent = []int{0, 4}, func(v int) int { return []int{-1, 0, 0, 1, -1}[v] }
	if got := written(t, render.Newick, tree); got != "((1.5-b:-2)'a:b (1), ''x''':-2,snake_case:-2)r;\nalone;\n" {
		t.Error(got)
	}
	const depth = 1_000_000
	if got := written(t, render.Newick, chain(slices.Repeat([]string{"x"}, depth+1)...)); got != strings.Repeat("(", depth)+strings.Repeat("x:-2)", depth)+"x;\n" {
		t.Error("a deep tree came out wrong")
	}
}

func TestDOT(t *testing.T) {
	want := `digraph arbor {
  "a\"];\\" [peripheries=2];
  "&lt;" [label="&amp;lt;"];
  "a\"];\\" -> "&lt;" [label="-2"];
}
`
	if got := written(t, render.DOT, chain(`a"];\`, "&lt;")); got != want {
		t.Error(got)
	}
}

func TestGraphMLRefusesWhatXMLCannotHold(t *testing.T) {
	var out bytes.Buffer
	if err := render.GraphML(&out, chain("a", "bell\a")); err == nil || out.Len() > 0 {
		t.Errorf("got %v after %d bytes", err, out.Len())
	}
}
