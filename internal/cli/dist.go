package cli

import (
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/render"
)

type distCommand struct {
	*session
	profiles profileFlags
	output   outputFlags
	directed bool
	within   int
}

func newDistCommand(s *session) *cobra.Command {
	c := &distCommand{session: s}
	command := &cobra.Command{
		Use:   "dist [PROFILES]",
		Short: "Count the allele differences between all samples",
		Long: `Count the allele differences between all samples, as a square table in the order
of the input, or as a list of pairs. The output streams, and is never held whole.

` + sourceHelp,
		Example: `  arbor dist results_alleles.tsv -o distances.tsv
  arbor dist results_alleles.tsv --within 7
  arbor dist profiles.tsv --missing scale --to phylip`,
		Args: arguments(0, 1),
		RunE: s.run(c.run),
	}
	command.Flags().SortFlags = false
	command.Flags().BoolVar(&c.directed, "directed", false, "write MSTreeV2's distance from each row to each column")
	command.Flags().IntVar(&c.within, "within", 0, "list only the pairs at most `N` apart")
	c.output.add(command, "the distances", []string{"tsv", "csv", "phylip", "pairs"})
	c.profiles.add(command)
	c.addMemoryFlag(command)
	return command
}

func (c *distCommand) run(command *cobra.Command, args []string) error {
	format, err := c.output.format()
	if err != nil {
		return err
	}
	limited := command.Flags().Changed("within")
	pairs := limited || format == "pairs"
	switch {
	case c.within < 0:
		return usageError("--within must not be negative")
	case limited && (format == "phylip" || c.output.to == "tsv" || c.output.to == "csv"):
		return usageError("--within lists pairs, and a square table cannot leave any out; give --to pairs")
	case !limited:
		c.within = math.MaxInt
	}
	in, out, err := c.openAndCreate(argument(args, 0), c.output.path)
	if err != nil {
		return err
	}
	source, err := c.readSource(command, in, &c.profiles)
	if err != nil {
		return err
	}
	summary, names := source.summary, source.names
	solved := c.phase("packing", &c.stats.Solve)
	profiles, err := source.distances()
	if err != nil {
		return err
	}
	// Writing goes on beside the comparisons, and so counts as solving.
	if csv := format == "csv" || c.output.extensionFormat() == "csv" && pairs; pairs {
		err = c.writePairs(render.NewPairs(out, names, csv), profiles)
	} else {
		err = c.writeMatrix(out, format, names, profiles)
	}
	solved()
	return c.deliver(func() error { return err }, "%s", summary)
}

func (c *distCommand) writeMatrix(out io.Writer, format string, names []string, profiles *distance.Profiles) error {
	matrix, err := render.NewMatrix(out, names, format)
	if err == nil {
		err = profiles.Rows(c.directed, matrix.WriteRow)
	}
	if err != nil {
		return err
	}
	return matrix.Flush()
}

func (c *distCommand) writePairs(pairs *render.Pairs, profiles *distance.Profiles) (err error) {
	if !c.directed {
		err = profiles.Pairs(c.within, pairs.Write)
	} else {
		err = profiles.Rows(true, func(from int, distances []int32) (err error) {
			for to := 0; to < len(distances) && err == nil; to++ {
				if to != from && int(distances[to]) <= c.within {
					err = pairs.Write(from, to, int(distances[to]))
				}
			}
			return err
		})
	}
	if err != nil {
		return err
	}
	return pairs.Flush()
}
