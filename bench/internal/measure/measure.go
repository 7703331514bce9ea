// Package measure times whole processes and finds their peak memory.
package measure

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// Usage is what one process took.
type Usage struct {
	Seconds   float64
	Megabytes float64
}

// helperFlag makes this program start another and report on it. A child's peak
// memory includes its parent's, so the parent must be a fresh, small process.
const helperFlag = "-measure-child"

// ServeAsHelper must be called first in main. It does not return in a helper process.
func ServeAsHelper() {
	if len(os.Args) < 4 || os.Args[1] != helperFlag {
		return
	}
	if err := help(os.Args[2], os.Args[3:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func help(outputPath string, args []string) error {
	output, err := os.Create(outputPath)
	if err != nil {
		return err
	}
	defer output.Close()
	child := exec.CommandContext(context.Background(), args[0], args[1:]...)
	child.Stdout, child.Stderr = output, os.Stderr
	start := time.Now()
	if err := child.Run(); err != nil {
		return err
	}
	usage := Usage{Seconds: time.Since(start).Seconds()}
	if resources, ok := child.ProcessState.SysUsage().(*syscall.Rusage); ok {
		usage.Megabytes = peak(resources)
	}
	return json.NewEncoder(os.Stdout).Encode(usage)
}

// Run runs a command with its standard output in a file.
func Run(outputPath string, args ...string) (usage Usage, err error) {
	self, err := os.Executable()
	if err != nil {
		return usage, err
	}
	var stderr bytes.Buffer
	helper := exec.CommandContext(context.Background(), self, append([]string{helperFlag, outputPath}, args...)...)
	helper.Stderr = &stderr
	report, err := helper.Output()
	if err != nil {
		return usage, fmt.Errorf("%q: %w: %s", args, err, &stderr)
	}
	return usage, json.Unmarshal(report, &usage)
}

// Median returns the run of median time.
func Median(runs []Usage) Usage {
	return slices.SortedFunc(slices.Values(runs), func(a, b Usage) int { return cmp.Compare(a.Seconds, b.Seconds) })[len(runs)/2]
}

// OwnPeak returns the most megabytes that this process has held.
func OwnPeak() float64 {
	var resources syscall.Rusage
	// It fails only for a bad argument.
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &resources)
	return peak(&resources)
}

func peak(resources *syscall.Rusage) float64 {
	if runtime.GOOS == "darwin" {
		return float64(resources.Maxrss) / 1e6
	}
	return float64(resources.Maxrss) * 1024 / 1e6
}
