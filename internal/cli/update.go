package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/editscript"
	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
)

type updateCommand struct {
	*session
	mode   modeFlags
	graph  graphFlags
	output outputFlags
	repair string

	tree    liveTree
	replies *bufio.Writer
	// batch holds the edits since a begin on batchLine, and batchErr the first fault among them.
	batch     []editscript.Edit
	batchLine int
	batchErr  error
	applied   int
	refused   int
	firstErr  error
}

func newUpdateCommand(s *session) *cobra.Command {
	c := &updateCommand{session: s, repair: "auto"}
	command := &cobra.Command{
		Use:   "update GRAPH [EDITS]",
		Short: "Keep the optimal arborescence while the graph changes",
		Long: `Solve a graph, then keep its optimum while edits arrive from EDITS or standard
input, one on each line:

  add U V W      add an edge; unknown names become vertices
  set U V W      replace all edges from U to V by this one
  del U V        remove all edges from U to V; their ends stay
  add-vertex V
  del-vertex V
  begin          start a batch, which is applied whole or not at all
  commit         end it
  show           print the whole tree

Each edit or batch is answered by a line of JSON with the new weight and the tree
edges that came and went. A bad line is answered by an error and changes nothing.
Vertices that lose their way to a root become roots.`,
		Example: `  echo 'del plant north' | arbor update network.csv --root plant
  arbor update roads.gr closures.txt --root 1 -o final.tsv`,
		Args: arguments(1, 2),
		RunE: s.run(c.run),
	}
	c.mode.add(command)
	addChoice(command, &c.repair, "repair", []string{"auto", "atree"}, "the `METHOD`: %s, which is the paper's")
	c.output.add(command, "the final tree", treeFormats)
	c.graph.add(command)
	return command
}

func (c *updateCommand) run(_ *cobra.Command, args []string) error {
	format, err := c.output.format()
	if err != nil {
		return err
	}
	if c.output.to != "" && c.output.path == "" {
		return usageError("--to is the format of the final tree, and needs -o; replies are always JSON")
	}
	graphIn, err := c.open(args[0])
	if err != nil {
		return err
	}
	editsIn, err := c.open(argument(args, 1))
	if err != nil {
		return err
	}
	final, err := c.create(c.output.path)
	if err != nil {
		return err
	}
	c.replies = bufio.NewWriterSize(standardOutput{&c.progress}, 1<<16)
	if err := c.load(graphIn); err != nil {
		return err
	}
	// The file's edges have been copied. Freed now, they make room for the repairs.
	runtime.GC()
	if err := c.converse(editsIn); err != nil {
		if isClosedPipe(err) {
			// The edits were not all applied, so there is no final tree.
			c.files.Discard()
		}
		return err
	}
	tree := c.tree.view()
	err = c.deliver(func() error {
		if c.output.path == "" {
			return nil
		}
		return treeWriters[format](final, tree)
	}, "weight %s with %s after %s", shortened(tree.Summary[0].Value), text.Count(len(tree.Roots), "root", "roots"), text.Count(c.applied, "edit", "edits"))
	if err == nil && c.refused > 0 {
		return fmt.Errorf("%s: %s refused, first %w", editsIn.name, text.Count(c.refused, "edit or batch was", "edits or batches were"), c.firstErr)
	}
	return err
}

func (c *updateCommand) load(in input) error {
	// The process may live long, and its heap is mostly arrays that cost nothing to trace.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(20)
	}
	g, err := c.readGraph(in, &c.graph, c.mode.maximize)
	if err != nil {
		return err
	}
	options, err := c.mode.options(c.session, g, in.name)
	if err != nil {
		return err
	}
	if c.repair == "atree" {
		options = append(options, arbor.WithRepair(arbor.ATree))
	}
	defer c.phase("solving", &c.stats.Solve)()
	names := &vertexNames{base: g.WithoutEdges(), numbers: map[string]int{}, names: map[int]string{}}
	if c.tree, err = newLiveTree(g, liveSettings{names, options, c.mode, c.threads}); err != nil {
		return explainSolving(err, names.base, in.name)
	}
	return nil
}

