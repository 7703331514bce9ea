package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/arbor/arbor/internal/realdata"
)

type parsedTree struct{ Leaves, Splits []string }

// parseNewick uses DendroPy, a parser that owes nothing to ours.
func parseNewick(t *testing.T, newick []byte) (tree parsedTree) {
	t.Helper()
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import dendropy").Run() != nil {
			continue
		}
		parser := exec.CommandContext(t.Context(), python, "testdata/splits.py")
		parser.Stdin, parser.Stderr = bytes.NewReader(newick), t.Output()
		if err := json.Unmarshal(must(parser.Output()), &tree); err != nil {
			t.Fatal(err)
		}
		return tree
	}
	t.Skip("Python's dendropy is not installed, so Newick is not read back")
	return tree
}

func TestAwkwardNamesReadBack(t *testing.T) {
	t.Parallel()
	command := exec.CommandContext(t.Context(), "arbor", "tree")
	command.Stdin = strings.NewReader("name\tx\na:b (1), 'x'\t1\n[c];\t2\nZürich_1\t1\nd_e\t3\n")
	if got := parseNewick(t, must(command.Output())).Leaves; !slices.Equal(got, []string{"Zürich_1", "[c];", "a:b (1), 'x'", "d_e"}) {
		t.Errorf("got %q", got)
	}
}

func TestAgreementWithGrapeTree(t *testing.T) {
	t.Parallel()
	tables := []string{"listeria.tsv.gz", "enterobase_yersinia.profile.gz", "chewbbaca_gbs680.tsv.gz"}
	mean := 0.0
	for _, table := range tables {
		name, _, _ := strings.Cut(table, ".")
		theirs := parseNewick(t, must(os.ReadFile(realdata.Path(t, "trees", name+".nwk"))))
		ours := parseNewick(t, must(exec.CommandContext(t.Context(), "arbor", "tree", realdata.Path(t, "profiles", table)).Output()))
		shared := 0
		for _, split := range theirs.Splits {
			if _, found := slices.BinarySearch(ours.Splits, split); found {
				shared++
			}
		}
		share := float64(shared) / float64(len(theirs.Splits))
		t.Logf("%s: %.1f%% of %d splits", name, 100*share, len(theirs.Splits))
		if mean += share / float64(len(tables)); share < 0.8 || !slices.Equal(ours.Leaves, theirs.Leaves) {
			t.Errorf("%s: %.1f%% of the splits, on %d of %d leaves", name, 100*share, len(ours.Leaves), len(theirs.Leaves))
		}
	}
	if mean < 0.88 {
		t.Errorf("%.1f%% of the splits on average", 100*mean)
	}
}
