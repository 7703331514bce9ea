package cli

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/page"
	"github.com/arbor/arbor/internal/picture"
	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
)

// outputFlags says where a result goes, and in what format.
type outputFlags struct {
	path, to string
	// formats lists those that the command has, its default first.
	formats []string
}

var formatsByExtension = map[string]string{
	".tsv": "tsv", ".tab": "tsv", ".csv": "csv", ".json": "json", ".jsonl": "json", ".dot": "dot", ".gv": "dot",
	".graphml": "graphml", ".nwk": "newick", ".newick": "newick", ".tre": "newick", ".tree": "newick",
	".svg": "svg", ".html": "html", ".htm": "html", ".phy": "phylip", ".phylip": "phylip",
	".xlsx": "xlsx", ".png": "png", ".pdf": "pdf", ".zip": "zip",
}

var treeWriters = map[string]render.Writer{
	"tsv": render.TSV, "csv": render.CSV, "json": render.JSON, "dot": render.DOT, "graphml": render.GraphML, "newick": render.Newick,
	"grapetree": render.GrapeTree, "svg": picture.SVG, "html": page.HTML,
}

var treeFormats = []string{"tsv", "csv", "json", "dot", "graphml", "newick", "svg", "html"}

func (f *outputFlags) add(command *cobra.Command, what string, formats []string) {
	f.formats = formats
	command.Flags().StringVarP(&f.path, "output", "o", "", "write "+what+" to `FILE`, whole or not at all; .gz, .zst and .xz compress")
	addChoice(command, &f.to, "to", formats, "write `FORMAT`: %s (default: by extension, else "+formats[0]+")")
}

func (f *outputFlags) extensionFormat() string { return formatsByExtension[text.Extension(f.path)] }

// format refuses an extension that would promise what the file does not hold.
func (f *outputFlags) format() (string, error) {
	format := f.extensionFormat()
	switch {
	case strings.EqualFold(filepath.Ext(f.path), ".bz2"):
		return "", usageError("cannot write bzip2; end the name in .gz, .zst or .xz")
	case f.to != "":
		return f.to, nil
	case format == "":
		return f.formats[0], nil
	case !slices.Contains(f.formats, format):
		return "", usageError("cannot write %s as %s; --to can be %s", f.path, format, alternatives(f.formats))
	}
	return format, nil
}

func formatNumber[W graphio.Weight](w W) string { return string(digits.AppendNumber(nil, w)) }

// viewForest presents the forest of a graph to the writers.
func viewForest[W graphio.Weight](g *graphio.Graph, forest *arbor.Forest[W], reverse bool, threads int) *render.Tree {
	return &render.Tree{
		Vertices:   forest.Len(),
		Roots:      forest.Roots(),
		Parent:     forest.Parent,
		Reverse:    reverse,
		AppendName: g.AppendName,
		AppendWeight: func(dst []byte, v int) []byte {
			e, _ := forest.Edge(v)
			return digits.AppendNumber(dst, e.Weight)
		},
		Integral: g.Integral(),
		Summary:  []render.Figure{{Name: "weight", Value: formatNumber(forest.Weight())}},
		Columns:  g.Columns(),
		Values:   func(v int) []string { return g.Values(forest.EdgeIndex(v)) },
		Threads:  threads,
	}
}
