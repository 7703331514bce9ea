package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/arbor/arbor/internal/text"
)

const (
	maxTries = 3
	// lateness is how long a result may take to show. NFS caches a folder for up to a minute.
	lateness = 90 * time.Second
	// outage is how long squeue may keep failing, as it does while its controller restarts.
	outage = 10 * time.Minute
	// Polling starts quickly for short passes, and slows down to spare the controller.
	shortestPause, longestPause = 250 * time.Millisecond, 20 * time.Second
	arrayPrefix                 = "from-"
)

// share is one task's part of a pass.
type share struct {
	result []byte
	// job is the latest try. It has no array before the first, and after one has failed.
	job   job
	tries int
	// awaited is since when its job has been over without a result.
	awaited time.Time
}

type pass struct {
	*Cluster
	folder string
	shares []share
	done   int
}

// Spread has every share of an order done, and returns the results. After an error, no job of the run is left.
func (c *Cluster) Spread(ctx context.Context, run string, order []byte, shares int, progress func(done int)) ([][]byte, error) {
	file := smallFile(orderName, order)
	p := &pass{Cluster: c, folder: filepath.Join(run, passName(filepath.Base(run), file.sum)), shares: make([]share, shares)}
	err := os.MkdirAll(p.folder, 0o700)
	if err == nil {
		err = c.ensure(p.folder, file)
	}
	if err == nil {
		err = p.follow(ctx, progress)
	}
	if err != nil {
		return nil, c.stop(err)
	}
	results := make([][]byte, shares)
	for i, s := range p.shares {
		results[i] = s.result
	}
	return results, nil
}

func (p *pass) follow(ctx context.Context, progress func(done int)) error {
	start := time.Now()
	if _, err := p.collect(); err != nil {
		return err
	}
	if p.done > 0 {
		p.Note("%d of the %d results of a pass are there from an earlier run", p.done, len(p.shares))
	}
	for answered := (time.Time{}); p.done < len(p.shares); {
		progress(p.done)
		// The queue comes before the folder, or a job could finish in between and seem to have left nothing.
		jobs, err := listJobs(usualPatience)
		if err == nil {
			answered, err = time.Now(), p.advance(jobs)
		} else if time.Since(answered) < outage {
			err = nil
		}
		if err != nil {
			return err
		}
		if p.done < len(p.shares) {
			select {
			case <-ctx.Done():
				return ctx.Err()
			case <-time.After(min(longestPause, max(shortestPause, time.Since(start)/10))):
			}
		}
	}
	progress(p.done)
	return nil
}

