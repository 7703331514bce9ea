package certfile_test

import (
	"os"
	"strings"
	"testing"

	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/certfile"
)

// testdata/version1.json stands for the certificates that users keep. It must never be rewritten.
func fixture(t testing.TB) (*graphio.Graph, string) {
	t.Helper()
	g, err := graphio.ReadFile("testdata/graph.tsv", graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stored, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	return g, string(stored)
}

func verify(t *testing.T, g *graphio.Graph, stored string) error {
	t.Helper()
	file, err := certfile.Read(t.Context(), strings.NewReader(stored))
	if err != nil {
		return err
	}
	certificate, err := certfile.Bind[float64](file, g)
	if err != nil {
		return err
	}
	if err := graphio.Verify(g, certificate); err != nil {
		return err
	}
	best, err := graphio.Solve[float64](g)
	if mode := certificate.Mode; len(mode.Roots) == 0 && !mode.Maximize && !mode.Branching && !mode.Reverse && (err != nil || best.Weight() != certificate.Weight) {
		t.Fatalf("a weight of %v was proven", certificate.Weight)
	}
	return nil
}

func TestVersion1StillVerifies(t *testing.T) {
	g, stored := fixture(t)
	if err := verify(t, g, stored); err != nil {
		t.Fatal(err)
	}
	for length := range len(strings.TrimSpace(stored)) {
		if verify(t, g, stored[:length]) == nil {
			t.Fatalf("the first %d bytes passed", length)
		}
	}
	if err := verify(t, g, strings.Replace(stored, `"version":1`, `"version":99`, 1)); err == nil || !strings.Contains(err.Error(), "version 99") {
		t.Errorf("a newer version gave %v", err)
	}
}

func FuzzRead(f *testing.F) {
	g, stored := fixture(f)
	f.Add(stored)
	f.Fuzz(func(t *testing.T, stored string) {
		// verify fails the test if a wrong weight passes.
		_ = verify(t, g, stored)
	})
}
