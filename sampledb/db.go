// Package sampledb keeps a growing collection of allele profiles in one file,
// with their tree and with clusters whose numbers last.
//
// Adding k samples to n compares about k × n pairs, and the trees are just those
// that package phylo would build from all the samples afresh. A change is stored
// whole or not at all, and is on disk before its call returns. Any number of
// processes may use one file: they take turns. docs/database.md has the format.
package sampledb

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/outbreak"
	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/spanning"
	"github.com/arbor/arbor/internal/vault"
	"github.com/arbor/arbor/phylo"
	"github.com/arbor/arbor/profile"
)

// FormatVersion is that of the files that this package writes. It reads all earlier ones.
const FormatVersion = 1

// What can be wrong with a file, to test for with [errors.Is]. Such a file is never written to.
var (
	ErrForeign = vault.ErrForeign
	ErrNewer   = vault.ErrNewer
	ErrDamaged = vault.ErrDamaged
)

// Settings are fixed when a database is created.
type Settings struct {
	Missing distance.Missing `json:"missing"`
	// Thresholds lists those at which clusters keep their numbers.
	Thresholds []int `json:"thresholds"`
	// MinCalled, MissingCodes and Loci are kept for reading later tables as the
	// first was read. They are those of [profile.Options].
	MinCalled    float64  `json:"min_called"`
	MissingCodes []string `json:"missing_codes"`
	Loci         []string `json:"loci"`
}

// Options says how the work is done. It never changes a result.
type Options struct {
	// Threads, Context and Progress are those of [distance.Options].
	Threads  int
	Context  context.Context
	Progress func(done, total int64)
	// Waiting, unless nil, is called when the work must wait for another process.
	Waiting func()
	// Admit is that of [profile.Options]. It is asked before all samples are unpacked.
	Admit func(samples int, bytes int64) error
}

func (o Options) admit(c *collection, samples int) error {
	if o.Admit == nil {
		return nil
	}
	return o.Admit(samples, c.scheme.Footprint(samples))
}

func (o Options) run() planes.Run { return planes.NewRun(o.Context, o.Threads, o.Progress) }

func (o Options) file(path string) vault.File {
	return vault.File{Path: path, Version: FormatVersion, Context: o.run().Context, Waiting: o.Waiting}
}

func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", path, err)
}

// A DB is a database as it was when it was opened. It holds no file or lock, and
// is safe for concurrent use. Its samples are numbered in the order of their arrival.
type DB struct {
	collection
	options Options
}

// Is reports whether a file begins as a database does, which no table does.
func Is(file io.ReaderAt) bool { return vault.Is(file) }

// Open reads a database, and verifies its checksum.
func Open(path string, options Options) (*DB, error) {
	db, err := open(options.file(path), options)
	return db, inFile(path, err)
}

func open(file vault.File, options Options) (*DB, error) {
	records, err := file.Read()
	if err != nil {
		return nil, err
	}
	db := &DB{options: options}
	if err := db.decode(records); err != nil {
		return nil, err
	}
	return db, nil
}

// ReadSettings returns a database's settings without reading the rest.
func ReadSettings(path string, options Options) (settings Settings, err error) {
	value, err := options.file(path).Get(settingsKey)
	if err == nil {
		err = decodeJSON(value, &settings)
	}
	return settings, inFile(path, err)
}

// Settings returns what was fixed when the database was created.
func (db *DB) Settings() Settings {
	s := db.settings
	s.Thresholds, s.MissingCodes, s.Loci = slices.Clone(s.Thresholds), slices.Clone(s.MissingCodes), slices.Clone(s.Loci)
	return s
}

// Len returns the number of samples.
func (db *DB) Len() int { return len(db.samples) }

// Name returns the name of a sample.
func (db *DB) Name(sample int) string { return db.samples[sample].name }

// NumLoci returns the number of loci in the scheme.
func (db *DB) NumLoci() int { return db.scheme.Width() }

var errEmpty = errors.New("the database holds no samples")

// Table returns all samples with their alleles.
func (db *DB) Table() (*profile.Table, error) {
	if db.Len() == 0 {
		return nil, errEmpty
	}
	if err := db.options.admit(&db.collection, db.Len()); err != nil {
		return nil, err
	}
	table, codes := db.scheme.WithoutSamples(), make([]uint32, db.scheme.Width())
	for _, s := range db.samples {
		db.codes(s, codes)
		table.Append(s.name, codes)
	}
	return (*profile.Table)(table), nil
}

