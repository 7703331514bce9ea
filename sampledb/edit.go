package sampledb

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/text"
	"github.com/arbor/arbor/internal/vault"
	"github.com/arbor/arbor/profile"
)

// AddOptions says how samples are added.
type AddOptions struct {
	Options
	// Settings are those of a database that is created. One that exists keeps its own.
	Settings Settings
	// Replace lets a stored name take another profile.
	Replace bool
}

// A Report says what a change has done.
type Report struct {
	// Arrivals lists the samples that were added or replaced, in the order of their table.
	Arrivals []Arrival
	// Unchanged counts those that were already stored with the same profile.
	Unchanged int
	Events    []Event
	// Samples is how many the database now holds, and Thresholds are those of its settings.
	Samples    int
	Thresholds []int
}

// An Arrival is a sample that has just been stored.
type Arrival struct {
	Name     string
	Replaced bool
	// Nearest is another sample at the least Distance, or empty if there is no other.
	Nearest  string
	Distance int
	// Clusters holds its cluster at each threshold.
	Clusters []int
}

// Add stores a table's samples, and creates the database if need be. Loci are
// matched by name, in any order. A sample that is stored with the same profile
// is passed over, so a job can be run again.
func Add(path string, table *profile.Table, options AddOptions) (report *Report, err error) {
	codes, file := (*alleles.Table)(table), options.file(path)
	add := func(c *collection) (changes []vault.Record, err error) {
		e := newEdit(c)
		if err := e.add(codes, options.Replace); err != nil {
			return nil, err
		}
		report = &e.report
		return e.apply(options.Options)
	}
	if _, err = os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		err = create(file, codes, options.Settings, add)
	} else {
		err = fs.ErrExist
	}
	// That includes a database that another process has created meanwhile.
	if errors.Is(err, fs.ErrExist) {
		err = update(file, add)
	}
	if err != nil {
		return nil, inFile(path, err)
	}
	return report, nil
}

// Remove removes samples. If a name is not stored, it removes none.
func Remove(path string, names []string, options Options) (report *Report, err error) {
	err = update(options.file(path), func(c *collection) ([]vault.Record, error) {
		e := newEdit(c)
		if err := e.remove(names); err != nil {
			return nil, err
		}
		report = &e.report
		return e.apply(options)
	})
	if err != nil {
		return nil, inFile(path, err)
	}
	return report, nil
}

func (s Settings) check() error {
	for i, threshold := range s.Thresholds {
		if threshold < 0 || slices.Index(s.Thresholds, threshold) < i {
			return fmt.Errorf("the threshold %d is negative or given twice", threshold)
		}
	}
	if s.Missing < distance.Ignore || s.Missing > distance.DropLoci {
		return errors.New("unknown treatment of missing calls")
	}
	return nil
}

func create(file vault.File, table *alleles.Table, settings Settings, change func(*collection) ([]vault.Record, error)) error {
	if err := settings.check(); err != nil {
		return err
	}
	loci := make([]string, table.Width())
	for i := range loci {
		loci[i] = table.Locus(i)
	}
	c := &collection{settings: settings, scheme: alleles.New(loci), anchors: map[uint64]delta{}, numberings: make([]numbering, len(settings.Thresholds))}
	records, err := change(c)
	if err != nil {
		return err
	}
	stored, err := encodeJSON(settingsKey, settings)
	if err != nil {
		return err
	}
	return file.Create(append(records, stored))
}

func update(file vault.File, change func(*collection) ([]vault.Record, error)) error {
	return file.Update(func(records []vault.Record) ([]vault.Record, error) {
		c := &collection{}
		if err := c.decode(records); err != nil {
			return nil, err
		}
		return change(c)
	})
}

// edit is a change to a collection.
type edit struct {
	*collection
	// live is the samples after the change, and gone the stored ones that it removes or replaces.
	live, gone []*sample
	// arrivals holds the positions in live of those that it adds or replaces.
	arrivals []int
	byName   map[string]int
	report   Report
}

