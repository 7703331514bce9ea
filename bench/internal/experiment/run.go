package experiment

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/arbor/arbor/bench/internal/measure"
)

// Figures are the results of a trial, by name.
type Figures map[string]float64

// The figures.
const (
	vertexCount = "vertices"
	edgeCount   = "edges"
	seconds     = "seconds"
	megabytes   = "megabytes"
	precision   = "precision"
	recall      = "recall"
)

// Run makes the trials that the journal lacks, and then the tables and plots.
func (s *Suite) Run() error {
	j, err := openJournal(filepath.Join(s.Out, "journal.jsonl"))
	if err != nil {
		return err
	}
	defer j.file.Close()
	trials, start, shown := s.plan(), time.Now(), time.Time{}
	for i, t := range trials {
		first := t
		if first.Instance, first.Run = 0, 0; j.entries[t].Figures != nil || j.entries[first].Took > s.Patience {
			continue
		}
		if time.Since(shown) > 5*time.Second {
			shown = time.Now()
			fmt.Fprintf(os.Stderr, "%s trial %d of %d: %v\n", time.Since(start).Round(time.Second), i+1, len(trials), t)
		}
		begun := time.Now()
		figures, err := s.try(t)
		if err == nil {
			err = j.add(entry{t, figures, time.Since(begun)})
		}
		if err != nil {
			return fmt.Errorf("%v: %w", t, err)
		}
	}
	results := summarise(trials, j.entries)
	if err := results.writeTables(s.Out); err != nil {
		return err
	}
	if err := results.writePlots(s.Out); err != nil {
		return err
	}
	results.printDigest()
	fmt.Println("The tables and plots are in", s.Out)
	return nil
}

func (s *Suite) scratch(name string) string { return filepath.Join(s.Scratch, name) }

func (s *Suite) try(t Trial) (figures Figures, err error) {
	switch t.Experiment {
	case accuracy:
		return s.tryTree(t)
	case command:
		return s.tryCommand(t)
	}
	o := order{Trial: t}
	if o.Matrix, err = s.matrixFile(t.Input); err != nil {
		return nil, err
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	argument, err := json.Marshal(o)
	if err != nil {
		return nil, err
	}
	output, _, err := s.capture(self, trialFlag, string(argument))
	if err != nil {
		return nil, err
	}
	return figures, json.Unmarshal(output, &figures)
}

// capture measures a command, and returns its output.
func (s *Suite) capture(args ...string) ([]byte, measure.Usage, error) {
	usage, err := measure.Run(s.scratch("output"), args...)
	if err != nil {
		return nil, usage, err
	}
	output, err := os.ReadFile(s.scratch("output"))
	return output, usage, err
}
