// Package cli is the arbor command: flags in, a library call, a writer out.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/internal/bulk"
)

// version is set by the linker in packaged builds.
var version string

// Main runs the command line of this process, and returns its exit status.
func Main() int {
	bulk.UseHugePages()
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		// Under nohup, a hang-up must stay ignored.
		if s != syscall.SIGHUP || !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	// A closed pipe becomes an error, so that files are finished or removed.
	signal.Ignore(syscall.SIGPIPE)

	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s := newSession(ctx)
	defer s.close()
	status := make(chan int, 1)
	go func() {
		command, err := newRootCommand(s).ExecuteC()
		status <- s.report(command, err)
	}()
	// Waiting for the command to notice would not do: it may be blocked on a pipe.
	select {
	case code := <-status:
		return code
	case received := <-signals:
		number, _ := received.(syscall.Signal)
		return exitSignalled + int(number)
	}
}

// Describe returns the tree of commands, for the man pages.
func Describe() *cobra.Command { return newRootCommand(newSession(context.Background())) }

func newRootCommand(s *session) *cobra.Command {
	root := &cobra.Command{
		Use:   "arbor",
		Short: "Find optimal arborescences, with proofs",
		Long: `arbor finds optimal arborescences: directed spanning trees of least or greatest
weight. Every answer is exact, and comes with a proof on request. It also builds
outbreak trees and clusters from allele tables.

Exit status: 0 done, 1 bad input or failed I/O, 2 wrong usage, 3 no solution
exists or a check failed.`,
		Example: `  arbor solve edges.csv --root depot
  arbor solve edges.csv --certificate proof.json -o tree.tsv
  arbor verify edges.csv proof.json
  arbor tree results_alleles.tsv -o tree.nwk`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("arbor {{.Version}}\n")
	root.AddCommand(newSolveCommand(s), newVerifyCommand(s), newUpdateCommand(s), newTreeCommand(s), newDistCommand(s), newClusterCommand(s), newDatabaseCommand(s), newGenCommand(s), newTaskCommand(s))
	s.addFlags(root)
	return root
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "" {
		return info.Main.Version
	}
	if version == "" {
		return "(devel)"
	}
	return version
}

const (
	exitDone = iota
	exitBadInput
	exitUsage
	exitNoSolution
	exitSignalled = 128
)

// exitError is an error with an exit status other than exitBadInput.
type exitError struct {
	status int
	error
}

func usageError(format string, args ...any) error {
	return exitError{exitUsage, fmt.Errorf(format, args...)}
}

// report prints err, and returns the exit status for it.
func (s *session) report(command *cobra.Command, err error) int {
	s.progress.stop()
	if err == nil || isClosedPipe(err) || errors.Is(err, context.Canceled) {
		return exitDone
	}
	status := exitBadInput
	if exit, ok := errors.AsType[exitError](err); ok {
		status = exit.status
	} else if !s.started {
		status = exitUsage
	}
	s.print("arbor: %v", err)
	if status == exitUsage {
		s.print("Run '%s --help' for usage.", command.CommandPath())
	}
	return status
}
