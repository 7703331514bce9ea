package vault

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	bolt "go.etcd.io/bbolt"
)

// Update hands all records to change, and stores the changes that it returns.
// No other process can use the file meanwhile. When it returns nil, they are on disk.
func (f File) Update(change func([]Record) ([]Record, error)) (err error) {
	// Opening to write may write, and a foreign or newer file must stay untouched.
	if _, err := f.Get(versionKey); err != nil {
		return err
	}
	db, err := f.open(false)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	var records []Record
	f.Thorough = true
	err = f.view(db, func(b *bolt.Bucket) (err error) {
		records, err = load(b)
		return err
	})
	if err != nil {
		return err
	}
	changes, err := change(records)
	if err != nil || len(changes) == 0 {
		return err
	}
	return store(db, changes)
}

func store(db *bolt.DB, changes []Record) error {
	err := db.Update(func(tx *bolt.Tx) error {
		b, err := tx.CreateBucketIfNotExists([]byte(bucket))
		if err != nil {
			return err
		}
		b.FillPercent = 0.95
		var digest uint64
		if stored := b.Get([]byte(digestKey)); stored != nil {
			digest = binary.BigEndian.Uint64(stored)
		}
		for _, change := range changes {
			key := []byte(change.Key)
			if old := b.Get(key); old != nil {
				digest -= checksum(key, old)
			}
			if change.Value == nil {
				err = b.Delete(key)
			} else {
				digest, err = digest+checksum(key, change.Value), b.Put(key, change.Value)
			}
			if err != nil {
				return err
			}
		}
		return b.Put([]byte(digestKey), binary.BigEndian.AppendUint64(nil, digest))
	})
	if err != nil {
		return fmt.Errorf("nothing was stored: %w", err)
	}
	// If one meta page is damaged, bbolt falls back on the other without a word. An
	// empty transaction makes that one current too. The change is safe without it.
	_ = db.Update(func(*bolt.Tx) error { return nil })
	return nil
}

// Create makes the file, which appears whole or not at all. If it is already there, the error wraps fs.ErrExist.
func (f File) Create(records []Record) error {
	folder := filepath.Dir(f.Path)
	temporary := filepath.Join(folder, fmt.Sprintf(".arbor-%016x.tmp", rand.Uint64()))
	defer os.RemoveAll(temporary)
	db, err := bolt.Open(temporary, 0o666, nil)
	if err != nil {
		return fmt.Errorf("nothing was stored: %w", err)
	}
	err = store(db, append(records, Record{versionKey, []byte(strconv.Itoa(f.Version))}))
	if err := errors.Join(err, db.Close()); err != nil {
		return err
	}
	// A link cannot replace what another writer has made meanwhile. Not all file systems have them.
	if err = os.Link(temporary, f.Path); err != nil && !errors.Is(err, fs.ErrExist) {
		if _, statErr := os.Lstat(f.Path); statErr == nil {
			return fs.ErrExist
		}
		err = os.Rename(temporary, f.Path)
	}
	if err != nil {
		return err
	}
	// The name must reach the disk too. Windows cannot sync a folder, and has no need to.
	if directory, err := os.Open(folder); err == nil {
		_ = directory.Sync()
		directory.Close()
	}
	return nil
}
