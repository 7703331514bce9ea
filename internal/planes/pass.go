package planes

import (
	"context"

	"github.com/arbor/arbor/internal/parallel"
)

// Run says how passes over pairs are run.
type Run struct {
	Context context.Context
	Threads int
	// Progress, unless nil, hears how many of a pass's pairs have been compared.
	Progress func(done, total int64)
}

// Pass takes rows block by block on all threads. S is one block's state, and is reused.
type Pass[S any] struct {
	// Work sees a block that holds the rows from start to end.
	Work func(state *S, block *Block, start, end int)
	// Commit, unless nil, then sees the states one at a time, in order.
	Commit func(state *S, start, end int) error
	// Pairs returns how many pairs the rows before a position stand for.
	Pairs func(end int) int64
}

// Run makes the pass over the given rows of s.
func (p Pass[S]) Run(s *Set, run Run, rows []int32) error {
	type task struct {
		state      S
		block      Block
		start, end int
	}
	workers := parallel.Workers(run.Threads, len(rows), group)
	// Smaller blocks keep all workers busy on few rows.
	size, next := min(s.Lanes(), (len(rows)/workers/group+1)*group), 0
	return parallel.Pipeline[task]{
		Fill: func(t *task) (bool, error) {
			t.start, t.end, next = next, min(next+size, len(rows)), next+size
			return t.start < len(rows), run.Context.Err()
		},
		Work: func(t *task) {
			t.block.Hold(s, rows[t.start:t.end])
			p.Work(&t.state, &t.block, t.start, t.end)
		},
		Commit: func(t *task) error {
			if run.Progress != nil {
				run.Progress(p.Pairs(t.end), p.Pairs(len(rows)))
			}
			if p.Commit == nil {
				return nil
			}
			return p.Commit(&t.state, t.start, t.end)
		},
	}.Run(workers)
}

// Against is Pairs for rows that each meet so many others.
func Against(others int) func(int) int64 {
	return func(end int) int64 { return int64(end) * int64(others) }
}

// AgainstLater is Pairs for n rows that each meet those after them.
func AgainstLater(n int) func(int) int64 {
	return func(end int) int64 { return int64(end) * int64(2*n-end-1) / 2 }
}

// Sequence returns the numbers below n.
func Sequence(n int) []int32 {
	sequence := make([]int32, n)
	for i := range sequence {
		sequence[i] = int32(i)
	}
	return sequence
}

// NewRun returns a Run whose context is not nil.
func NewRun(ctx context.Context, threads int, progress func(done, total int64)) Run {
	if ctx == nil {
		ctx = context.Background()
	}
	return Run{ctx, threads, progress}
}
