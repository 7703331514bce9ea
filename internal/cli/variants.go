package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
)

// variantFlags ask arbor solve for something other than the one best sum.
type variantFlags struct {
	singleChild bool
	objective   string
	best        int
}

// Ranking keeps each tree so far, at a few bytes for each vertex and some for itself.
const maxRankedVertices, verticesPerTree = 500_000_000, 50

func (f *variantFlags) add(command *cobra.Command) {
	f.objective = "sum"
	command.Flags().BoolVar(&f.singleChild, "single-child", false, "give the one --root exactly one child")
	addChoice(command, &f.objective, "objective", []string{"sum", "bottleneck"}, "`WHAT` to optimise, the total or the worst edges: %s")
	command.Flags().IntVar(&f.best, "best", 0, "write the `K` best trees, the best first")
}

func (f *variantFlags) options() (options []arbor.Option) {
	if f.singleChild {
		options = append(options, arbor.SingleChild())
	}
	if f.objective == "bottleneck" {
		options = append(options, arbor.Bottleneck())
	}
	return options
}

func (c *solveCommand) checkVariants(command *cobra.Command, format string) error {
	f := &c.variants
	ranks, bottleneck := command.Flags().Changed("best"), f.objective == "bottleneck"
	switch {
	case !ranks && !bottleneck && !f.singleChild:
	case ranks && f.best < 1:
		return usageError("--best must be at least 1")
	case ranks && format != "tsv" && format != "csv" && format != "json":
		return usageError("--best writes several trees, which %s cannot tell apart; --to can be tsv, csv or json", format)
	case f.singleChild && (len(c.mode.roots) != 1 || c.mode.branching || c.unreachable == "forest"):
		return usageError("--single-child needs exactly one --root, and neither --branching nor --unreachable forest, which add others")
	case bottleneck && c.mode.branching:
		return usageError("--branching asks whether an edge improves the sum, which --objective bottleneck does not look at")
	case bottleneck && (ranks || f.singleChild):
		return usageError("--best and --single-child compare sums, which --objective bottleneck does not have")
	case c.certificatePath != "":
		return usageError("a --certificate proves the best sum of all trees, which --best, --single-child and --objective bottleneck do not ask for")
	case c.algorithm != "auto":
		return usageError("--best, --single-child and --objective bottleneck have a solver of their own, so --algorithm and --heap do not apply")
	}
	return nil
}

// writeBest writes each tree as it is found.
func writeBest[W graphio.Weight](c *solveCommand, g *graphio.Graph, options []arbor.Option) error {
	count, limit, last := 0, maxRankedVertices/(g.Len()+verticesPerTree), ""
	solved := c.phase("solving", &c.stats.Solve)
	for forest, err := range graphio.Best[W](g, options...) {
		if err != nil {
			return explainSolving(err, g, c.in.name)
		}
		if count++; count > limit {
			return fmt.Errorf("%s: --best keeps its trees in memory, and has room for %d of this size", c.in.name, limit)
		}
		tree := viewForest(g, forest, c.mode.reverse, c.threads)
		tree.Rank, last = count, tree.Summary[0].Value
		tree.Summary = append(tree.Summary, render.Figure{Name: "rank", Value: fmt.Sprint(count)})
		if err := c.write(c.out, tree); err != nil {
			return err
		}
		if count == c.variants.best {
			break
		}
	}
	solved()
	which := "the best"
	if count < c.variants.best {
		which = "there are no more than"
	}
	return c.deliver(func() error { return nil }, "%s %s, ending with weight %s", which, text.Count(count, "tree", "trees"), shortened(last))
}
