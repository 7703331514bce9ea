package sampledb

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/parallel"
	"github.com/arbor/arbor/internal/vault"
)

// This file and results.go are format version 1, which docs/database.md describes.
// Users' files must stay readable: a change needs a new version and a migration.

const (
	settingsKey = "settings"
	schemeKey   = "scheme"
	clustersKey = "clusters"
	searchKey   = "search"
	treeKey     = "tree"

	anchorPrefix  = "anchor/"
	samplePrefix  = "sample/"
	historyPrefix = "history/"
)

var errMalformed = fmt.Errorf("%w: a record is malformed", ErrDamaged)

func numberedKey(prefix string, number uint64) string {
	return string(binary.BigEndian.AppendUint64([]byte(prefix), number))
}

func keyNumber(key, prefix string) (uint64, bool) {
	if rest, ok := strings.CutPrefix(key, prefix); ok && len(rest) == 8 {
		return binary.BigEndian.Uint64([]byte(rest)), true
	}
	return 0, false
}

func encodeJSON(key string, value any) (vault.Record, error) {
	data, err := json.Marshal(value)
	return vault.Record{Key: key, Value: data}, err
}

func decodeJSON(data []byte, value any) error {
	if json.Unmarshal(data, value) != nil {
		return errMalformed
	}
	return nil
}

func encodeSample(s *sample) vault.Record {
	var w writer
	w.text(s.name)
	w.uint(int(s.anchor))
	return vault.Record{Key: numberedKey(samplePrefix, s.serial), Value: append(w, s.delta...)}
}

func (c *collection) encodeScheme() vault.Record {
	var w writer
	w.uint(c.scheme.Width())
	for locus := range c.scheme.Width() {
		w.text(c.scheme.Locus(locus))
	}
	for locus := range c.scheme.Width() {
		w.uint(c.scheme.Alleles(locus))
		for code := range uint32(c.scheme.Alleles(locus)) {
			number, word := c.scheme.Allele(locus, code+1)
			if w.uint(int(number)); number == 0 {
				w.text(word)
			}
		}
	}
	return vault.Record{Key: schemeKey, Value: w}
}

func (c *collection) decodeScheme(data []byte) error {
	r := reader{data: data}
	loci := make([]string, r.count())
	for i := range loci {
		loci[i] = r.text()
	}
	c.scheme = alleles.New(loci)
	for locus := range loci {
		for range r.count() {
			if number := r.small(); number != 0 {
				c.scheme.AddNumber(locus, uint32(number))
			} else {
				c.scheme.AddLabel(locus, r.text())
			}
		}
	}
	if len(loci) == 0 {
		r.fail()
	}
	return r.end()
}

func encodeNumberings(numberings []numbering) vault.Record {
	var w writer
	w.uint(len(numberings))
	for _, n := range numberings {
		w.uint(n.last)
		for _, number := range n.numbers {
			w.uint(number)
		}
	}
	return vault.Record{Key: clustersKey, Value: w}
}

func (c *collection) decodeNumberings(data []byte) error {
	r := reader{data: data}
	for range r.count() {
		n := numbering{int(r.small()), make([]int, len(c.samples))}
		for i := range n.numbers {
			n.numbers[i] = r.below(n.last + 1)
		}
		c.numberings = append(c.numberings, n)
	}
	if len(c.numberings) != len(c.settings.Thresholds) {
		r.fail()
	}
	return r.end()
}

// decode takes records in the order of their keys.
func (c *collection) decode(records []vault.Record) error {
	c.anchors = map[uint64]delta{}
	single, samples := map[string][]byte{}, make([]sample, 0, len(records))
	for _, record := range records {
		if serial, ok := keyNumber(record.Key, samplePrefix); ok {
			r := reader{data: record.Value}
			samples = append(samples, sample{serial: serial, name: r.text(), anchor: r.uint(), position: len(samples)})
			s := &samples[len(samples)-1]
			if s.delta, c.samples = r.data, append(c.samples, s); r.failed || s.anchor != 0 && c.anchors[s.anchor] == nil {
				return errMalformed
			}
		} else if id, ok := keyNumber(record.Key, anchorPrefix); ok && id != 0 {
			c.anchors[id] = record.Value
		} else if _, ok := keyNumber(record.Key, historyPrefix); ok {
			c.history = append(c.history, record.Value)
		} else {
			single[record.Key] = record.Value
		}
	}
	c.search, c.tree = single[searchKey], single[treeKey]
	err := errors.Join(decodeJSON(single[settingsKey], &c.settings), c.decodeScheme(single[schemeKey]), c.decodeNumberings(single[clustersKey]), c.settings.check())
	if err != nil {
		return errMalformed
	}
	return c.checkDeltas()
}

// checkDeltas lets all later code trust them.
func (c *collection) checkDeltas() error {
	var deltas []delta
	for _, anchor := range c.anchors {
		deltas = append(deltas, anchor)
	}
	deltas = slices.Grow(deltas, len(c.samples))
	for _, s := range c.samples {
		deltas = append(deltas, s.delta)
	}
	greatest := make([]uint64, c.scheme.Width())
	for locus := range greatest {
		greatest[locus] = uint64(c.scheme.Alleles(locus))
	}
	return parallel.Ranges(parallel.Workers(0, len(deltas), 1024), len(deltas), func(_, start, end int) error {
		for _, d := range deltas[start:end] {
			r := reader{data: d}
			for rest := greatest; len(r.data) > 0; {
				skipped, code := r.uint(), r.uint()
				if r.failed || skipped >= uint64(len(rest)) || code > rest[skipped] {
					return errMalformed
				}
				rest = rest[skipped+1:]
			}
		}
		return nil
	})
}
