package sampledb

import (
	"errors"
	"slices"
	"testing"
)

// A record that passes the digest but is malformed must be refused, or else be safe to read.
func FuzzRecords(f *testing.F) {
	sound, err := Options{}.file("testdata/version1.db").Read()
	if err != nil {
		f.Fatal(err)
	}
	for i, record := range sound {
		f.Add(uint(i), record.Value)
	}
	f.Fuzz(func(t *testing.T, which uint, value []byte) {
		records, db := slices.Clone(sound), &DB{}
		records[which%uint(len(records))].Value = value
		err := db.decode(records)
		if err == nil {
			_, tableErr := db.Table()
			_, treeErr := db.decodeTree()
			_, searchErr := db.decodeSearch(&knowledge{})
			_, historyErr := db.History()
			err = errors.Join(tableErr, treeErr, searchErr, historyErr)
		}
		if err != nil && !errors.Is(err, ErrDamaged) {
			t.Fatal(err)
		}
	})
}