// collect takes in new results, and removes and returns those that fail their checksum.
func (p *pass) collect() (spoilt map[int]bool, err error) {
	// Listing the folder makes NFS look again, where asking for one name may be answered from its cache.
	entries, err := os.ReadDir(p.folder)
	if err != nil {
		return nil, err
	}
	spoilt = map[int]bool{}
	for _, entry := range entries {
		i, err := strconv.Atoi(strings.TrimSuffix(entry.Name(), filepath.Ext(entry.Name())))
		if err != nil || i < 0 || i >= len(p.shares) || entry.Name() != resultName(i) || p.shares[i].result != nil {
			continue
		}
		switch p.shares[i].result, err = readResult(p.folder, i); {
		case err == nil:
			p.done++
		case errors.Is(err, errUnsealed):
			spoilt[i], err = true, os.Remove(filepath.Join(p.folder, entry.Name()))
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return spoilt, nil
}

// track notes the state of each share's job. It adopts those that a killed run has left in the queue.
func (p *pass) track(jobs []job) {
	for i := range p.shares {
		// Slurm forgets a job some minutes after its end.
		if j := &p.shares[i].job; !j.ended() {
			j.state = ""
		}
	}
	for _, j := range jobs {
		first, err := strconv.Atoi(strings.TrimPrefix(j.folder, filepath.Join(p.folder, arrayPrefix)))
		if i := first + j.index; err == nil && i >= 0 && i < len(p.shares) && (!j.ended() || j.array == p.shares[i].job.array) {
			p.shares[i].job = j
		}
	}
}

// advance submits every share that has neither a result nor any hope of one.
func (p *pass) advance(jobs []job) error {
	p.track(jobs)
	spoilt, err := p.collect()
	if err != nil {
		return err
	}
	var needed []int
	var failures []string
	for i := range p.shares {
		s := &p.shares[i]
		if s.result != nil {
			continue
		}
		if s.job.array != "" {
			fate := s.fate(spoilt[i])
			if fate == "" {
				continue
			}
			if s.tries >= maxTries {
				return fmt.Errorf("a Slurm task failed %d times, last as job %s, which %s; %s\nThe same command resumes the run", s.tries, s.job.id(), fate, quoteLog(s.job.log()))
			}
			failures = append(failures, fmt.Sprintf("job %s %s, and its log is %s", s.job.id(), fate, s.job.log()))
		}
		needed = append(needed, i)
	}
	if failures != nil {
		p.Warn("%s tried again: %s", text.Count(len(failures), "Slurm task is", "Slurm tasks are"), failures[0])
	}
	return p.submit(needed)
}

// fate says how a job without a result has failed, or nothing if it may not have.
func (s *share) fate(spoilt bool) string {
	switch state := s.job.state; {
	case spoilt:
		return "left " + errUnsealed.Error()
	case state != completed && s.job.ended():
		return "ended as " + state
	case state != completed && state != "":
		s.awaited = time.Time{}
	case s.awaited.IsZero():
		s.awaited = time.Now()
	case time.Since(s.awaited) > lateness:
		return "left no result"
	}
	return ""
}

func quoteLog(path string) string {
	const shown = 2000
	log, err := os.ReadFile(path)
	if log = bytes.TrimSpace(log); err != nil {
		return fmt.Sprintf("it left no log at %s, so see that the nodes share that folder, or give another --workdir", path)
	} else if len(log) == 0 {
		return fmt.Sprintf("its log %s is empty", path)
	}
	return fmt.Sprintf("its log %s ends:\n%s", path, log[max(0, len(log)-shown):])
}

// submit starts the shares, in as many arrays as Slurm's limit on their size makes necessary.
func (p *pass) submit(shares []int) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.stopped != nil {
		return p.stopped
	}
	if p.arraySize == 0 {
		// Without an answer the default applies.
		config, _ := run(usualPatience, "scontrol", "show", "config")
		p.arraySize = arraySizeIn(config)
	}
	arrays := map[int][]int{}
	for _, i := range shares {
		arrays[i-i%p.arraySize] = append(arrays[i-i%p.arraySize], i%p.arraySize)
	}
	for _, first := range slices.Sorted(maps.Keys(arrays)) {
		if err := p.submitArray(first, arrays[first]); err != nil {
			return err
		}
	}
	return nil
}

// submitted finds the job's number, even behind a banner that a site's sbatch prints.
var submitted = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

func (p *pass) submitArray(first int, indices []int) error {
	stock, folder := filepath.Dir(p.folder), filepath.Join(p.folder, arrayPrefix+strconv.Itoa(first))
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	// Slurm's own requeueing has no bound.
	reply, err := run(usualPatience, "sbatch", slices.Concat([]string{"--job-name=arbor", "--no-requeue"}, p.Arguments, []string{
		"--nodes=1", "--parsable", "--array=" + indexList(indices), "--chdir=" + folder, "--output=/dev/null",
		filepath.Join(stock, scriptName), filepath.Join(stock, binaryName), p.folder, strconv.Itoa(first),
	})...)
	if err != nil {
		return err
	}
	array := submitted.FindStringSubmatch(reply)
	if array == nil {
		return fmt.Errorf("sbatch gave no job number, but %s", text.Quote(reply))
	}
	for _, index := range indices {
		s := &p.shares[first+index]
		*s = share{job: job{array: array[1], index: index, folder: folder}, tries: s.tries + 1}
	}
	p.Note("submitted Slurm job %s, of %s", array[1], text.Count(len(indices), "task", "tasks"))
	return nil
}
