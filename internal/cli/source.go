package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/text"
	"github.com/arbor/arbor/phylo"
	"github.com/arbor/arbor/profile"
	"github.com/arbor/arbor/sampledb"
)

// profileSource is what PROFILES names: a table, or a database.
type profileSource struct {
	name, summary string
	names         []string
	options       distance.Options
	// One of these is nil.
	table *profile.Table
	db    *sampledb.DB
}

func (s *session) databaseOptions() sampledb.Options {
	return sampledb.Options{Threads: s.threads, Context: s.ctx, Progress: s.comparing(distance.Ignore).Progress, Admit: s.newAdmission().all, Waiting: func() {
		s.print("arbor: waiting for another process to finish with the database")
	}}
}

func (s *session) readSource(command *cobra.Command, in input, f *profileFlags) (*profileSource, error) {
	source := &profileSource{name: in.name, options: s.comparing(f.treatment())}
	if !sampledb.Is(in) {
		table, err := s.readProfiles(in, f)
		if err != nil {
			return nil, err
		}
		source.table, source.summary, source.names = table, describeTable(table), namesOf(table)
		return source, nil
	}
	for _, flag := range []string{"min-called", "id", "loci", "ignore", "missing-code", "transpose"} {
		if command.Flags().Changed(flag) {
			return nil, usageError("--%s is for reading a table, and %s is a database; arbor db export makes it one", flag, in.name)
		}
	}
	defer s.phase("reading", &s.stats.Read)()
	bulk.PrepareHeap()
	db, err := sampledb.Open(in.Name(), s.databaseOptions())
	if err != nil {
		return nil, err
	}
	source.db, source.names = db, namesOf(db)
	source.summary = text.Count(db.Len(), "sample", "samples") + ", " + text.Count(db.NumLoci(), "locus", "loci")
	if stored := db.Settings().Missing; !command.Flags().Changed("missing") {
		source.options.Missing = stored
	} else if stored != f.treatment() {
		s.warn("%s was created with --missing %s, so all pairs are compared afresh, and cluster numbers are not its own", in.name, treatments[stored])
		source.table, err = source.takeTable()
		source.db = nil
	}
	return source, source.explain(err)
}

func (p *profileSource) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", p.name, err)
}

// takeTable lets go of the table, so that it can be freed once it is packed.
func (p *profileSource) takeTable() (*profile.Table, error) {
	if p.db != nil {
		return p.db.Table()
	}
	table := p.table
	p.table = nil
	return table, nil
}

func (p *profileSource) tree(method phylo.Method) (tree *phylo.Tree, err error) {
	if p.db != nil {
		tree, err = p.db.Tree(method)
	} else {
		table, _ := p.takeTable()
		tree, err = phylo.Build(table, method, p.options)
	}
	return tree, p.explain(err)
}

func (p *profileSource) clusters(thresholds []int) (numbers [][]int, err error) {
	if p.db != nil {
		numbers, err = p.db.Clusters(thresholds)
	} else {
		table, _ := p.takeTable()
		numbers, err = phylo.Clusters(table, thresholds, p.options)
	}
	return numbers, p.explain(err)
}

func (p *profileSource) distances() (*distance.Profiles, error) {
	table, err := p.takeTable()
	if err != nil {
		return nil, p.explain(err)
	}
	profiles, err := distance.New(table, p.options)
	return profiles, p.explain(err)
}

func namesOf(samples interface {
	Len() int
	Name(int) string
}) []string {
	names := make([]string, samples.Len())
	for i := range names {
		names[i] = samples.Name(i)
	}
	return names
}
