//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func longPath(edges int) string {
	var graph strings.Builder
	for v := range edges {
		fmt.Fprintln(&graph, v, v+1, 1)
	}
	return graph.String()
}

func TestInterruptLeavesNoFile(t *testing.T) {
	command := exec.CommandContext(t.Context(), "arbor", "solve", "-o", "tree.tsv", "--certificate", "proof.json")
	command.Dir = t.TempDir()
	stdin := must(command.StdinPipe())
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	// More than a pipe holds: once it is written, the program is reading, with its files begun.
	must(io.WriteString(stdin, longPath(100_000)))
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	err := command.Wait()
	if left := must(os.ReadDir(command.Dir)); command.ProcessState.ExitCode() != 130 || len(left) > 0 {
		t.Errorf("got %v, and files %v", err, left)
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	command := exec.CommandContext(t.Context(), "arbor", "solve", "--certificate", "proof.json")
	var stderr bytes.Buffer
	command.Dir, command.Stdin, command.Stderr = t.TempDir(), strings.NewReader(longPath(100_000)), &stderr
	stdout := must(command.StdoutPipe())
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	must(stdout.Read(make([]byte, 1)))
	if err := stdout.Close(); err != nil {
		t.Fatal(err)
	}
	err := command.Wait()
	if left := must(os.ReadDir(command.Dir)); err != nil || stderr.Len() > 0 || len(left) != 1 || left[0].Name() != "proof.json" {
		t.Errorf("got %v, %q and files %v", err, &stderr, left)
	}
}
