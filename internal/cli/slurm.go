package cli

import (
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/internal/slurm"
	"github.com/arbor/arbor/internal/spanning"
)

// maxTasks is Slurm's default limit on all its jobs.
const maxTasks = 10_000

// slurmFlags says where passes over the pairs are made.
type slurmFlags struct{ slurm.Options }

func (f *slurmFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.IntVar(&f.Tasks, "slurm", 0, "spread the comparisons over a Slurm job array of `N` tasks")
	flags.StringVar(&f.Workdir, "workdir", "arbor-work", "with --slurm, a `DIR` that all nodes share")
	flags.StringArrayVar(&f.Arguments, "sbatch-arg", nil, "with --slurm, give `ARG` to sbatch, as in --sbatch-arg=--mem=8G; repeat for several")
}

// useSlurm makes the session's searches go through Slurm, if the flags ask for it.
func (s *session) useSlurm(command *cobra.Command, f *slurmFlags, purpose string) error {
	flags := command.Flags()
	switch {
	case !flags.Changed("slurm") && (flags.Changed("workdir") || flags.Changed("sbatch-arg")):
		return usageError("--workdir and --sbatch-arg are for --slurm, which is not given")
	case !flags.Changed("slurm"):
		return nil
	case f.Tasks < 1 || f.Tasks > maxTasks:
		return usageError("--slurm takes a number of tasks from 1 to %d", maxTasks)
	}
	if err := slurm.CheckArguments(f.Arguments); err != nil {
		return usageError("--sbatch-arg: %w", err)
	}
	f.Purpose, f.Note, f.Warn = purpose, s.note, s.warn
	cluster, err := slurm.New(f.Options)
	if err == nil {
		s.cluster.Store(cluster)
		s.ctx = spanning.WithFarm(s.ctx, cluster)
	}
	return err
}

func newTaskCommand(s *session) *cobra.Command {
	return &cobra.Command{
		Use:    slurm.TaskCommand + " PASS SHARE",
		Short:  "Do one share of a pass, as the jobs of --slurm do",
		Hidden: true,
		Args:   arguments(2, 2),
		RunE: s.run(func(_ *cobra.Command, args []string) error {
			share, err := strconv.Atoi(args[1])
			if err != nil {
				return usageError("the share: %w", err)
			}
			return slurm.Task(args[0], share, func(stock, order io.Reader, out io.Writer) error {
				return spanning.Serve(s.ctx, s.threads, stock, order, share, out)
			})
		}),
	}
}
