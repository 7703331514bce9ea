package sampledb

import (
	"encoding/binary"
	"errors"
	"iter"
	"maps"
	"slices"

	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/parallel"
	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/spanning"
)

// collection is the content of a database.
type collection struct {
	settings Settings
	// scheme has the loci and their alleles, and no samples.
	scheme *alleles.Table
	// A profile is stored as its differences from an anchor: a nameless profile
	// that close relatives share. Anchor 0 has no calls, and is not stored.
	anchors    map[uint64]delta
	samples    []*sample
	numberings []numbering
	history    [][]byte
	// search and tree are decoded when they are needed.
	search, tree []byte
}

type sample struct {
	// serial orders the samples by arrival.
	serial uint64
	name   string
	anchor uint64
	delta  delta
	// position is the sample's place in the stored collection, or -1 if this profile is not in it.
	position int
	// fresh returns the codes of a sample that has no delta yet.
	fresh func(codes []uint32)
}

// delta lists changed loci as pairs of varints: the loci skipped, and the code.
type delta []byte

func newDelta(base, codes []uint32) delta {
	d, next := delta{}, 0
	for locus, code := range codes {
		if code != base[locus] {
			d, next = binary.AppendUvarint(binary.AppendUvarint(d, uint64(locus-next)), uint64(code)), locus+1
		}
	}
	return d
}

// changes stops at the first pair that is malformed.
func (d delta) changes() iter.Seq2[int32, uint32] {
	return func(yield func(int32, uint32) bool) {
		r := reader{data: d}
		for locus := uint64(0); len(r.data) > 0; locus++ {
			if locus += r.uint(); !yield(int32(locus), uint32(r.uint())) {
				return
			}
		}
	}
}

func (d delta) applyTo(codes []uint32) {
	for locus, code := range d.changes() {
		codes[locus] = code
	}
}

// codes fills codes with a sample's.
func (c *collection) codes(s *sample, codes []uint32) {
	if s.fresh != nil {
		s.fresh(codes)
		return
	}
	clear(codes)
	c.anchors[s.anchor].applyTo(codes)
	s.delta.applyTo(codes)
}

func (c *collection) usedLoci(samples []*sample) []int32 {
	loci, codes := planes.Sequence(c.scheme.Width()), make([]uint32, c.scheme.Width())
	for i := 0; planes.Missing(c.settings.Missing) == planes.DropLoci && i < len(samples); i++ {
		c.codes(samples[i], codes)
		loci = slices.DeleteFunc(loci, func(locus int32) bool { return codes[locus] == alleles.Missing })
	}
	return loci
}

// pack makes a row for each sample, from its anchor's row where it has one.
func (c *collection) pack(samples []*sample, loci []int32, run planes.Run) (*planes.Set, error) {
	missing, ids := planes.Missing(c.settings.Missing), append([]uint64{0}, slices.Sorted(maps.Keys(c.anchors))...)
	anchors, err := planes.New(c.scheme, len(ids), missing, slices.Clone(loci))
	if err != nil {
		return nil, err
	}
	set, _ := planes.New(c.scheme, len(samples), missing, slices.Clone(loci))
	each := func(n int, work func(i int, codes []uint32)) error {
		return parallel.Ranges(parallel.Workers(run.Threads, n, 64), n, func(_, start, end int) error {
			codes := make([]uint32, c.scheme.Width())
			for i := start; i < end && run.Context.Err() == nil; i++ {
				work(i, codes)
			}
			return run.Context.Err()
		})
	}
	err = each(len(ids), func(i int, codes []uint32) {
		c.codes(&sample{anchor: ids[i]}, codes)
		anchors.PackRow(int32(i), codes)
	})
	return set, errors.Join(err, each(len(samples), func(i int, codes []uint32) {
		s := samples[i]
		if s.fresh != nil {
			s.fresh(codes)
			set.PackRow(int32(i), codes)
			return
		}
		anchor, _ := slices.BinarySearch(ids, s.anchor)
		set.CopyRow(int32(i), anchors, int32(anchor))
		for locus, code := range s.delta.changes() {
			set.Change(int32(i), locus, code)
		}
	}))
}

// recall packs the live samples, and starts both searches from what is stored.
// gone lists the stored samples that are not among them.
func (c *collection) recall(live, gone []*sample, options Options) (*knowledge, error) {
	if err := options.admit(c, len(live)); err != nil {
		return nil, err
	}
	k, run := &knowledge{used: c.usedLoci(live)}, options.run()
	set, err := c.pack(slices.Concat(live, gone), k.used, run)
	if err != nil {
		return nil, err
	}
	for _, s := range live {
		k.names = append(k.names, s.name)
	}
	k.types = spanning.FindTypes(set, k.names)
	stored := &knowledge{}
	typeOf, err := c.decodeSearch(stored)
	if err != nil {
		return nil, err
	}
	// Under drop-loci, other loci mean other distances throughout.
	usable := slices.Equal(stored.used, k.used)
	if usable {
		k.arborescence, k.minimumTree = stored.arborescence, stored.minimumTree
	}
	k.arborescence.Types, k.arborescence.Run, k.minimumTree.Types, k.minimumTree.Run = k.types, run, k.types, run
	if !usable {
		return k, nil
	}
	change := spanning.Succession{Heirs: slices.Repeat([]int32{-1}, len(k.arborescence.Into))}
	for row, s := range live {
		if s.position >= 0 {
			change.Heirs[typeOf[s.position]] = k.types.Of[row]
		}
	}
	for i, s := range gone {
		if heir := &change.Heirs[typeOf[s.position]]; *heir == -1 {
			*heir, change.Gone = -2, append(change.Gone, int32(len(live)+i))
		}
	}
	return k, errors.Join(k.arborescence.Carry(change), k.minimumTree.Carry(change))
}
