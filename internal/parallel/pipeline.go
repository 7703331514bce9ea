package parallel

import "sync"

// Pipeline passes a stream of jobs through three steps. Fill and Commit see one
// job at a time, in the order of the stream; Work sees many at once. Jobs are
// reused, so their buffers are too.
type Pipeline[Job any] struct {
	// Fill makes job the next of the stream, and reports whether there was one.
	Fill   func(job *Job) (bool, error)
	Work   func(job *Job)
	Commit func(job *Job) error
}

// Run drains the stream and returns the error that a single worker would meet first.
func (p Pipeline[Job]) Run(workers int) error {
	r := &pipelineRun[Job]{Pipeline: p, ready: map[int]*Job{}}
	// Spare jobs let a worker go on while an earlier job holds up its commit.
	r.free = make(chan *Job, 2*workers)
	for range cap(r.free) {
		r.free <- new(Job)
	}
	var group sync.WaitGroup
	for range workers - 1 {
		group.Go(r.work)
	}
	r.work()
	group.Wait()
	if r.commitErr != nil {
		return r.commitErr
	}
	return r.fillErr
}

type pipelineRun[Job any] struct {
	Pipeline[Job]
	free chan *Job

	filling sync.Mutex
	filled  int
	drained bool
	fillErr error

	queue      sync.Mutex
	ready      map[int]*Job
	committed  int
	committing bool
	commitErr  error
}

func (r *pipelineRun[Job]) work() {
	for {
		job := <-r.free
		position, ok := r.fill(job)
		if !ok {
			r.free <- job
			return
		}
		r.Work(job)
		if !r.commit(position, job) {
			r.filling.Lock()
			r.drained = true
			r.filling.Unlock()
		}
	}
}

func (r *pipelineRun[Job]) fill(job *Job) (position int, ok bool) {
	r.filling.Lock()
	defer r.filling.Unlock()
	if r.drained {
		return 0, false
	}
	if ok, r.fillErr = r.Fill(job); !ok || r.fillErr != nil {
		r.drained = true
		return 0, false
	}
	r.filled++
	return r.filled - 1, true
}

// commit queues job, then commits every job whose turn it is unless another
// worker is already doing so. It reports whether all commits have succeeded.
func (r *pipelineRun[Job]) commit(position int, job *Job) bool {
	r.queue.Lock()
	defer r.queue.Unlock()
	r.ready[position] = job
	for !r.committing && r.ready[r.committed] != nil {
		next, err := r.ready[r.committed], r.commitErr
		delete(r.ready, r.committed)
		r.committing = true
		r.queue.Unlock()
		if err == nil {
			err = r.Commit(next)
		}
		r.free <- next
		r.queue.Lock()
		r.committing, r.commitErr = false, err
		r.committed++
	}
	return r.commitErr == nil
}
