package cli

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
	"github.com/arbor/arbor/sampledb"
)

type clusterCommand struct {
	*session
	profiles   profileFlags
	output     outputFlags
	thresholds []int
}

func newClusterCommand(s *session) *cobra.Command {
	c := &clusterCommand{session: s}
	command := &cobra.Command{
		Use:   "cluster [PROFILES] --at N,N,...",
		Short: "Group samples by single linkage at several thresholds",
		Long: `Group samples by single linkage: two share a cluster if a chain of distances no
greater than the threshold joins them. Clusters are numbered from 1, the largest first.
A database has numbers that last, at its own thresholds, which are the default.

` + sourceHelp,
		Example: `  arbor cluster results_alleles.tsv --at 4,7,15
  arbor cluster profiles.xlsx --at 10 --min-called 0.95 -o clusters.csv`,
		Args: arguments(0, 1),
		RunE: s.run(c.run),
	}
	command.Flags().SortFlags = false
	addThresholdFlag(command, &c.thresholds)
	c.output.add(command, "the clusters", tableFormats)
	c.profiles.add(command)
	c.addMemoryFlag(command)
	return command
}

var errNoThresholds = usageError("give the thresholds with --at, such as --at 4,7,15")

var tableFormats = []string{"tsv", "csv"}

func addThresholdFlag(command *cobra.Command, thresholds *[]int) {
	command.Flags().IntSliceVar(thresholds, "at", nil, "the `THRESHOLDS`, in allele differences, such as 4,7,15")
}

func checkThresholds(thresholds []int) error {
	for i, threshold := range thresholds {
		if threshold < 0 || slices.Index(thresholds, threshold) < i {
			return usageError("--at %d is negative or given twice", threshold)
		}
	}
	return nil
}

func numerals(numbers []int) []string {
	words := make([]string, len(numbers))
	for i, number := range numbers {
		words[i] = strconv.Itoa(number)
	}
	return words
}

func (c *clusterCommand) run(command *cobra.Command, args []string) error {
	format, err := c.output.format()
	if err != nil {
		return err
	}
	if err := checkThresholds(c.thresholds); err != nil {
		return err
	}
	in, out, err := c.openAndCreate(argument(args, 0), c.output.path)
	if err != nil {
		return err
	}
	if len(c.thresholds) == 0 && !sampledb.Is(in) {
		return errNoThresholds
	}
	source, err := c.readSource(command, in, &c.profiles)
	if err != nil {
		return err
	}
	if source.db != nil {
		stored := source.db.Settings().Thresholds
		if len(c.thresholds) == 0 {
			c.thresholds = stored
		}
		if others := slices.DeleteFunc(slices.Clone(c.thresholds), func(t int) bool { return slices.Contains(stored, t) }); len(others) > 0 {
			c.warn("%s keeps no numbers at %s, so clusters there are numbered by size", in.name, text.Join(numerals(others)))
		}
	}
	if len(c.thresholds) == 0 {
		return errNoThresholds
	}
	summary, names := source.summary, source.names
	solved := c.phase("packing", &c.stats.Solve)
	clusters, err := source.clusters(c.thresholds)
	if solved(); err != nil {
		return err
	}
	var counts []string
	for i, numbers := range clusters {
		counts = append(counts, fmt.Sprintf("%d at %d", countDistinct(numbers), c.thresholds[i]))
	}
	return c.deliver(func() error {
		rows := render.NewRows(out, format == "csv")
		rows.Write(append([]string{"sample"}, numerals(c.thresholds)...)...)
		for sample, name := range names {
			row := []string{name}
			for _, numbers := range clusters {
				row = append(row, strconv.Itoa(numbers[sample]))
			}
			rows.Write(row...)
		}
		return rows.Flush()
	}, "%s; clusters: %s", summary, text.Join(counts))
}
