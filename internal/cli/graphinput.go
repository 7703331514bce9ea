package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/certfile"
)

// graphFlags says how to read a graph. A certificate stores them as they are.
type graphFlags certfile.Input

const graphFormatsHelp = `GRAPH is a file, or standard input if it is - or left out. It may be an edge list
("source target [weight ...]", with or without a header), a labelled matrix,
PHYLIP, Matrix Market, DIMACS or GraphML, and may be compressed with gzip, zstd,
xz or bzip2.`

func (f *graphFlags) add(command *cobra.Command) {
	flags := command.Flags()
	addChoice(command, &f.From, "from", []string{"edges", "matrix", "phylip", "mtx", "dimacs", "graphml"}, "read the graph as `FORMAT`: %s (default: by content)")
	flags.StringVar(&f.Source, "source", "", "the `COLUMN` that holds the sources")
	flags.StringVar(&f.Target, "target", "", "the `COLUMN` that holds the targets")
	flags.StringVar(&f.Weight, "weight", "", "the `COLUMN`, or GraphML key, that holds the weights")
	flags.BoolVar(&f.Undirected, "undirected", false, "read each edge as leading both ways")
	addChoice(command, &f.Header, "header", certfile.Headers, "`WHETHER` the first row is a header, or a matrix has labels: %s")
	addChoice(command, &f.Decimal, "decimal", []string{"point", "comma"}, "the decimal `MARK`, %s; the other may then group thousands")
	addEncodingFlag(command, &f.Encoding)
}

func (f *graphFlags) decimalMark() rune {
	return map[string]rune{"point": '.', "comma": ','}[f.Decimal]
}

func (s *session) readGraph(in input, f *graphFlags, maximize bool) (*graphio.Graph, error) {
	if err := checkEncoding(f.Encoding); err != nil {
		return nil, err
	}
	defer s.phase("reading", &s.stats.Read)()
	s.progress.showReading(in)
	g, err := graphio.Read(in, graphio.Options{
		Name:       in.name,
		From:       graphio.Format(f.From),
		Source:     f.Source,
		Target:     f.Target,
		Weight:     f.Weight,
		Header:     graphio.Header(max(0, slices.Index(certfile.Headers, f.Header))),
		Undirected: f.Undirected,
		Maximize:   maximize,
		Decimal:    f.decimalMark(),
		Encoding:   f.Encoding,
		Threads:    s.threads,
		Context:    s.ctx,
	})
	if err != nil {
		return nil, err
	}
	s.warnAbout(in, g.Warnings())
	return g, nil
}
