package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/arbor/arbor/bench/internal/family"
	"github.com/arbor/arbor/bench/internal/report"
)

const roundSize = 10

// changingGraphs calls measure with each of the graphs on which edits are measured.
func (w *workbench) changingGraphs(measure func(name string, p problem) error) error {
	for _, g := range []family.Graph{
		{Family: "random", Vertices: 100_000},
		{Family: "scalefree", Vertices: 100_000},
		{Family: "grid", Vertices: 100_000},
		{Family: "complete", Vertices: 1000},
		{Family: "Salmonella", Vertices: 1500},
	} {
		var edges []family.Edge
		var err error
		if g.Family != "Salmonella" {
			g = w.sized(g)
			edges = g.Edges()
		} else if folder := os.Getenv("ARBOR_TESTDATA"); folder == "" {
			report.Row(g.String(), "needs ARBOR_TESTDATA")
			continue
		} else {
			if w.quick {
				g.Vertices /= 10
			}
			edges, err = alleleDifferences(filepath.Join(folder, "profiles", "salmonella.txt"), g.Vertices)
		}
		var p problem
		if err == nil {
			p, err = w.newProblem(g.Vertices, edges)
		}
		if err == nil {
			err = measure(g.String(), p)
		}
		if err != nil {
			return fmt.Errorf("%v: %w", g, err)
		}
	}
	return nil
}

// alleleDifferences returns the complete graph on the first rows of a seven-locus table.
func alleleDifferences(path string, rows int) ([]family.Edge, error) {
	table, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var profiles [][]string
	for _, line := range strings.Split(string(table), "\n")[1 : rows+1] {
		profiles = append(profiles, strings.Split(line, "\t")[1:8])
	}
	var edges []family.Edge
	for u, a := range profiles {
		for v, b := range profiles {
			e := family.Edge{Source: int32(u), Target: int32(v)}
			for locus := range a {
				if a[locus] != b[locus] {
					e.Weight++
				}
			}
			if u != v {
				edges = append(edges, e)
			}
		}
	}
	return edges, nil
}

func (p problem) treeEdges() (edges []family.Edge) {
	for e := range p.optimum.Edges() {
		edges = append(edges, family.Edge{Source: int32(e.Source), Target: int32(e.Target), Weight: e.Weight})
	}
	return edges
}

// drawRound returns distinct edges of pool.
func drawRound(r *rand.Rand, pool []family.Edge) (round []family.Edge) {
	for len(round) < roundSize {
		if e := pool[r.IntN(len(pool))]; !slices.Contains(round, e) {
			round = append(round, e)
		}
	}
	return round
}

func measureUpdates(w *workbench) error {
	report.Header("Graph", "Fresh solve ms", "Tree edges µs", "Faster", "All edges µs", "Faster", "Solve MB", "Update MB", "Memory")
	return w.changingGraphs(func(name string, p problem) error {
		static, fresh, err := w.typicalSolve(p)
		if err != nil {
			return err
		}
		row, peak := []string{name, report.Figure(1000 * fresh)}, 0.0
		for i, pool := range [][]family.Edge{p.treeEdges(), p.edges} {
			rounds := []int{1000, 5000}[i]
			if w.quick {
				rounds /= 20
			}
			mean, megabytes, err := w.runRounds(p, pool, rounds)
			if err != nil {
				return err
			}
			row, peak = append(row, report.Figure(1e6*mean), report.Times(fresh/mean)), max(peak, megabytes)
		}
		report.Row(append(row, report.Figure(static.Megabytes), report.Figure(peak), report.Times(peak/static.Megabytes))...)
		return nil
	})
}

// runRounds has arbor update remove edges of pool and put them back, and returns the mean seconds for an edit.
func (w *workbench) runRounds(p problem, pool []family.Edge, count int) (mean, megabytes float64, err error) {
	r := rand.New(rand.NewPCG(2, 7))
	var script bytes.Buffer
	rounds := make([][]family.Edge, count)
	for i := range rounds {
		rounds[i] = drawRound(r, pool)
		for _, e := range rounds[i] {
			fmt.Fprintln(&script, "del", e.Source, e.Target)
		}
		for _, e := range rounds[i] {
			fmt.Fprintln(&script, "add", e.Source, e.Target, e.Weight)
		}
	}
	if err := os.WriteFile(w.path("edits"), script.Bytes(), 0o600); err != nil {
		return 0, 0, err
	}
	output, usage, spent, err := w.runArbor("update", p.path, w.path("edits"), "--root", "0")
	if err != nil {
		return 0, 0, err
	}
	replies, err := os.Open(output)
	if err != nil {
		return 0, 0, err
	}
	defer replies.Close()
	return spent.Edit / float64(2*roundSize*count), usage.Megabytes, checkRounds(p, rounds, replies)
}

// checkRounds sees that every round restores the optimum, and that some have the right one half way.
func checkRounds(p problem, rounds [][]family.Edge, replies io.Reader) error {
	decoder := json.NewDecoder(bufio.NewReader(replies))
	var reply struct{ Weight int64 }
	skip := func(count int) (err error) {
		for ; count > 0 && err == nil; count-- {
			err = decoder.Decode(&reply)
		}
		return err
	}
	if err := skip(1); err != nil {
		return err
	}
	for i, round := range rounds {
		if err := skip(roundSize); err != nil {
			return err
		}
		if (i+1)%(len(rounds)/5) == 0 {
			rest := slices.DeleteFunc(slices.Clone(p.edges), func(e family.Edge) bool { return slices.Contains(round, e) })
			if want, err := provenOptimum(p.vertices, rest); err != nil || want.Weight() != reply.Weight {
				return fmt.Errorf("round %d has the wrong weight %d half way: %w", i, reply.Weight, err)
			}
		}
		if err := skip(roundSize); err != nil || reply.Weight != p.optimum.Weight() {
			return fmt.Errorf("round %d ends on the wrong weight %d: %w", i, reply.Weight, err)
		}
	}
	return nil
}