func newEdit(c *collection) *edit {
	e := &edit{collection: c, live: slices.Clone(c.samples), byName: make(map[string]int, len(c.samples))}
	for i, s := range c.samples {
		e.byName[s.name] = i
	}
	e.report.Thresholds = c.settings.Thresholds
	return e
}

// matchLoci returns the column of table for each locus of the scheme.
func (e *edit) matchLoci(table *alleles.Table) ([]int, error) {
	columnOf := make(map[string]int, table.Width())
	for column := range table.Width() {
		columnOf[table.Locus(column)] = column
	}
	columns := make([]int, e.scheme.Width())
	var lacking, extra, faults []string
	for locus := range columns {
		var found bool
		if columns[locus], found = columnOf[e.scheme.Locus(locus)]; !found {
			lacking = append(lacking, e.scheme.Locus(locus))
		}
		delete(columnOf, e.scheme.Locus(locus))
	}
	for name := range columnOf {
		extra = append(extra, name)
	}
	if slices.Sort(extra); lacking != nil {
		faults = append(faults, fmt.Sprintf("it lacks %s (%s)", text.Count(len(lacking), "locus", "loci"), text.List(lacking)))
	}
	if extra != nil {
		faults = append(faults, fmt.Sprintf("it has %s more (%s), which --ignore or --loci can set aside", text.Count(len(extra), "locus", "loci"), text.List(extra)))
	}
	if faults != nil {
		return nil, errors.New("the table is of another scheme: " + text.Join(faults))
	}
	return columns, nil
}

func (e *edit) add(table *alleles.Table, replace bool) error {
	columns, err := e.matchLoci(table)
	if err != nil {
		return err
	}
	translations := make([][]uint32, len(columns))
	for locus, column := range columns {
		translations[locus] = e.scheme.Adopt(locus, table, column)
	}
	serial := uint64(1)
	if len(e.live) > 0 {
		serial += e.live[len(e.live)-1].serial
	}
	stored, given := make([]uint32, len(columns)), make([]uint32, len(columns))
	inOrder := slices.IsSorted(columns)
	var conflicts []string
	for row, name := range table.Names() {
		s := &sample{serial: serial, name: name, position: -1, fresh: func(codes []uint32) {
			own := codes
			if !inOrder {
				own = make([]uint32, len(codes))
			}
			table.Codes(row, own)
			for locus, column := range columns {
				codes[locus] = translations[locus][own[column]]
			}
		}}
		at, known := e.byName[name]
		if !known {
			e.arrivals, e.live, serial = append(e.arrivals, len(e.live)), append(e.live, s), serial+1
			continue
		}
		e.codes(e.live[at], stored)
		if s.fresh(given); slices.Equal(stored, given) {
			e.report.Unchanged++
			continue
		}
		s.serial, conflicts = e.live[at].serial, append(conflicts, name)
		e.arrivals, e.gone, e.live[at] = append(e.arrivals, at), append(e.gone, e.live[at]), s
	}
	if conflicts != nil && !replace {
		return fmt.Errorf("%s stored with other alleles: %s; --replace overwrites them", text.Count(len(conflicts), "sample is", "samples are"), text.List(conflicts))
	}
	return nil
}

func (e *edit) remove(names []string) error {
	for _, name := range names {
		at, known := e.byName[name]
		if !known {
			stored := make([]string, len(e.samples))
			for i, s := range e.samples {
				stored[i] = s.name
			}
			return fmt.Errorf("%s is not among the samples%s", text.Quote(name), text.Suggest(name, stored))
		}
		if e.live[at] != nil {
			e.gone, e.live[at] = append(e.gone, e.live[at]), nil
		}
	}
	e.live = slices.DeleteFunc(e.live, func(s *sample) bool { return s == nil })
	return nil
}
