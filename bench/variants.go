package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/bench/internal/report"
)

// medianSeconds times work, which returns an error if its answer is wrong.
func medianSeconds(runs int, work func() error) (float64, error) {
	times := make([]float64, runs)
	for i := range times {
		started := time.Now()
		if err := work(); err != nil {
			return 0, err
		}
		times[i] = time.Since(started).Seconds()
	}
	slices.Sort(times)
	return times[runs/2], nil
}

func measureVariants(w *workbench) error {
	r := rand.New(rand.NewPCG(1, 7))
	return errors.Join(measureRanking(w, r), measureParsing(w, r))
}

func measureRanking(w *workbench, r *rand.Rand) error {
	const n, trees = 200, 100
	m := arbor.Matrix[int]{N: n, Cells: make([]int, n*n)}
	for i := range m.Cells {
		m.Cells[i] = r.IntN(1001)
	}
	var optimum *arbor.Forest[int]
	single, err := medianSeconds(20*w.runs, func() (err error) {
		optimum, err = arbor.SolveMatrix[int](m, arbor.Root(0))
		return err
	})
	if err != nil {
		return err
	}
	ranking, err := medianSeconds(w.runs, func() error {
		count, last := 0, optimum.Weight()
		for f, err := range arbor.BestMatrix[int](m, arbor.Root(0)) {
			if err != nil || f.Weight() < last || count == 0 && f.Weight() != last {
				return errors.Join(err, errors.New("the trees are out of order"))
			}
			if count, last = count+1, f.Weight(); count == trees {
				break
			}
		}
		return nil
	})
	fmt.Printf("The %d best trees of a complete graph of %d vertices take %s ms, or %s single solves.\n", trees, n, report.Figure(1000*ranking), report.Figure(ranking/single))
	return errors.Join(err, arbor.VerifyMatrix(m, optimum.Certificate()))
}

func measureParsing(w *workbench, r *rand.Rand) error {
	const n, sentences = 30, 500
	options := []arbor.Option{arbor.Root(0), arbor.Maximize(), arbor.SingleChild()}
	var matrices []arbor.Matrix[float32]
	var want, got []int
	for range sentences {
		m := arbor.Matrix[float32]{N: n, Cells: make([]float32, n*n)}
		for i := range m.Cells {
			m.Cells[i] = float32(r.NormFloat64())
		}
		f, err := arbor.SolveMatrix[float32](m, options...)
		if err != nil {
			return err
		}
		for v := range n {
			want = append(want, f.Parent(v))
		}
		matrices = append(matrices, m)
	}
	solver, err := arbor.NewMatrixSolver[float32](options...)
	if err != nil {
		return err
	}
	seconds, err := medianSeconds(4*w.runs, func() (err error) {
		got = got[:0]
		for i := 0; i < len(matrices) && err == nil; i++ {
			got, err = solver.AppendParents(got, matrices[i])
		}
		if !slices.Equal(got, want) {
			return errors.Join(err, errors.New("the MatrixSolver gave other trees"))
		}
		return nil
	})
	fmt.Printf("A MatrixSolver solves %.0f matrices of %d × %d float32 scores a second, with a single child, on one thread.\n", sentences/seconds, n, n)
	return err
}
