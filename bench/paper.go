package main

import (
	"os"
	"path/filepath"

	"github.com/arbor/arbor/bench/internal/experiment"
)

func repeatPaper(w *workbench) error {
	suite := experiment.Suite{
		Out: w.out, Scratch: w.folder, Arbor: w.arbor, Runs: w.runs, Quick: w.quick, Patience: w.patience,
		Data: os.Getenv("ARBOR_TESTDATA"), GrapeTree: os.Getenv("GRAPETREE_RS"),
	}
	if w.quick {
		// Its real tables are cut short, so it must not share a journal with a full run.
		suite.Out, suite.Runs = filepath.Join(suite.Out, "quick"), min(w.runs, 2)
	}
	return suite.Run()
}
