//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Every console block of the manual is run, and must print what it shows.
func TestManualTellsTheTruth(t *testing.T) {
	block := regexp.MustCompile("(?s)```console\n(.*?)```")
	for _, page := range append(must(filepath.Glob("../../docs/*.md")), "../../README.md") {
		folder := t.TempDir()
		if err := os.Symlink(must(filepath.Abs("../../examples")), filepath.Join(folder, "examples")); err != nil {
			t.Fatal(err)
		}
		for _, match := range block.FindAllStringSubmatch(string(must(os.ReadFile(page))), -1) {
			for _, exchange := range strings.Split("\n"+match[1], "\n$ ")[1:] {
				line, want, _ := strings.Cut(exchange, "\n")
				command := exec.CommandContext(t.Context(), "sh", "-c", line)
				command.Dir = folder
				if got, err := command.CombinedOutput(); err != nil || strings.TrimSpace(string(got)) != strings.TrimSpace(want) {
					t.Errorf("%s: %s: %v\n%s", page, line, err, got)
				}
			}
		}
	}
}
