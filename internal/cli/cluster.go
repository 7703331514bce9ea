package cli

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
	"github.com/arbor/arbor/phylo"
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

` + profilesHelp,
		Example: `  arbor cluster results_alleles.tsv --at 4,7,15
  arbor cluster profiles.xlsx --at 10 --min-called 0.95 -o clusters.csv`,
		Args: arguments(0, 1),
		RunE: s.run(c.run),
	}
	command.Flags().SortFlags = false
	addThresholdFlag(command, &c.thresholds)
	c.output.add(command, "the clusters", tableFormats)
	c.profiles.add(command)
	return command
}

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

func (c *clusterCommand) run(_ *cobra.Command, args []string) error {
	format, err := c.output.format()
	if err != nil {
		return err
	}
	if err := checkThresholds(c.thresholds); err != nil {
		return err
	}
	if len(c.thresholds) == 0 {
		return usageError("give the thresholds with --at, such as --at 4,7,15")
	}
	in, err := c.open(argument(args, 0))
	if err != nil {
		return err
	}
	out, err := c.create(c.output.path)
	if err != nil {
		return err
	}
	table, err := c.readProfiles(in, &c.profiles)
	if err != nil {
		return err
	}
	summary, names := describeTable(table), sampleNames(table)
	solved := c.phase("packing", &c.stats.Solve)
	clusters, err := phylo.Clusters(table, c.thresholds, c.comparing(&c.profiles))
	if solved(); err != nil {
		return fmt.Errorf("%s: %w", in.name, err)
	}
	var counts []string
	for i, numbers := range clusters {
		counts = append(counts, fmt.Sprintf("%d at %d", len(slices.Compact(slices.Sorted(slices.Values(numbers)))), c.thresholds[i]))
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
