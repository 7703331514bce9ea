package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/arbor/arbor/bench/internal/family"
	"github.com/arbor/arbor/bench/internal/measure"
	"github.com/arbor/arbor/bench/internal/report"
)

// dailyChange is a command on the stored samples, and all the samples that it leaves.
type dailyChange struct {
	name  string
	args  []string
	after [][]byte
}

func measureDatabase(w *workbench) error {
	simulated, batch := family.Profiles{Samples: 50_100, Loci: 3002}, 100
	if w.quick {
		simulated.Samples = 300
	}
	var table bytes.Buffer
	if err := simulated.Write(&table); err != nil {
		return err
	}
	lines := slices.Collect(bytes.Lines(table.Bytes()))
	stored, db := len(lines)-batch, w.path("changed.db")
	err := errors.Join(w.writeLines("stored.tsv", lines[:stored]), w.writeLines("one.tsv", [][]byte{lines[0], lines[stored]}),
		w.writeLines("batch.tsv", slices.Concat(lines[:1], lines[stored:])))
	if err != nil {
		return err
	}
	creation, err := w.runQuietly("db", "add", db, w.path("stored.tsv"), "--at", "4,7,15")
	if err != nil {
		return err
	}
	original, err := os.ReadFile(db)
	if err != nil {
		return err
	}
	last, _, _ := bytes.Cut(lines[stored-1], []byte("\t"))
	report.Header("Change", "Change s", "Tree s", "MB", "Fresh tree s", "Fresh MB", "Faster")
	for _, change := range []dailyChange{
		{fmt.Sprint("Add ", batch), []string{"db", "add", db, w.path("batch.tsv")}, lines},
		{"Add 1", []string{"db", "add", db, w.path("one.tsv")}, lines[:stored+1]},
		{"Remove 1", []string{"db", "remove", db, string(last)}, lines[:stored-1]},
	} {
		if err := w.compareChange(change, db, original); err != nil {
			return fmt.Errorf("%s: %w", change.name, err)
		}
	}
	fmt.Printf("\nCreating the database takes %s s. It has %d MB, from a table of %d MB.\n", report.Figure(creation.Seconds), len(original)/1e6, table.Len()/1e6)
	return nil
}

func (w *workbench) writeLines(name string, lines [][]byte) error {
	return os.WriteFile(w.path(name), bytes.Join(lines, nil), 0o600)
}

func (w *workbench) runQuietly(args ...string) (measure.Usage, error) {
	return measure.Run(w.path("output"), append([]string{w.arbor, "--quiet", "--threads", "2"}, args...)...)
}

// timeTree returns the cost of arbor tree, and a fingerprint of the tree.
func (w *workbench) timeTree(input string) (usage measure.Usage, tree string, err error) {
	if usage, err = w.runQuietly("tree", input); err == nil {
		tree, err = fingerprint(w.path("output"), false)
	}
	return usage, tree, err
}

// restore syncs the copy, so that the change does not pay for that.
func restore(path string, content []byte) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Sync(), file.Close())
}

func (w *workbench) compareChange(change dailyChange, db string, original []byte) error {
	if err := w.writeLines("all.tsv", change.after); err != nil {
		return err
	}
	fresh, want, err := w.timeTree(w.path("all.tsv"))
	if err != nil {
		return err
	}
	var changes, trees []measure.Usage
	for range w.runs {
		if err := restore(db, original); err != nil {
			return err
		}
		changed, err := w.runQuietly(change.args...)
		if err != nil {
			return err
		}
		written, got, err := w.timeTree(db)
		if err != nil || got != want {
			return errors.Join(err, errors.New("the tree is not that of a fresh run"))
		}
		changes, trees = append(changes, changed), append(trees, written)
	}
	changed, written := measure.Median(changes), measure.Median(trees)
	report.Row(change.name, report.Figure(changed.Seconds), report.Figure(written.Seconds), report.Figure(changed.Megabytes),
		report.Figure(fresh.Seconds), report.Figure(fresh.Megabytes), report.Times(fresh.Seconds/(changed.Seconds+written.Seconds)))
	return nil
}
