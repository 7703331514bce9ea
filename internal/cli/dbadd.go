package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
	"github.com/arbor/arbor/sampledb"
)

type addCommand struct {
	*session
	profiles   profileFlags
	output     outputFlags
	slurm      slurmFlags
	thresholds []int
	replace    bool
}

func newAddCommand(s *session) *cobra.Command {
	c := &addCommand{session: s}
	command := &cobra.Command{
		Use:   "add DB [PROFILES]",
		Short: "Add samples, and report their nearest neighbours and clusters",
		Long: `Add samples to a database, which is created if need be, and list each new one with
its nearest other sample and its clusters. A sample that is already stored with
the same alleles is passed over, so a job can be run again.

--at, --missing, --min-called, --missing-code and --loci are kept from the first
time, and need not be given again.

` + profilesHelp,
		Example: `  arbor db add listeria.db archive.tsv --at 4,7,15 --min-called 0.95
  arbor db add listeria.db today.tsv -o report.csv`,
		Args: arguments(1, 2),
		RunE: s.run(c.run),
	}
	command.Flags().SortFlags = false
	addThresholdFlag(command, &c.thresholds)
	command.Flags().BoolVar(&c.replace, "replace", false, "let a stored sample take other alleles")
	c.output.add(command, "the report", tableFormats)
	c.profiles.add(command)
	c.addMemoryFlag(command)
	c.slurm.add(command)
	return command
}

// adopt takes over the settings of a database, and refuses flags that say otherwise.
func (c *addCommand) adopt(command *cobra.Command, path string, stored sampledb.Settings) error {
	f, sorted := &c.profiles, func(numbers []int) string { return strings.Join(numerals(slices.Sorted(slices.Values(numbers))), ",") }
	for _, flag := range []struct{ name, given, fixed string }{
		{"at", sorted(c.thresholds), sorted(stored.Thresholds)},
		{"missing", f.missing, treatments[min(max(0, int(stored.Missing)), len(treatments)-1)]},
		{"min-called", fmt.Sprint(f.MinCalled), fmt.Sprint(stored.MinCalled)},
	} {
		if command.Flags().Changed(flag.name) && flag.given != flag.fixed {
			return fmt.Errorf("%s was created with --%s %q, which cannot change; to start anew, add its arbor db export to another database", path, flag.name, flag.fixed)
		}
	}
	f.MinCalled, f.MissingCodes, f.Loci = stored.MinCalled, slices.Concat(f.MissingCodes, stored.MissingCodes), stored.Loci
	return nil
}

func (c *addCommand) run(command *cobra.Command, args []string) error {
	format, err := c.output.format()
	if err != nil {
		return err
	}
	if err := c.useSlurm(command, &c.slurm, "db add"); err != nil {
		return err
	}
	path, options := args[0], c.databaseOptions()
	if err := errors.Join(checkThresholds(c.thresholds), c.claimDatabase(path)); err != nil {
		return err
	}
	stored, err := sampledb.ReadSettings(path, options)
	if err == nil {
		err = c.adopt(command, path, stored)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return explainDatabase(err)
	}
	in, out, err := c.openAndCreate(argument(args, 1), c.output.path)
	if err != nil {
		return err
	}
	if sampledb.Is(in) {
		return fmt.Errorf("%s is a database; arbor db export makes it a table to add", in.name)
	}
	f := &c.profiles
	table, err := c.readProfiles(in, f)
	if err != nil {
		return err
	}
	summary, settings := describeTable(table), sampledb.Settings{Missing: f.treatment(), Thresholds: c.thresholds, MinCalled: f.MinCalled, MissingCodes: f.MissingCodes, Loci: f.Loci}
	solved := c.phase("adding", &c.stats.Solve)
	report, err := sampledb.Add(path, table, sampledb.AddOptions{Options: options, Settings: settings, Replace: c.replace})
	if solved(); err != nil {
		return explainDatabase(err)
	}
	c.announce(report.Events)
	return c.deliver(func() error { return writeArrivals(render.NewRows(out, format == "csv"), report) },
		"%s; %d stored, %d already there; %s holds %s", summary, len(report.Arrivals), report.Unchanged, path, text.Count(report.Samples, "sample", "samples"))
}

func writeArrivals(rows *render.Rows, report *sampledb.Report) error {
	rows.Write(append([]string{"sample", "nearest", "distance"}, numerals(report.Thresholds)...)...)
	for _, arrival := range report.Arrivals {
		distance := strconv.Itoa(arrival.Distance)
		if arrival.Nearest == "" {
			distance = ""
		}
		rows.Write(append([]string{arrival.Name, arrival.Nearest, distance}, numerals(arrival.Clusters)...)...)
	}
	return rows.Flush()
}
