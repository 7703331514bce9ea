package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/arbor/arbor"
)

type namedEdge struct {
	Source, Target string
	Weight         float64
}

// The child gets each line only after it has answered the last, so a missing flush would stall it.
func TestConversation(t *testing.T) {
	for _, repair := range []string{"auto", "atree"} {
		t.Run(repair, func(t *testing.T) { converse(t, repair) })
	}
}

func converse(t *testing.T, repair string) {
	const names = 12
	path := filepath.Join(t.TempDir(), "graph.txt")
	if err := os.WriteFile(path, []byte("0 1 5\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	child := exec.CommandContext(ctx, "arbor", "update", path, "--root", "0", "--repair", repair)
	stdin, replies := must(child.StdinPipe()), bufio.NewScanner(must(child.StdoutPipe()))
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 1))
	graph, tree := []arbor.Edge[int, float64]{{Source: 0, Target: 1, Weight: 5}}, map[namedEdge]bool{}
	for step := 0; replies.Scan() && step < 600; step++ {
		var reply struct {
			Weight         float64
			Added, Removed []namedEdge
			Error          string
		}
		if err := json.Unmarshal(replies.Bytes(), &reply); err != nil || reply.Error != "" {
			t.Fatalf("step %d: %s, %v", step, replies.Bytes(), err)
		}
		for _, e := range reply.Removed {
			delete(tree, e)
		}
		total := 0.0
		for _, e := range reply.Added {
			tree[e] = true
		}
		for e := range tree {
			total += e.Weight
		}
		if want := must(arbor.Solve(names, graph, arbor.Root(0), arbor.OnUnreachable(arbor.AddRoots))); reply.Weight != want.Weight() || total != reply.Weight {
			t.Fatalf("step %d: weight %v and edges of %v, want %v", step, reply.Weight, total, want.Weight())
		}
		// Fractions begin half way, when the graph of whole numbers has a history.
		e := arbor.Edge[int, float64]{Source: r.IntN(names), Target: 1 + r.IntN(names-1), Weight: float64(r.IntN(8)) / float64(1+step/300)}
		lines := []string{fmt.Sprint("set ", e.Source, e.Target, e.Weight)}
		graph = slices.DeleteFunc(graph, func(old arbor.Edge[int, float64]) bool { return old.Source == e.Source && old.Target == e.Target })
		if graph = append(graph, e); r.IntN(5) == 0 {
			lines = []string{"begin", lines[0], fmt.Sprint("del-vertex ", e.Target), "commit"}
			graph = slices.DeleteFunc(graph, func(old arbor.Edge[int, float64]) bool { return old.Source == e.Target || old.Target == e.Target })
		}
		must(fmt.Fprint(stdin, strings.Join(lines, "\r\n"), "\r\n"))
	}
	if err := stdin.Close(); err != nil {
		t.Fatal(err)
	}
	if err := child.Wait(); err != nil {
		t.Fatal(err)
	}
}
