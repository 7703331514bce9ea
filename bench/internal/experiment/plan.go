// Package experiment repeats section 5 of Espada et al., "On Finding Optimal (Dynamic) Arborescences"
// (2023), with arbor's own methods beside the paper's, and adds a test of whether typing trees are right.
//
// A trial is one method on one input. Each runs in a process of its own and goes into
// a journal, from which the tables and plots are made and an interrupted run resumes.
package experiment

import (
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// Trial is one measurement.
type Trial struct {
	Experiment, Input string
	// Size is a number of vertices, or a percentage: of a real table's rows, or of a simulation's missing calls.
	Size   int
	Method string
	// Instance picks the random graph, and Run the edits.
	Instance, Run int
}

func (t Trial) String() string {
	return fmt.Sprintf("%s, %s %d, %s", t.Experiment, t.Input, t.Size, t.Method)
}

// The experiments.
const (
	solvers  = "solvers"
	heaps    = "heaps"
	updates  = "updates"
	command  = "command"
	accuracy = "accuracy"
)

// The methods.
const (
	edmonds  = "Edmonds"
	binary   = "Tarjan, binary"
	binomial = "Tarjan, binomial"
	pairing  = "Tarjan, pairing"
	tuned    = "Tuned"
	atree    = "ATree"
	local    = "Local repair"
)

// The random graphs.
const (
	complete    = "Complete"
	erdosRenyi  = "Erdős–Rényi"
	scaleFree   = "Scale-free"
	duplication = "Duplication"
)

// table is a public allele table, of which at most so many rows are used.
type table struct {
	name, file string
	rows       int
}

var (
	salmonella = table{"Salmonella", "salmonella.txt", 5464}
	tables     = []table{
		{"C. difficile", "cdifficile.txt", 440},
		{"Moraxella", "moraxella.txt", 773},
		{"Yersinia McNally", "yersinia_mcnally.txt", 369},
		{"Yersinia cgMLST", "enterobase_yersinia.profile.gz", 4371},
		salmonella,
	}
)

// quickRows is where a quick run cuts the real tables.
const quickRows = 300

// Suite is one run of all experiments.
type Suite struct {
	// Out is the folder for results, and Scratch one for files of the moment.
	Out, Scratch string
	// Data is the folder of the public tables, and GrapeTree the path of grapetree-rs. Either may be empty.
	Data, GrapeTree string
	Arbor           string
	// Runs is the number of random graphs of each size, and of runs on each.
	Runs int
	// Patience is the longest that a trial may take and still be repeated.
	Patience time.Duration
	Quick    bool
}

func (s *Suite) tablePath(t table) string { return filepath.Join(s.Data, "profiles", t.file) }

// plan lists the trials. Methods take turns, so that a slow minute of the machine falls on all alike.
func (s *Suite) plan() (trials []Trial) {
	add := func(experiment, input string, sizes []int, instances int, methods ...string) {
		if s.Quick {
			sizes = sizes[:min(2, len(sizes))]
		}
		for _, size := range sizes {
			for i := range instances * s.Runs {
				for _, method := range methods {
					trials = append(trials, Trial{experiment, input, size, method, i / s.Runs, i % s.Runs})
				}
			}
		}
	}
	add(solvers, complete, multiples(200, 5), s.Runs, edmonds, binary, binomial, pairing, tuned)
	add(solvers, erdosRenyi, multiples(800, 5), s.Runs, edmonds, binary, binomial, pairing, tuned)
	add(heaps, scaleFree, multiples(40_000, 5), s.Runs, binary, binomial, pairing, tuned)
	add(heaps, duplication, multiples(4000, 5), s.Runs, binary, binomial, pairing, tuned)
	for _, o := range outbreaks {
		add(accuracy, o.name, []int{0, 10, 1, 2, 5, 20}, min(2, s.Runs), s.treeMethods()...)
	}
	add(updates, complete, multiples(200, 5), s.Runs, binary, tuned, atree, local)
	for _, t := range tables {
		if _, err := os.Stat(s.tablePath(t)); err != nil {
			fmt.Fprintf(os.Stderr, "%s is left out: it needs profiles/%s in the folder that ARBOR_TESTDATA names\n", t.name, t.file)
			continue
		}
		add(updates, t.name, multiples(10, 10), 1, binary, tuned, atree, local)
		if t == salmonella {
			add(command, t.name, []int{100}, 1, "solve", "update")
		}
	}
	return trials
}

func multiples(step, count int) (sizes []int) {
	for i := range count {
		sizes = append(sizes, step*(i+1))
	}
	return sizes
}
