package cli

import (
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/certfile"
	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
)

type solveCommand struct {
	*session
	mode            modeFlags
	variants        variantFlags
	graph           graphFlags
	output          outputFlags
	unreachable     string
	algorithm, heap string
	certificatePath string

	in               input
	out, certificate io.Writer
	write            render.Writer
}

func newSolveCommand(s *session) *cobra.Command {
	c := &solveCommand{session: s, unreachable: "error", algorithm: "auto", heap: "pairing"}
	command := &cobra.Command{
		Use:   "solve [GRAPH]",
		Short: "Find the optimal arborescence of a graph",
		Long: `Find the optimal arborescence of a graph. Without --root, that is the spanning
forest with the fewest roots and, among those, the least weight.

` + graphFormatsHelp,
		Example: `  printf 'a b 5\na c 9\nb c 2\n' | arbor solve
  arbor solve roads.gr --root 1 --unreachable drop -o tree.graphml
  arbor solve trust.csv --max --branching --to json
  arbor solve flights.csv --source origin --target dest --weight km
  arbor solve edges.tsv.gz --certificate proof.json -o tree.tsv`,
		Args: arguments(0, 1),
		RunE: s.run(c.run),
	}
	c.mode.add(command)
	addChoice(command, &c.unreachable, "unreachable", certfile.Policies, "`WHAT` to do with vertices that no --root reaches: %s")
	c.variants.add(command)
	c.output.add(command, "the tree", treeFormats)
	command.Flags().StringVar(&c.certificatePath, "certificate", "", "also write the tree with a proof to `FILE`, for arbor verify")
	c.graph.add(command)
	addChoice(command, &c.algorithm, "algorithm", []string{"auto", "tarjan", "edmonds"}, "the solver's `NAME`: %s")
	addChoice(command, &c.heap, "heap", []string{"binary", "binomial", "pairing"}, "the `KIND` of heap for tarjan: %s")
	return command
}

func (c *solveCommand) checkFlags(command *cobra.Command) error {
	changed := command.Flags().Changed
	if changed("heap") && !changed("algorithm") {
		c.algorithm = "tarjan"
	}
	switch {
	case changed("heap") && c.algorithm != "tarjan":
		return usageError("--heap is for --algorithm tarjan, not %s", c.algorithm)
	case changed("unreachable") && len(c.mode.roots) == 0:
		return usageError("--unreachable needs --root; without it every vertex is spanned")
	case changed("unreachable") && c.mode.branching:
		return usageError("--unreachable has no meaning with --branching, where any vertex may be a root")
	case c.certificatePath == "-" && isStandardStream(c.output.path):
		return usageError("the tree and the certificate cannot both go to standard output; give -o FILE")
	}
	return nil
}

func (c *solveCommand) run(command *cobra.Command, args []string) error {
	if err := c.checkFlags(command); err != nil {
		return err
	}
	// A solve frees little, and memory that is reused must be cleared twice.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(500)
	}
	format, err := c.output.format()
	if err != nil {
		return err
	}
	if err := c.checkVariants(command, format); err != nil {
		return err
	}
	c.write = treeWriters[format]
	if c.in, err = c.open(argument(args, 0)); err != nil {
		return err
	}
	if c.out, err = c.create(c.output.path); err != nil {
		return err
	}
	if c.certificatePath != "" {
		if c.certificate, err = c.create(c.certificatePath); err != nil {
			return err
		}
	}
	g, err := c.readGraph(c.in, &c.graph, c.mode.maximize)
	if err != nil {
		return err
	}
	if g.Integral() {
		return solveGraph[int64](c, g)
	}
	return solveGraph[float64](c, g)
}

func (c *solveCommand) chosenAlgorithm() arbor.Algorithm {
	switch c.algorithm {
	case "edmonds":
		return arbor.Edmonds
	case "tarjan":
		return map[string]arbor.Algorithm{"binary": arbor.TarjanBinary, "binomial": arbor.TarjanBinomial, "pairing": arbor.TarjanPairing}[c.heap]
	}
	return arbor.Auto
}

func solveGraph[W graphio.Weight](c *solveCommand, g *graphio.Graph) error {
	options, err := c.mode.options(c.session, g, c.in.name)
	if err != nil {
		return err
	}
	policy := arbor.Unreachable(slices.Index(certfile.Policies, c.unreachable))
	options = append(append(options, c.variants.options()...), arbor.OnUnreachable(policy), arbor.WithAlgorithm(c.chosenAlgorithm()))
	if c.variants.best > 0 {
		return writeBest[W](c, g, options)
	}
	solved := c.phase("solving", &c.stats.Solve)
	forest, err := graphio.Solve[W](g, options...)
	if err != nil {
		return explainSolving(err, g, c.in.name)
	}
	var certificate *arbor.Certificate[W]
	if c.certificate != nil {
		certificate = forest.Certificate()
	}
	solved()

	tree := viewForest(g, forest, c.mode.reverse, c.threads)
	return c.deliver(func() error {
		if certificate != nil {
			if err := certfile.Write(c.certificate, certificate, tree, certfile.Input(c.graph)); err != nil && !isClosedPipe(err) {
				return err
			}
		}
		return c.write(c.out, tree)
	}, "%s", c.describeTree(g, tree))
}

// describeTree returns the summary, and warns of an empty branching.
func (c *solveCommand) describeTree(g *graphio.Graph, tree *render.Tree) string {
	edges := 0
	for v := range tree.Vertices {
		if tree.Parent(v) >= 0 {
			edges++
		}
	}
	if c.mode.branching && edges == 0 {
		if c.mode.maximize {
			c.warn("the branching is empty, because no edge has a positive weight")
		} else {
			c.warn("the branching is empty, because no edge has a negative weight; --max finds the heaviest branching")
		}
	}
	roots := text.Count(len(tree.Roots), "root", "roots")
	if len(tree.Roots) > 0 && len(tree.Roots) <= 3 {
		roots += " (" + listVertices(g, tree.Roots) + ")"
	}
	if dropped := tree.Vertices - edges - len(tree.Roots); dropped > 0 {
		roots += ", " + text.Count(dropped, "unreachable vertex", "unreachable vertices") + " dropped"
	}
	return fmt.Sprintf("weight %s: %s, %s, %s", shortened(tree.Summary[0].Value),
		text.Count(edges+len(tree.Roots), "vertex", "vertices"), text.Count(edges, "edge", "edges"), roots)
}

// shortened hides from a person the last digits of a float, in which 0.1 + 0.2 is not 0.3.
func shortened(number string) string {
	if value, err := strconv.ParseFloat(number, 64); err == nil && strings.Contains(number, ".") {
		return strconv.FormatFloat(value, 'g', 15, 64)
	}
	return number
}
