package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/arbor/arbor/internal/simulate"
)

func TestWorkThatCannotFitIsRefused(t *testing.T) {
	folder := t.TempDir()
	var table bytes.Buffer
	if err := (simulate.Model{Members: 600, Loci: 500, Mutations: 3}).Grow(rand.New(rand.NewPCG(1, 1))).Write(&table); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(folder, "table.tsv"), table.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	arbor := func(args ...string) (output []byte, status int) {
		command := exec.CommandContext(t.Context(), "arbor", args...)
		command.Dir = folder
		output, _ = command.CombinedOutput()
		return output, command.ProcessState.ExitCode()
	}
	if output, status := arbor("db", "add", "lab.db", "table.tsv", "--max-memory", "100MB"); status != 0 {
		t.Fatalf("%s", output)
	}
	refusal := regexp.MustCompile(`^arbor: [a-z.]+: .*600 samples need about 2\.1 MB of memory, and the limit is 1\.0 MB.*--max-memory\n$`)
	for _, args := range [][]string{
		{"tree", "table.tsv"}, {"dist", "table.tsv"}, {"cluster", "table.tsv", "--at", "4"}, {"db", "add", "new.db", "table.tsv"},
		{"tree", "lab.db", "--method", "goeburst"}, {"dist", "lab.db"},
	} {
		if output, status := arbor(append(args, "--max-memory", "1MB")...); status != 1 || !refusal.Match(output) {
			t.Errorf("%q: status %d: %s", args, status, output)
		}
	}
}