// Tree returns the tree of all samples. That of [phylo.MSTreeV2] is stored, and
// the others follow quickly from what is.
func (db *DB) Tree(method phylo.Method) (*phylo.Tree, error) {
	if db.Len() == 0 {
		return nil, errEmpty
	}
	if method == phylo.MSTreeV2 {
		tree, err := db.decodeTree()
		return (*phylo.Tree)(tree), err
	}
	k, err := db.recall(db.samples, nil, db.options)
	if err != nil {
		return nil, err
	}
	var tree *outbreak.Tree
	switch method {
	case phylo.Arborescence:
		if err = k.arborescence.Solve(); err == nil {
			tree, err = outbreak.FromArborescence(&k.arborescence, k.names, false)
		}
	case phylo.GoeBURST:
		if err = k.minimumTree.Solve(); err == nil {
			tree = outbreak.FromMinimumTree(&k.minimumTree, k.names)
		}
	default:
		err = fmt.Errorf("sampledb: unknown method %d", method)
	}
	return (*phylo.Tree)(tree), err
}

// Clusters is [phylo.Clusters] for the database's samples. At the thresholds of
// its settings, the numbers are those that last.
func (db *DB) Clusters(thresholds []int) ([][]int, error) {
	var others *knowledge
	numbers := make([][]int, len(thresholds))
	for i, threshold := range thresholds {
		if at := slices.Index(db.settings.Thresholds, threshold); at >= 0 {
			numbers[i] = slices.Clone(db.numberings[at].numbers)
			continue
		}
		if threshold < 0 {
			return nil, errors.New("sampledb: clusters need thresholds of zero or more")
		}
		if db.Len() == 0 {
			continue
		}
		if others == nil {
			var err error
			if others, err = db.recall(db.samples, nil, db.options); err == nil {
				others.minimumTree.AnyTies = true
				err = others.minimumTree.Solve()
			}
			if err != nil {
				return nil, err
			}
		}
		numbers[i] = outbreak.NumberBySize(others.types, outbreak.Partition(others.types, others.minimumTree.Links, threshold))
	}
	return numbers, nil
}

// History returns every merge and split of clusters, the earliest first.
func (db *DB) History() ([]Event, error) {
	var history []Event
	for _, value := range db.history {
		var events []Event
		if err := decodeJSON(value, &events); err != nil {
			return nil, err
		}
		history = append(history, events...)
	}
	return history, nil
}

// Check verifies a database's file, and that its trees and clusters are those
// that its profiles give afresh. That compares all pairs.
func Check(path string, options Options) error {
	file := options.file(path)
	file.Thorough = true
	db, err := open(file, options)
	if err == nil && db.Len() > 0 {
		err = db.check()
	}
	return inFile(path, err)
}

func (db *DB) check() error {
	table, err := db.Table()
	if err != nil {
		return err
	}
	afresh := distance.Options{Missing: db.settings.Missing, Threads: db.options.Threads, Context: db.options.Context, Progress: db.options.Progress}
	for _, method := range []phylo.Method{phylo.MSTreeV2, phylo.GoeBURST} {
		stored, err := db.Tree(method)
		if err != nil {
			return err
		}
		fresh, err := phylo.Build(table, method, afresh)
		if err != nil {
			return err
		}
		if !reflect.DeepEqual((*outbreak.Tree)(stored).Data().Branches, (*outbreak.Tree)(fresh).Data().Branches) {
			return fmt.Errorf("%w: its tree is not that of its profiles", ErrDamaged)
		}
	}
	if _, err := db.History(); err != nil || len(db.numberings) == 0 {
		return err
	}
	fresh, err := phylo.Clusters(table, db.settings.Thresholds, afresh)
	for i, numbers := range fresh {
		if !samePartition(numbers, db.numberings[i].numbers) {
			return fmt.Errorf("%w: its clusters at %d are not those of its profiles", ErrDamaged, db.settings.Thresholds[i])
		}
	}
	return err
}

func samePartition(a, b []int) bool {
	firstInA, firstInB := map[int]int{}, map[int]int{}
	for i := range a {
		if firstInA[a[i]] != firstInB[b[i]] {
			return false
		}
		firstInA[a[i]], firstInB[b[i]] = i+1, i+1
	}
	return true
}

// knowledge is the two searches on the same samples.
type knowledge struct {
	names        []string
	types        *spanning.Types
	arborescence spanning.Arborescence
	minimumTree  spanning.MinimumTree
	// used lists the loci that are compared.
	used []int32
}
