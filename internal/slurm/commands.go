package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// run runs one of Slurm's commands. It is not tied to the run's context: an sbatch
// that was cut short might leave a job that comes too late to be cancelled.
func run(patience time.Duration, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	command := exec.CommandContext(ctx, name, args...)
	// These would hide jobs, or make a command wait.
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "SQUEUE_") || strings.HasPrefix(setting, "SCANCEL_") || strings.HasPrefix(setting, "SBATCH_WAIT=")
	})
	var stderr bytes.Buffer
	command.Stderr, command.WaitDelay = &stderr, time.Second
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(output), nil
}

const (
	usualPatience  = 2 * time.Minute
	cancelPatience = 10 * time.Second
)

// ownOptions are those of sbatch that a run depends on, in their long and short forms.
var ownOptions = map[string]string{
	"--array": "-a", "--chdir": "-D", "--output": "-o", "--error": "-e", "--wait": "-W", "--clusters": "-M", "--quiet": "-Q", "--wrap": "", "--test-only": "",
}

// CheckArguments refuses arguments for sbatch that would break a run.
func CheckArguments(arguments []string) error {
	mayBeValue := false
	for _, argument := range arguments {
		name, _, hasValue := strings.Cut(argument, "=")
		isOption := strings.HasPrefix(argument, "-") && strings.Trim(argument, "-") != ""
		if !isOption && !mayBeValue {
			return fmt.Errorf("%q is no option; give each as in --sbatch-arg=--partition=short", argument)
		}
		for long, short := range ownOptions {
			if name == long || short != "" && strings.HasPrefix(argument, short) {
				return fmt.Errorf("%s cannot be used, because arbor must find and follow its own jobs", long)
			}
		}
		mayBeValue = isOption && !hasValue
	}
	return nil
}

var arrayLimit = regexp.MustCompile(`(?m)(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)`)

// arraySizeIn returns how many indices, from 0, an array may have under what scontrol shows.
func arraySizeIn(config string) int {
	const slurmsDefault = 1001
	size := -1
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil && (size < 0 || limit < size) {
			size = limit
		}
	}
	if size < 0 {
		return slurmsDefault
	}
	// If arrays are switched off, sbatch will say so.
	return max(1, size)
}

// indexList writes rising numbers as --array takes them.
func indexList(indices []int) string {
	var ranges []string
	for len(indices) > 0 {
		last := 0
		for last+1 < len(indices) && indices[last+1] == indices[last]+1 {
			last++
		}
		if ranges = append(ranges, strconv.Itoa(indices[0])); last > 0 {
			ranges[len(ranges)-1] += "-" + strconv.Itoa(indices[last])
		}
		indices = indices[last+1:]
	}
	return strings.Join(ranges, ",")
}

// job is one task of an array, as squeue lists it.
type job struct {
	array, state string
	index        int
	// folder is where it runs, by which a run knows its own jobs whatever they are called.
	folder string
}

func (j job) id() string  { return j.array + "_" + strconv.Itoa(j.index) }
func (j job) log() string { return filepath.Join(j.folder, j.id()+".log") }

const completed = "COMPLETED"

// Any other state, such as SUSPENDED or COMPLETING, may still lead to a result.
var endStates = []string{completed, "BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}

func (j job) ended() bool { return slices.Contains(endStates, j.state) }

// listJobs returns the user's array tasks, with those that ended in the last few minutes.
func listJobs(patience time.Duration) ([]job, error) {
	listing, err := run(patience, "squeue", "--noheader", "--all", "--array", "--states=all", "--user="+strconv.Itoa(os.Getuid()), "--format=%F %K %T %Z")
	return parseJobs(listing), err
}

func parseJobs(listing string) (jobs []job) {
	for line := range strings.Lines(listing) {
		if fields := strings.SplitN(strings.TrimSuffix(line, "\n"), " ", 4); len(fields) == 4 {
			if index, err := strconv.Atoi(fields[1]); err == nil && index >= 0 {
				jobs = append(jobs, job{fields[0], fields[2], index, fields[3]})
			}
		}
	}
	return jobs
}

// cancelJobs cancels the arrays that run below any of the folders.
func cancelJobs(folders []string) error {
	jobs, err := listJobs(cancelPatience)
	var arrays []string
	for _, j := range jobs {
		if !j.ended() && !slices.Contains(arrays, j.array) && slices.Contains(folders, filepath.Dir(filepath.Dir(j.folder))) {
			arrays = append(arrays, j.array)
		}
	}
	if arrays != nil {
		_, err = run(cancelPatience, "scancel", arrays...)
	}
	return err
}
