package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/internal/render"
	"github.com/arbor/arbor/internal/text"
	"github.com/arbor/arbor/sampledb"
)

func newDatabaseCommand(s *session) *cobra.Command {
	command := &cobra.Command{
		Use:   "db",
		Short: "Keep a growing collection of samples, with lasting cluster numbers",
		Long: `Keep a growing collection of samples in one file. Adding to it is far quicker than
starting over, gives the same tree, and keeps the numbers of clusters.

arbor tree, dist and cluster take a database wherever they take a table.`,
		Example: `  arbor db add listeria.db today.tsv --at 4,7,15
  arbor tree listeria.db -o tree.nwk`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return command.Help() },
	}
	command.AddCommand(newAddCommand(s), newRemoveCommand(s), newCheckCommand(s),
		newReadingCommand(s, "export", "Write all samples as an allele table", tableFormats, exportDatabase),
		newReadingCommand(s, "history", "List every merge and split of clusters", tableFormats, writeHistory),
		newReadingCommand(s, "info", "Show a database's size and settings", []string{"tsv", "json"}, writeInfo))
	return command
}

func (s *session) claimDatabase(path string) error {
	if isStandardStream(path) {
		return usageError("a database must be a file, not standard input")
	}
	return s.claim(path)
}

func explainDatabase(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && errors.Is(err, fs.ErrNotExist) && !strings.HasSuffix(pathErr.Path, ".tmp") {
		return fmt.Errorf("cannot read %s: %w; arbor db add creates a database", pathErr.Path, pathErr.Err)
	}
	if errors.Is(err, sampledb.ErrDamaged) {
		return fmt.Errorf("%w; restore it from a backup", err)
	}
	return err
}

func eventKind(e sampledb.Event) string {
	if len(e.From) > 1 {
		return "merge"
	}
	return "split"
}

// announce prints even under --quiet: a number in someone's report may just have changed its meaning.
func (s *session) announce(events []sampledb.Event) {
	for _, e := range events {
		from, to := text.Join(numerals(e.From)), text.Join(numerals(e.To))
		if eventKind(e) == "merge" {
			s.print("at %d, clusters %s merged into %s, through %s", e.Threshold, from, to, text.List(e.Cause))
		} else {
			s.print("at %d, cluster %s split into %s, without %s", e.Threshold, from, to, text.List(e.Cause))
		}
	}
}

func newRemoveCommand(s *session) *cobra.Command {
	return &cobra.Command{
		Use:     "remove DB NAME...",
		Short:   "Remove samples",
		Long:    "Remove samples from a database: all of them, or if a name is not stored, none.",
		Example: "  arbor db remove listeria.db 26-0412 26-0413",
		Args:    arguments(2, -1),
		RunE: s.run(func(_ *cobra.Command, args []string) error {
			if err := s.claimDatabase(args[0]); err != nil {
				return err
			}
			solved := s.phase("removing", &s.stats.Solve)
			report, err := sampledb.Remove(args[0], args[1:], s.databaseOptions())
			if solved(); err != nil {
				return explainDatabase(err)
			}
			s.announce(report.Events)
			return s.deliver(func() error { return nil }, "%s holds %s", args[0], text.Count(report.Samples, "sample", "samples"))
		}),
	}
}

func newCheckCommand(s *session) *cobra.Command {
	return &cobra.Command{
		Use:   "check DB",
		Short: "Verify a database",
		Long: `Verify a database's checksum and pages, and that its trees and clusters are those
that its profiles give afresh. The exit status is 3 if it is damaged.`,
		Example: "  arbor db check backup/listeria.db",
		Args:    arguments(1, 1),
		RunE: s.run(func(_ *cobra.Command, args []string) error {
			if err := s.claimDatabase(args[0]); err != nil {
				return err
			}
			checked := s.phase("checking", &s.stats.Solve)
			err := sampledb.Check(args[0], s.databaseOptions())
			if checked(); errors.Is(err, sampledb.ErrDamaged) {
				return exitError{exitNoSolution, explainDatabase(err)}
			} else if err != nil {
				return explainDatabase(err)
			}
			return s.deliver(func() error { return nil }, "%s is sound", args[0])
		}),
	}
}

func newReadingCommand(s *session, name, purpose string, formats []string, write func(io.Writer, string, *sampledb.DB) error) *cobra.Command {
	var output outputFlags
	command := &cobra.Command{
		Use:     name + " DB",
		Short:   purpose,
		Example: fmt.Sprintf("  arbor db %s listeria.db -o %[1]s.%s", name, formats[1]),
		Args:    arguments(1, 1),
		RunE: s.run(func(_ *cobra.Command, args []string) error {
			format, err := output.format()
			if err := cmp.Or(err, s.claimDatabase(args[0])); err != nil {
				return err
			}
			out, err := s.create(output.path)
			if err != nil {
				return err
			}
			read := s.phase("reading", &s.stats.Read)
			db, err := sampledb.Open(args[0], s.databaseOptions())
			if read(); err != nil {
				return explainDatabase(err)
			}
			return s.deliver(func() error { return write(out, format, db) }, "%s holds %s", args[0], text.Count(db.Len(), "sample", "samples"))
		}),
	}
	output.add(command, "the result", formats)
	return command
}

func exportDatabase(out io.Writer, format string, db *sampledb.DB) error {
	table, err := db.Table()
	if err != nil {
		return err
	}
	rows, cells := render.NewRows(out, format == "csv"), make([]string, 1+table.NumLoci())
	cells[0] = "sample"
	for locus := range table.NumLoci() {
		cells[1+locus] = table.Locus(locus)
	}
	rows.Write(cells...)
	for sample := range table.Len() {
		cells[0] = table.Name(sample)
		for locus := range table.NumLoci() {
			cells[1+locus] = cmp.Or(table.Allele(sample, locus), "0")
		}
		rows.Write(cells...)
	}
	return rows.Flush()
}

func writeHistory(out io.Writer, format string, db *sampledb.DB) error {
	events, err := db.History()
	if err != nil {
		return err
	}
	rows := render.NewRows(out, format == "csv")
	rows.Write("date", "threshold", "event", "from", "to", "cause")
	for _, e := range events {
		// Spaces, since a spreadsheet may take "1,2" for a number.
		rows.Write(e.Time.Format(time.RFC3339), strconv.Itoa(e.Threshold), eventKind(e), text.Join(numerals(e.From)), text.Join(numerals(e.To)), text.Join(e.Cause))
	}
	return rows.Flush()
}

func writeInfo(out io.Writer, format string, db *sampledb.DB) error {
	settings := db.Settings()
	numbers, err := db.Clusters(settings.Thresholds)
	if err != nil {
		return err
	}
	counts := []int{}
	for _, clusters := range numbers {
		counts = append(counts, countDistinct(clusters))
	}
	names := []string{"version", "samples", "loci", "missing", "min_called", "missing_codes", "thresholds", "clusters"}
	values := []any{sampledb.FormatVersion, db.Len(), db.NumLoci(), treatments[settings.Missing], settings.MinCalled,
		append([]string{}, settings.MissingCodes...), append([]int{}, settings.Thresholds...), counts}
	rows, fields := render.NewRows(out, false), map[string]any{}
	for i, name := range names {
		if fields[name] = values[i]; format == "tsv" {
			rows.Write(name, strings.Trim(fmt.Sprint(values[i]), "[]"))
		}
	}
	if format == "json" {
		return json.NewEncoder(out).Encode(fields)
	}
	return rows.Flush()
}

func countDistinct(numbers []int) int {
	return len(slices.Compact(slices.Sorted(slices.Values(numbers))))
}
