package cli

import (
	"bufio"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/graphgen"
	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/text"
)

var models = []string{"erdos-renyi", "scale-free", "duplication", "complete"}

type genCommand struct {
	*session
	output   outputFlags
	vertices int
	p        float64
	seed     uint64
}

func newGenCommand(s *session) *cobra.Command {
	c := &genCommand{session: s}
	command := &cobra.Command{
		Use:   "gen MODEL --vertices N",
		Short: "Generate a random graph",
		Long: `Generate a random directed graph as an edge list, with whole weights from 0 to
1,000. The output streams, and the same seed gives the same bytes. MODEL is one of:

  erdos-renyi   each possible edge, with probability --p (default 0.02)
  scale-free    the model of Bollobás et al., with NetworkX's parameters
  duplication   a new vertex copies an older one's edges, each with probability
                --p (default 0.5)
  complete      every edge`,
		Example: `  arbor gen erdos-renyi --vertices 5000 | arbor solve
  arbor gen duplication --vertices 100000 --p 0.4 --seed 7 -o graph.tsv.zst`,
		Args:      arguments(1, 1),
		ValidArgs: models,
		RunE:      s.run(c.run),
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.IntVar(&c.vertices, "vertices", 0, "number the vertices from 0 to `N`-1")
	flags.Float64Var(&c.p, "p", 0, "the probability `P`, for erdos-renyi and duplication")
	flags.Uint64Var(&c.seed, "seed", 1, "the seed `S` of the random numbers")
	cobra.CheckErr(command.MarkFlagRequired("vertices"))
	c.output.add(command, "the graph", []string{"tsv", "csv"})
	return command
}

func (c *genCommand) edges(model string, hasP bool) (edges iter.Seq[graphgen.Edge], err error) {
	pOr := func(standard float64) float64 {
		if hasP {
			return c.p
		}
		return standard
	}
	switch {
	case !slices.Contains(models, model):
		return nil, usageError("the model %s is not %s", text.Quote(model), alternatives(models))
	case model == "erdos-renyi":
		edges, err = graphgen.ErdosRenyi(c.vertices, pOr(0.02), c.seed)
	case model == "duplication":
		edges, err = graphgen.Duplication(c.vertices, pOr(0.5), c.seed)
	case hasP:
		return nil, usageError("--p is for erdos-renyi and duplication, not %s", model)
	case model == "scale-free":
		edges, err = graphgen.ScaleFree(c.vertices, c.seed)
	default:
		edges, err = graphgen.Complete(c.vertices, c.seed)
	}
	if err != nil {
		return nil, usageError("%s: %s", model, strings.TrimPrefix(err.Error(), "arbor: "))
	}
	return edges, nil
}

func (c *genCommand) run(command *cobra.Command, args []string) error {
	format, err := c.output.format()
	if err != nil {
		return err
	}
	edges, err := c.edges(strings.ToLower(args[0]), command.Flags().Changed("p"))
	if err != nil {
		return err
	}
	out, err := c.create(c.output.path)
	if err != nil {
		return err
	}
	// Generating goes on beside the writing, and so counts as that.
	written := c.phase("generating", &c.stats.Write)
	count, linked, err := writeEdges(out, map[string]byte{"tsv": '\t', "csv": ','}[format], c.vertices, edges)
	if written(); err == nil && linked < c.vertices {
		c.warn("the edge list lacks %s without an edge", text.Count(c.vertices-linked, "vertex", "vertices"))
	}
	return c.deliver(func() error { return err }, "%s, %s", text.Count(c.vertices, "vertex", "vertices"), text.Count(count, "edge", "edges"))
}

// writeEdges returns the number of edges, and of the vertices that have one.
func writeEdges(out io.Writer, delimiter byte, vertices int, edges iter.Seq[graphgen.Edge]) (count, linked int, err error) {
	w, seen := bufio.NewWriterSize(out, 1<<16), make([]bool, vertices)
	// The writer keeps its first error.
	_, _ = w.WriteString(strings.Join([]string{"source", "target", "weight\n"}, string(delimiter)))
	var line []byte
	for e := range edges {
		line = line[:0]
		for _, v := range []int32{e.Source, e.Target} {
			if line = append(digits.Append(line, int64(v)), delimiter); !seen[v] {
				seen[v] = true
				linked++
			}
		}
		line = append(digits.Append(line, int64(e.Weight)), '\n')
		if _, err := w.Write(line); err != nil {
			break
		}
		count++
	}
	return count, linked, w.Flush()
}
