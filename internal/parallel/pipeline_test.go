package parallel

import (
	"errors"
	"runtime"
	"testing"
)

func TestPipelineCommitsInOrderAndStopsAtTheFirstError(t *testing.T) {
	errFill, errCommit := errors.New("fill"), errors.New("commit")
	for workers := 1; workers <= 8; workers++ {
		for failAt, want := range map[int]error{300: errCommit, 499: errCommit, 500: errFill} {
			filled, committed := 0, 0
			err := Pipeline[int]{
				Fill: func(job *int) (bool, error) {
					if *job, filled = filled, filled+1; *job == 500 {
						return false, errFill
					}
					return true, nil
				},
				Work: func(job *int) {
					for range *job % 5 {
						runtime.Gosched()
					}
				},
				Commit: func(job *int) error {
					if *job == failAt || *job != committed {
						return errCommit
					}
					committed++
					return nil
				},
			}.Run(workers)
			if !errors.Is(err, want) || committed != failAt {
				t.Errorf("%d workers: %v after %d commits, want %v after %d", workers, err, committed, want, failAt)
			}
		}
	}
}
