package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/certfile"
	"github.com/arbor/arbor/internal/text"
)

type verifyCommand struct {
	*session
	graph  graphFlags
	output outputFlags
}

func newVerifyCommand(s *session) *cobra.Command {
	c := &verifyCommand{session: s}
	command := &cobra.Command{
		Use:   "verify GRAPH CERTIFICATE",
		Short: "Check the proof that a tree is optimal",
		Long: `Check that the tree in a certificate is optimal for a graph, exactly and with
code that shares nothing with the solvers. The exit status is 0 if the proof
holds, and 3 if not.

The graph is read with the flags that the certificate records, unless others are
given here. Either file may be - for standard input.`,
		Example: `  arbor solve edges.csv --root depot --certificate proof.json -o tree.tsv
  arbor verify edges.csv proof.json`,
		Args: arguments(2, 2),
		RunE: s.run(c.run),
	}
	command.Flags().SortFlags = false
	c.output.add(command, "the verdict", []string{"text", "json"})
	c.graph.add(command)
	return command
}

func (c *verifyCommand) run(command *cobra.Command, args []string) error {
	format, err := c.output.format()
	if err != nil {
		return err
	}
	graphIn, err := c.open(args[0])
	if err != nil {
		return err
	}
	certificateIn, err := c.open(args[1])
	if err != nil {
		return err
	}
	out, err := c.create(c.output.path)
	if err != nil {
		return err
	}
	read := c.phase("reading", &c.stats.Read)
	file, err := certfile.Read(c.ctx, certificateIn)
	if err != nil {
		return fmt.Errorf("%s: %w", certificateIn.name, err)
	}
	read()
	c.graph.inherit(file.Input, command.Flags().Changed("undirected"))
	g, err := c.readGraph(graphIn, &c.graph, file.Options.Max)
	if err != nil {
		return err
	}
	checked := c.phase("checking", &c.stats.Solve)
	if g.Integral() {
		err = verifyGraph[int64](c, g, file)
	} else {
		err = verifyGraph[float64](c, g, file)
	}
	checked()
	if fault, ok := errors.AsType[*arbor.ProofError](err); ok {
		return exitError{exitNoSolution, fmt.Errorf("%s does not hold for %s: %s", certificateIn.name, graphIn.name, describeFault(fault, g))}
	}
	if err != nil {
		return err
	}
	return writeVerdict(out, format, file, c.graph)
}

func (f *graphFlags) inherit(stored certfile.Input, undirectedGiven bool) {
	*f = graphFlags{
		From:       cmp.Or(f.From, stored.From),
		Source:     cmp.Or(f.Source, stored.Source),
		Target:     cmp.Or(f.Target, stored.Target),
		Weight:     cmp.Or(f.Weight, stored.Weight),
		Header:     cmp.Or(f.Header, stored.Header),
		Decimal:    cmp.Or(f.Decimal, stored.Decimal),
		Encoding:   cmp.Or(f.Encoding, stored.Encoding),
		Undirected: f.Undirected || stored.Undirected && !undirectedGiven,
	}
}

func verifyGraph[W graphio.Weight](c *verifyCommand, g *graphio.Graph, file *certfile.File) error {
	certificate, err := certfile.Bind[W](file, g)
	if err != nil {
		return err
	}
	return graphio.Verify(g, certificate, arbor.WithContext(c.ctx))
}

func describeFault(fault *arbor.ProofError, g *graphio.Graph) string {
	switch {
	case fault.Source >= 0:
		return fmt.Sprintf("edge %s → %s %s", text.Quote(g.Name(fault.Source)), text.Quote(g.Name(fault.Target)), fault.Reason)
	case fault.Target >= 0:
		return fmt.Sprintf("vertex %s %s", text.Quote(g.Name(fault.Target)), fault.Reason)
	}
	return fault.Reason
}

// writeVerdict says what was proven. The certificate chose the question, so the reader must see it.
func writeVerdict(out io.Writer, format string, file *certfile.File, input graphFlags) error {
	if format == "json" {
		return json.NewEncoder(out).Encode(map[string]any{"optimal": true, "weight": file.Weight, "options": file.Options, "input": input})
	}
	var flags []string
	for _, root := range file.Options.Roots {
		flags = append(flags, "--root "+text.Quote(root))
	}
	for _, flag := range []struct {
		set  bool
		text string
	}{
		{file.Options.Unreachable != "error", "--unreachable " + file.Options.Unreachable},
		{file.Options.Max, "--max"},
		{file.Options.Branching, "--branching"},
		{file.Options.Reverse, "--reverse"},
		{input.From != "", "--from " + input.From},
		{input.Source != "", "--source " + text.Quote(input.Source)},
		{input.Target != "", "--target " + text.Quote(input.Target)},
		{input.Weight != "", "--weight " + text.Quote(input.Weight)},
		{input.Header != "", "--header " + text.Quote(input.Header)},
		{input.Decimal != "", "--decimal " + text.Quote(input.Decimal)},
		{input.Undirected, "--undirected"},
	} {
		if flag.set {
			flags = append(flags, flag.text)
		}
	}
	question := ""
	if flags != nil {
		question = ", for " + strings.Join(flags, " ")
	}
	_, err := fmt.Fprintf(out, "optimal: weight %s with %s%s\n", file.Weight, text.Count(len(file.Roots), "root", "roots"), question)
	return err
}
