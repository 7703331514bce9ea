package experiment

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/bench/internal/measure"
)

// trialFlag makes this program carry out one order.
const trialFlag = "-trial"

// order is what the process of a trial is told.
type order struct {
	Trial
	// Matrix is the file of a real table's distances.
	Matrix string
}

var algorithms = map[string]arbor.Algorithm{
	edmonds: arbor.Edmonds, binary: arbor.TarjanBinary, binomial: arbor.TarjanBinomial, pairing: arbor.TarjanPairing, tuned: arbor.Auto,
}

// ServeTrial must be called early in main. It does not return in the process of a trial.
func ServeTrial() {
	if len(os.Args) != 3 || os.Args[1] != trialFlag {
		return
	}
	// The paper's solvers have one thread, so ours get no more.
	runtime.GOMAXPROCS(1)
	var o order
	var figures Figures
	err := json.Unmarshal([]byte(os.Args[2]), &o)
	if err == nil {
		figures, err = o.carryOut()
	}
	if err = errors.Join(err, json.NewEncoder(os.Stdout).Encode(figures)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// carryOut measures memory before it checks the answer, and without what the idle program takes.
func (o order) carryOut() (Figures, error) {
	idle, figures := measure.OwnPeak(), Figures{}
	work := o.solveEdges
	if o.Experiment == updates {
		work = o.solveOrEditMatrix
	}
	check, err := work(figures)
	if err != nil {
		return nil, err
	}
	figures[megabytes] = measure.OwnPeak() - idle
	return figures, check()
}

func (o order) solveEdges(figures Figures) (check func() error, err error) {
	edges, err := loadEdges(o.Trial)
	if err != nil {
		return nil, err
	}
	start := time.Now()
	forest, err := arbor.Solve(o.Size, edges, arbor.WithAlgorithm(algorithms[o.Method]))
	figures[seconds], figures[vertexCount], figures[edgeCount] = time.Since(start).Seconds(), float64(o.Size), float64(len(edges))
	return func() error { return arbor.Verify(o.Size, edges, forest.Certificate()) }, err
}

func (o order) solveOrEditMatrix(figures Figures) (check func() error, err error) {
	m, err := loadMatrix(o)
	if err != nil {
		return nil, err
	}
	figures[vertexCount], figures[edgeCount] = float64(m.N), float64(m.N*(m.N-1))
	algorithm, afresh := algorithms[o.Method]
	if !afresh {
		return o.edit(m, figures)
	}
	start := time.Now()
	forest, err := arbor.SolveMatrix[int](m, arbor.WithAlgorithm(algorithm))
	figures[seconds] = time.Since(start).Seconds()
	return func() error { return arbor.VerifyMatrix(m, forest.Certificate()) }, err
}
