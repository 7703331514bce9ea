package cli

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/text"
	"github.com/arbor/arbor/profile"
)

const profilesHelp = `PROFILES is an allele table or an aligned FASTA file, or standard input if it is -
or left out. Tables of chewBBACA, EnteroBase, PubMLST, SeqSphere+, mlst, pyMLST
and cgMLSTFinder are read as they are saved, as text or .xlsx.`

const sourceHelp = profilesHelp + " It may also be a\ndatabase of arbor db."

var treatments = []string{distance.Ignore: "ignore", distance.Scale: "scale", distance.AsAllele: "allele", distance.DropLoci: "drop-loci"}

// profileFlags says how to read and compare profiles.
type profileFlags struct {
	profile.Options
	missing, lociPath string
}

func (f *profileFlags) add(command *cobra.Command) {
	flags := command.Flags()
	f.missing = "ignore"
	addChoice(command, &f.missing, "missing", treatments, "`HOW` to treat missing calls: %s")
	flags.Float64Var(&f.MinCalled, "min-called", 0, "drop samples with less than this `FRACTION` of the loci called")
	flags.StringVar(&f.ID, "id", "", "the `COLUMN` of sample names (default: Sample ID, or the first)")
	flags.StringVar(&f.lociPath, "loci", "", "use only the loci listed in `FILE`, one on each line")
	flags.StringArrayVar(&f.Ignore, "ignore", nil, "set this `COLUMN` aside; repeat for several")
	flags.StringArrayVar(&f.MissingCodes, "missing-code", nil, "read this `TEXT` as a missing call; repeat for several")
	flags.BoolVar(&f.Transpose, "transpose", false, "the table has a locus in each row")
	addEncodingFlag(command, &f.Encoding)
}

func (f *profileFlags) treatment() distance.Missing {
	return distance.Missing(slices.Index(treatments, f.missing))
}

// comparing returns the options for passes over pairs, which move the progress bar.
func (s *session) comparing(missing distance.Missing) distance.Options {
	var position atomic.Int64
	passes, begun := 0, false
	return distance.Options{Missing: missing, Threads: s.threads, Context: s.ctx, Progress: func(done, total int64) {
		if position.Store(done); !begun {
			passes++
			s.progress.show(fmt.Sprintf("comparing, pass %d", passes), total, position.Load)
		}
		if begun = done < total; !begun {
			s.progress.show("solving", 0, nil)
		}
	}}
}

func (s *session) readProfiles(in input, f *profileFlags) (*profile.Table, error) {
	if !(f.MinCalled >= 0 && f.MinCalled <= 1) {
		return nil, usageError("--min-called is a fraction from 0 to 1, such as 0.95")
	}
	if err := checkEncoding(f.Encoding); err != nil {
		return nil, err
	}
	defer s.phase("reading", &s.stats.Read)()
	bulk.PrepareHeap()
	if f.lociPath != "" {
		var err error
		if f.Loci, err = s.readLoci(f.lociPath); err != nil {
			return nil, err
		}
	}
	options := f.Options
	options.Name, options.Threads, options.Context = in.name, s.threads, s.ctx
	memory := s.newAdmission()
	options.Admit = memory.during(in)
	s.progress.showReading(in)
	table, err := profile.Read(in, options)
	if err != nil {
		return nil, err
	}
	if err := memory.all(memory.samples, memory.bytes); err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	s.warnAbout(in, table.Warnings())
	return table, nil
}

// readLoci takes the first field of each line, and of a path its last part, as chewBBACA lists them.
func (s *session) readLoci(path string) ([]string, error) {
	in, err := s.open(path)
	if err != nil {
		return nil, err
	}
	var loci []string
	r, err := text.Open(s.ctx, bufio.NewReader(in), nil)
	if err == nil {
		err = r.Each(text.Dialect{Delimiter: '\t', Comments: "#"}, func(record text.Record) error {
			name := string(record.Fields[0])
			if strings.HasSuffix(name, ".fasta") {
				name = name[strings.LastIndexAny(name, `/\`)+1:]
			}
			loci = append(loci, name)
			return nil
		})
	}
	if err == nil && loci == nil {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, fmt.Errorf("%s: no list of loci: %w", in.name, err)
	}
	return loci, nil
}

// describeTable is the first part of a summary.
func describeTable(table *profile.Table) string {
	missing := 0
	for sample := range table.Len() {
		missing += table.NumLoci() - table.Called(sample)
	}
	summary := fmt.Sprintf("%s, %s, %s (%.1f%%)", text.Count(table.Len(), "sample", "samples"), text.Count(table.NumLoci(), "locus", "loci"),
		text.Count(missing, "missing call", "missing calls"), 100*float64(missing)/float64(table.Len())/float64(table.NumLoci()))
	if aside := table.SetAside(); aside != nil {
		summary += ", set aside as no loci: " + text.List(aside)
	}
	return summary
}