// converse answers every line of edits. Replies are flushed whenever it would wait for more.
func (c *updateCommand) converse(in input) error {
	c.progress.stop()
	if err := c.tree.greet(c.replies); err != nil {
		return err
	}
	// The clock runs except while waiting for edits.
	started, waited := time.Now(), time.Duration(0)
	defer func() {
		seconds := (time.Since(started) - waited).Seconds()
		c.stats.Solve, c.stats.Edit = c.stats.Solve+seconds, &seconds
	}()
	encoding, _ := text.LookUpEncoding(c.graph.Encoding) // reading the graph has checked it
	lines := text.NewLines(timedReader{in, &waited}, encoding, c.replies.Flush)
	parser := editscript.Parser{Maximize: c.mode.maximize, Decimal: c.graph.decimalMark()}
	for {
		line, err := lines.Next()
		var edit editscript.Edit
		switch {
		case err == nil:
			edit, err = parser.Parse(line, lines.Number)
		case errors.Is(err, text.ErrLongLine):
			err = &text.Error{Line: lines.Number, Err: err}
		case errors.Is(err, io.EOF):
			if c.batchLine != 0 {
				c.refuse(text.Errorf(c.batchLine, "the batch has no commit, and was not applied"))
			}
			if lines.Guessed {
				c.warn("%s: lines that are not UTF-8 were read as Windows-1252", in.name)
			}
			return c.replies.Flush()
		default:
			return cmp.Or(c.replies.Flush(), fmt.Errorf("%s: line %d: %w", in.name, max(1, lines.Number), err))
		}
		c.answer(edit, err)
	}
}

type timedReader struct {
	io.Reader
	spent *time.Duration
}

func (r timedReader) Read(p []byte) (int, error) {
	defer func(start time.Time) { *r.spent += time.Since(start) }(time.Now())
	return r.Reader.Read(p)
}

// answer handles one line. A failed write stays in replies, which reports it at the next flush.
func (c *updateCommand) answer(edit editscript.Edit, err error) {
	inBatch := c.batchLine != 0
	switch {
	case inBatch && edit.Verb == editscript.Commit:
		c.batchErr, c.batchLine = cmp.Or(c.batchErr, err), 0
		c.apply(edit.Line)
	case inBatch && err == nil && (edit.Verb == editscript.Begin || edit.Verb == editscript.Show):
		c.batchErr = cmp.Or(c.batchErr, text.Errorf(edit.Line, "the batch of line %d needs its commit first", c.batchLine))
	case inBatch:
		if c.batchErr = cmp.Or(c.batchErr, err); c.batchErr == nil && edit.Verb != editscript.Nothing {
			c.batch = append(c.batch, edit)
		}
	case edit.Verb == editscript.Begin:
		// Even a faulty begin opens a batch, so that its edits are not applied one by one.
		c.batchLine, c.batchErr = edit.Line, err
	case err != nil:
		c.refuse(err)
	case edit.Verb == editscript.Commit:
		c.refuse(text.Errorf(edit.Line, "commit without a begin"))
	case edit.Verb == editscript.Show:
		_ = render.JSON(c.replies, c.tree.view())
	case edit.Verb != editscript.Nothing:
		c.batch = append(c.batch, edit)
		c.apply(edit.Line)
	}
}

// apply makes the edits in batch, which ended on line.
func (c *updateCommand) apply(line int) {
	err := c.batchErr
	if err == nil {
		c.tree, err = c.tree.apply(c.batch, c.replies)
	}
	if errors.Is(err, arbor.ErrOverflow) {
		err = text.Errorf(line, "the total weight would overflow 64 bits")
	}
	if err != nil {
		c.refuse(err)
	} else {
		c.applied += len(c.batch)
	}
	c.batch, c.batchErr = c.batch[:0], nil
}

func (c *updateCommand) refuse(err error) {
	c.refused, c.firstErr = c.refused+1, cmp.Or(c.firstErr, err)
	reply := render.AppendJSONString(append(c.replies.AvailableBuffer(), `{"error":`...), err.Error())
	_, _ = c.replies.Write(append(reply, "}\n"...))
}
