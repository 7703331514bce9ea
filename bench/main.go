// Command bench measures arbor, and checks every answer that it times. Run it
// from the repository as "go run -C bench . NAME"; docs/performance.md has the method.
package main

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/arbor/arbor/bench/internal/experiment"
	"github.com/arbor/arbor/bench/internal/measure"
)

var benchmarks = map[string]struct {
	run     func(*workbench) error
	purpose string
}{
	"solve":    {compareSolve, "arbor solve against arbok, whose arbok-cli is named by $ARBOK"},
	"update":   {measureUpdates, "the mean edit through arbor update against a fresh solve"},
	"edits":    {measureEdits, "the spread of times for each kind of edit, by both repairs"},
	"typing":   {compareTyping, "tree and dist against the programs named by $GRAPETREE_RS and $CGMLST_DISTS_RS"},
	"db":       {measureDatabase, "changing a database of 50,000 samples against a fresh tree"},
	"page":     {measurePage, "opening and panning a page of 50,000 samples in Chromium"},
	"variants": {measureVariants, "the 100 best trees, and many small matrices"},
	"paper":    {repeatPaper, "the experiments of Espada et al., and the accuracy of typing trees; it can be resumed"},
	"scale":    {measureScale, "trees and clusters of up to 100,000 samples, in easy and hard shapes"},
	"scaling":  {measureScaling, "the cost of ten times the edges"},
}

// workbench is a folder for files, and the arbor built into it.
type workbench struct {
	folder, arbor string
	out           string
	patience      time.Duration
	runs          int
	quick         bool
}

func main() {
	measure.ServeAsHelper()
	experiment.ServeTrial()
	w := &workbench{}
	flag.IntVar(&w.runs, "runs", 5, "how often to run each measurement")
	flag.StringVar(&w.out, "out", "results", "the `folder` for the journal, tables and plots of paper")
	flag.DurationVar(&w.patience, "patience", 15*time.Second, "paper does not repeat a trial that takes longer")
	flag.BoolVar(&w.quick, "quick", false, "use small inputs, to see that the benchmark works")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: bench [flags] NAME...")
		for _, name := range slices.Sorted(maps.Keys(benchmarks)) {
			fmt.Fprintf(os.Stderr, "  %-10s %s\n", name, benchmarks[name].purpose)
		}
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() == 0 || w.runs < 1 || slices.ContainsFunc(flag.Args(), func(name string) bool { return benchmarks[name].run == nil }) {
		flag.Usage()
		os.Exit(2)
	}
	if err := w.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (w *workbench) run(names []string) (err error) {
	if w.folder, err = os.MkdirTemp("", "arbor-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(w.folder)
	w.arbor = w.path("arbor")
	build := exec.CommandContext(context.Background(), "go", "build", "-C", "..", "-o", w.arbor, "./cmd/arbor")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building arbor: %w: %s", err, output)
	}
	for _, name := range names {
		if err := benchmarks[name].run(w); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Println()
	}
	return nil
}

func (w *workbench) path(name string) string { return filepath.Join(w.folder, name) }
