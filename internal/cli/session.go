package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/arbor/arbor/internal/outfile"
	"github.com/arbor/arbor/internal/slurm"
)

// session is what every command shares: its common flags, files, clock and messages.
type session struct {
	ctx       context.Context
	threads   int
	quiet     bool
	statsPath string
	maxMemory byteSize

	// started is set once the command line has been accepted.
	started  bool
	files    outfile.Set
	paths    []string
	stdin    bool
	progress progress
	stats    stats
	statsOut io.Writer
	// cluster is set under --slurm. A signal may ask for it at any time.
	cluster atomic.Pointer[slurm.Cluster]
}

type stats struct {
	Read  float64 `json:"read_seconds"`
	Solve float64 `json:"solve_seconds"`
	Write float64 `json:"write_seconds"`
	// Edit is the part of Solve that arbor update spent after its first reply.
	Edit *float64 `json:"edit_seconds,omitempty"`
}

func newSession(ctx context.Context) *session { return &session{ctx: ctx} }

func (s *session) addFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.IntVar(&s.threads, "threads", 0, "use at most `N` threads; never changes a result (default: all cores)")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print only warnings and errors")
	flags.StringVar(&s.statsPath, "stats", "", "write the seconds spent reading, solving and writing to `FILE`, as JSON")
}

// run wraps the work of a command, whose files appear only if it succeeds.
func (s *session) run(work func(command *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) (err error) {
		if s.threads < 0 {
			return usageError("--threads must not be negative")
		}
		if s.threads > 0 && s.threads < runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(s.threads)
		}
		s.started = true
		if !s.quiet {
			s.progress.start()
		}
		if s.statsPath != "" {
			if s.statsOut, err = s.create(s.statsPath); err != nil {
				return err
			}
		}
		if err := work(command, args); err != nil && !isClosedPipe(err) {
			return err
		}
		return s.commit()
	}
}

// commit makes the files appear. A command calls it before it reports success.
func (s *session) commit() error {
	if s.statsOut != nil {
		if err := json.NewEncoder(s.statsOut).Encode(s.stats); err != nil {
			return err
		}
		s.statsOut = nil
	}
	err := s.files.Commit()
	if cluster := s.cluster.Load(); cluster != nil && err == nil {
		cluster.Finish()
	}
	return err
}

func (s *session) close() {
	s.files.Discard()
	if cluster := s.cluster.Load(); cluster != nil {
		cluster.Stop()
	}
	s.progress.stop()
}

// phase shows what is being done, and returns the function that adds the time taken to seconds.
func (s *session) phase(name string, seconds *float64) (done func()) {
	s.progress.show(name, 0, nil)
	start := time.Now()
	return func() { *seconds += time.Since(start).Seconds() }
}

// claim refuses a path that this command already reads or writes.
func (s *session) claim(path string) error {
	for _, other := range s.paths {
		if outfile.Same(path, other) {
			return usageError("%s is named twice, and would be overwritten", path)
		}
	}
	s.paths = append(s.paths, path)
	return nil
}

func isStandardStream(path string) bool { return path == "" || path == "-" }

func (s *session) create(path string) (io.Writer, error) {
	if isStandardStream(path) {
		return standardOutput{&s.progress}, nil
	}
	if err := s.claim(path); err != nil {
		return nil, err
	}
	return s.files.Create(path)
}

// standardOutput keeps the progress bar out of results on a terminal.
type standardOutput struct{ progress *progress }

func (o standardOutput) Write(p []byte) (int, error) {
	if o.progress.onSameTerminal {
		o.progress.stop()
	}
	return os.Stdout.Write(p)
}

// input is an open file or standard input.
type input struct {
	*os.File
	name string
}

// open opens an input, which stays open until the process ends.
func (s *session) open(path string) (input, error) {
	if isStandardStream(path) {
		if s.stdin {
			return input{}, usageError("only one input can be standard input")
		}
		s.stdin = true
		if term.IsTerminal(int(os.Stdin.Fd())) {
			s.progress.stop()
			s.summarise("reading standard input; end it with Ctrl-D")
		}
		return input{os.Stdin, "standard input"}, nil
	}
	if err := s.claim(path); err != nil {
		return input{}, err
	}
	file, err := os.Open(path)
	if err != nil {
		return input{}, fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return input{}, fmt.Errorf("cannot read %s: it is a directory", path)
	}
	return input{file, path}, nil
}

// openAndCreate does both before any work, so that a bad path costs no time.
func (s *session) openAndCreate(inPath, outPath string) (in input, out io.Writer, err error) {
	if in, err = s.open(inPath); err == nil {
		out, err = s.create(outPath)
	}
	return in, out, err
}

// print writes a line to standard error. If that fails, there is nowhere left to say so.
func (s *session) print(format string, args ...any) {
	s.progress.above(func() { _, _ = fmt.Fprintf(os.Stderr, format+"\n", args...) })
}

func (s *session) warn(format string, args ...any) { s.print("arbor: warning: "+format, args...) }

func (s *session) warnAbout(in input, warnings []string) {
	for _, warning := range warnings {
		s.warn("%s: %s", in.name, warning)
	}
}

// deliver writes a command's result, makes its files appear, and then prints its summary.
func (s *session) deliver(write func() error, format string, args ...any) error {
	written := s.phase("writing", &s.stats.Write)
	err := write()
	if written(); err == nil {
		err = s.commit()
	}
	if err == nil {
		s.summarise(format, args...)
	}
	return err
}

func (s *session) summarise(format string, args ...any) {
	s.progress.stop()
	s.note(format, args...)
}

func (s *session) note(format string, args ...any) {
	if !s.quiet {
		s.print(format, args...)
	}
}
