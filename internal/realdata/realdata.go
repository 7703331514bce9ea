// Package realdata gives tests the public data sets, which are not part of the
// repository. ARBOR_TESTDATA names their folder.
package realdata

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

// Expected holds the reference answers, by file name.
type Expected struct {
	Graphs map[string]struct {
		Vertices     int     `json:"vertices"`
		Roots        int     `json:"roots"`
		Min          float64 `json:"min"`
		Max          float64 `json:"max"`
		MaxBranching float64 `json:"max_branching"`
	} `json:"graphs"`
	Profiles map[string]struct {
		Samples         int         `json:"samples"`
		Loci            int         `json:"loci"`
		PairSum         int64       `json:"pair_sum"`
		MSTLength       int64       `json:"mst_length"`
		DirectedOptimum int64       `json:"directed_optimum"`
		Clusters        map[int]int `json:"clusters"`
	} `json:"profiles"`
}

// Path returns the place of a file in the folder. Without one it skips the test.
func Path(t testing.TB, elements ...string) string {
	t.Helper()
	folder := os.Getenv("ARBOR_TESTDATA")
	if folder == "" {
		t.Skip("ARBOR_TESTDATA is not set, so the tests on real data are skipped")
	}
	return filepath.Join(append([]string{folder}, elements...)...)
}

// Answers reads the reference answers.
func Answers(t testing.TB) Expected {
	t.Helper()
	var expected Expected
	data, err := os.ReadFile(Path(t, "expected.json"))
	if err == nil {
		err = json.Unmarshal(data, &expected)
	}
	if err != nil {
		t.Fatal(err)
	}
	return expected
}
