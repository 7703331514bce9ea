// Package slurm spreads passes over job arrays, through sbatch and a shared work folder.
//
// Slurm does the scheduling. This package keeps no state but the folder: what a pass still
// needs is whatever has neither a result there nor a job in the queue. Names are
// checksums of what they depend on, so the same run finds its earlier work, and no other does.
//
//	run-…/         the binary, the script, and the stock that all passes read
//	  pass-…/      the order, and a result for each share
//	    from-N/    where the array runs whose index 0 is share N, and its logs
package slurm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"unicode"

	"github.com/gofrs/flock"

	"github.com/arbor/arbor/internal/outfile"
)

// TaskCommand is the command of this program that must call [Task], with the folder of a pass and a share.
const TaskCommand = "slurm-task"

// script gets its paths as arguments, so that no user's text is ever code. A
// shared disk may take a minute to show a node the folder that is made last. The
// script opens its own log, because Slurm would rewrite a % or \ in the path.
const script = `#!/bin/sh
waited=0 logs="$2/` + arrayPrefix + `$3"
until [ -d "$logs" ] || [ "$waited" -ge 90 ]; do sleep 1; waited=$((waited + 1)); done
exec >"$logs/${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log" 2>&1
exec "$1" ` + TaskCommand + ` --threads "${SLURM_CPUS_ON_NODE:-0}" -- "$2" "$(($3 + SLURM_ARRAY_TASK_ID))"
`

// Options says how to use Slurm.
type Options struct {
	Tasks   int
	Workdir string
	// Arguments go to sbatch.
	Arguments []string
	// Purpose tells apart runs on the same stock.
	Purpose string
	// Note hears what is submitted, and Warn what goes wrong.
	Note, Warn func(format string, args ...any)
}

// Cluster is one run. It is safe for concurrent use.
type Cluster struct {
	Options
	// madeWorkdir says that the folder was not there before.
	madeWorkdir bool
	writing     sync.Mutex
	files       outfile.Set

	// mutex keeps a submission from slipping past a cancellation.
	mutex   sync.Mutex
	folders []string
	locks   []*flock.Flock
	// stopped is why nothing more may be submitted.
	stopped error
	// arraySize is zero until it has been asked for.
	arraySize int
}

// New sees that Slurm's commands are there, and that the folder can be used.
func New(options Options) (c *Cluster, err error) {
	for _, name := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(name); err != nil {
			return nil, fmt.Errorf("--slurm needs Slurm's %s, which is not on the PATH; without --slurm the work is done on this machine", name)
		}
	}
	c = &Cluster{Options: options}
	if c.Workdir, err = filepath.Abs(options.Workdir); err != nil {
		return nil, err
	}
	if strings.ContainsFunc(c.Workdir, unicode.IsControl) {
		return nil, fmt.Errorf("squeue cannot show the work folder %q on one line; give another --workdir", c.Workdir)
	}
	_, err = os.Stat(c.Workdir)
	if c.madeWorkdir = err != nil; os.MkdirAll(c.Workdir, 0o777) != nil {
		return nil, fmt.Errorf("cannot make the work folder %s; give another --workdir", c.Workdir)
	}
	return c, nil
}

// Tasks returns the number of shares that a pass should have.
func (c *Cluster) Tasks() int { return c.Options.Tasks }

// Stock fills the folder of a run, and returns it.
func (c *Cluster) Stock(_ context.Context, write func(io.Writer) error) (folder string, err error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	// A copy is there for every node to see, and outlasts an upgrade.
	files := []*content{{name: stockName, write: write}, {name: binaryName, write: copyOf(self)}, {name: scriptName, write: literally([]byte(script))}}
	for _, f := range files {
		if f.sum, err = sumOf(f.write); err != nil {
			return "", err
		}
	}
	folder = filepath.Join(c.Workdir, runName(files[0].sum, files[1].sum, c.Purpose))
	// Profiles may be patients' data.
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return "", err
	}
	// Some shared disks have no locks. Two runs would then only repeat each other's work.
	lock := flock.New(filepath.Join(folder, "lock"))
	if locked, err := lock.TryLock(); err == nil && !locked {
		return "", fmt.Errorf("the same command is already running in %s", folder)
	}
	c.mutex.Lock()
	c.folders, c.locks = append(c.folders, folder), append(c.locks, lock)
	c.mutex.Unlock()
	for _, f := range append(files, smallFile(purposeName, []byte(c.Purpose))) {
		if err := c.ensure(folder, f); err != nil {
			return "", err
		}
	}
	return folder, os.Chmod(filepath.Join(folder, binaryName), 0o700)
}

// Stop cancels the run's jobs, and keeps their results for another try. Any goroutine may call it at any time.
func (c *Cluster) Stop() { _ = c.stop(context.Canceled) }

// stop returns the first cause that it was given.
func (c *Cluster) stop(cause error) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.stopped != nil {
		return c.stopped
	}
	c.stopped = cause
	c.files.Discard()
	if c.arraySize > 0 {
		if err := cancelJobs(c.folders); err != nil {
			c.Warn("jobs in %s may still be running: %v", c.Workdir, err)
		}
	}
	c.removeEmptyWorkdir()
	return cause
}

// Finish removes the run's files, once its result is safe.
func (c *Cluster) Finish() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.stopped = errors.New("the run has finished")
	for i, folder := range c.folders {
		if err := errors.Join(c.locks[i].Close(), os.RemoveAll(folder)); err != nil {
			c.Warn("%s is no longer needed, but could not be removed: %v", folder, err)
		}
	}
	c.folders, c.locks = nil, nil
	c.removeEmptyWorkdir()
}

func (c *Cluster) removeEmptyWorkdir() {
	if c.madeWorkdir {
		// It fails if anything is left inside, as it should.
		_ = os.Remove(c.Workdir)
	}
}
