package cli

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
	"github.com/arbor/arbor/phylo"
	"github.com/arbor/arbor/profile"
)

type treeCommand struct {
	*session
	profiles                        profileFlags
	output                          outputFlags
	slurm                           slurmFlags
	method                          string
	noRecraft                       bool
	metadataPath, metadataID, color string
}

func newTreeCommand(s *session) *cobra.Command {
	c := &treeCommand{session: s, method: "mstreev2"}
	command := &cobra.Command{
		Use:   "tree [PROFILES]",
		Short: "Build an outbreak tree from allele profiles",
		Long: `Build an outbreak tree from allele profiles, exactly and without a distance matrix.

` + sourceHelp,
		Example: `  arbor tree results_alleles.tsv -o tree.nwk
  arbor tree profiles.xlsx --method goeburst --min-called 0.95 --to tsv
  arbor tree profiles.tsv --metadata meta.tsv --color country -o tree.html
  arbor tree national.tsv.zst --slurm 100 --sbatch-arg=--mem=8G -o tree.nwk`,
		Args: arguments(0, 1),
		RunE: s.run(c.run),
	}
	flags := command.Flags()
	flags.SortFlags = false
	addChoice(command, &c.method, "method", []string{"mstreev2", "goeburst"}, "the `METHOD`: %s")
	flags.BoolVar(&c.noRecraft, "no-recraft", false, "stop MSTreeV2 at the minimum arborescence")
	flags.StringVar(&c.metadataPath, "metadata", "", "add the columns of `FILE`, a table with a row for each sample")
	flags.StringVar(&c.metadataID, "metadata-id", "", "the `COLUMN` of sample names in the metadata (default: the one that has most)")
	flags.StringVar(&c.color, "color", "", "colour the samples by this `COLUMN` of the metadata")
	c.output.add(command, "the tree", []string{"newick", "tsv", "csv", "json", "graphml", "dot", "grapetree", "svg", "html"})
	c.profiles.add(command)
	c.addMemoryFlag(command)
	c.slurm.add(command)
	return command
}

func (c *treeCommand) chosenMethod() (phylo.Method, error) {
	switch {
	case c.metadataPath == "" && (c.color != "" || c.metadataID != ""):
		return 0, usageError("--color and --metadata-id name a column of --metadata, which is not given")
	case c.method == "goeburst" && c.noRecraft:
		return 0, usageError("--no-recraft is for --method mstreev2; goeburst never recrafts")
	case c.method == "goeburst":
		return phylo.GoeBURST, nil
	case c.noRecraft:
		return phylo.Arborescence, nil
	}
	return phylo.MSTreeV2, nil
}

func (c *treeCommand) run(command *cobra.Command, args []string) error {
	method, err := c.chosenMethod()
	if err != nil {
		return err
	}
	format, err := c.output.format()
	if err != nil {
		return err
	}
	if err := c.useSlurm(command, &c.slurm, "tree "+c.method); err != nil {
		return err
	}
	in, out, err := c.openAndCreate(argument(args, 0), c.output.path)
	if err != nil {
		return err
	}
	source, err := c.readSource(command, in, &c.profiles)
	if err != nil {
		return err
	}
	metadata, err := c.readMetadata(source.names, format)
	if err != nil {
		return err
	}
	solved := c.phase("packing", &c.stats.Solve)
	tree, err := source.tree(method)
	if solved(); err != nil {
		return err
	}
	if parted := tree.Parted(); parted != nil {
		c.warn("missing calls have put long branches between near-identical samples in %s, such as %s and %s; --method goeburst keeps such samples together",
			text.Count(len(parted), "place", "places"), text.Quote(tree.Name(parted[0][0])), text.Quote(tree.Name(parted[0][1])))
	}
	return c.deliver(func() error { return treeWriters[format](out, c.view(tree, metadata)) },
		"%s; a tree of length %d on %s", source.summary, tree.Length(), text.Count(tree.NumLoci(), "locus", "loci"))
}

func (c *treeCommand) readMetadata(samples []string, format string) (*profile.Metadata, error) {
	if c.metadataPath == "" {
		return nil, nil
	}
	in, err := c.open(c.metadataPath)
	if err != nil {
		return nil, err
	}
	defer c.phase("reading", &c.stats.Read)()
	metadata, err := profile.ReadMetadata(in, samples, profile.MetadataOptions{Name: in.name, ID: c.metadataID, Encoding: c.profiles.Encoding, Context: c.ctx})
	if err != nil {
		return nil, err
	}
	c.warnAbout(in, metadata.Warnings())
	if c.color != "" && !slices.Contains(metadata.Columns(), c.color) {
		return nil, fmt.Errorf("%s: --color %s is not among the columns%s", in.name, text.Quote(c.color), text.Suggest(c.color, metadata.Columns()))
	}
	if format == "svg" && c.color == "" {
		c.warn("an SVG shows only the column of --metadata that --color names")
	}
	if format == "newick" {
		c.warn("Newick has no room for --metadata; the other formats of --to do")
	}
	return metadata, nil
}

func (c *treeCommand) view(tree *phylo.Tree, metadata *profile.Metadata) *render.Tree {
	view := &render.Tree{
		Vertices:     tree.Len(),
		Roots:        []int{tree.Root()},
		Parent:       func(v int) int { return tree.Branch(v).Parent },
		AppendName:   func(dst []byte, v int) []byte { return append(dst, tree.Name(v)...) },
		AppendWeight: func(dst []byte, v int) []byte { return digits.Append(dst, int64(tree.Branch(v).Differ)) },
		Integral:     true,
		Summary: []render.Figure{
			{Name: "samples", Value: strconv.Itoa(tree.Len())},
			{Name: "loci", Value: strconv.Itoa(tree.NumLoci())},
			{Name: "optimum", Value: formatNumber(tree.Optimum())},
			{Name: "length", Value: formatNumber(tree.Length())},
		},
		Samples: &render.Samples{
			Compared:  func(v int) int { return tree.Branch(v).Compared },
			Identical: func(v int) bool { return tree.Branch(v).Identical },
			Color:     c.color,
		},
		Threads: c.threads,
	}
	if metadata != nil {
		view.Samples.Columns, view.Samples.Values = metadata.Columns(), func(v int) []string { return metadata.Values(tree.Name(v)) }
	}
	return view
}
