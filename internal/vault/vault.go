// Package vault keeps a set of records in one bbolt file, which changes whole or not at all.
//
// bbolt guards only its two meta pages. So the vault adds a digest of all
// records, and turns whatever damage makes bbolt do into an error.
package vault

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime/debug"
	"strconv"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/arbor/arbor/internal/bulk"
)

// What can be wrong with a file.
var (
	ErrForeign = errors.New("not a sample database")
	ErrNewer   = errors.New("written by a newer arbor")
	ErrDamaged = errors.New("the database is damaged or cut short")
)

const (
	bucket     = "arbor"
	versionKey = "version"
	digestKey  = "digest"
)

// Record is a value under its key. In a change, a nil Value removes the key.
type Record struct {
	Key   string
	Value []byte
}

// File says how to reach a vault.
type File struct {
	Path    string
	Version int
	Context context.Context
	// Waiting, unless nil, is called once if another process holds the file.
	Waiting func()
	// Thorough makes Read check the free pages too.
	Thorough bool
}

// Is reports whether in begins as a bbolt file does.
func Is(in io.ReaderAt) bool {
	const magicAt, magic = 16, 0xED0CDAED
	var head [4]byte
	_, err := in.ReadAt(head[:], magicAt)
	return err == nil && binary.NativeEndian.Uint32(head[:]) == magic
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum is one record's term of the digest, which is their sum.
func checksum(key, value []byte) uint64 {
	sum := crc32.Update(crc32.Checksum(key, castagnoli), castagnoli, value)
	return uint64(sum)<<32 | uint64(crc32.Update(sum, castagnoli, key)^uint32(len(value)))
}

// guard runs work, and reports a panic or a fault on the mapped file as damage.
func guard(work func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", ErrDamaged, cause)
		}
	}()
	return work()
}

// open waits for the file's lock: shared to read, and exclusive to write.
func (f File) open(readOnly bool) (db *bolt.DB, err error) {
	file, err := os.Open(f.Path)
	if err != nil {
		return nil, err
	}
	isBolt := Is(file)
	if file.Close(); !isBolt {
		return nil, ErrForeign
	}
	options := &bolt.Options{ReadOnly: readOnly, PreLoadFreelist: f.Thorough, Timeout: 200 * time.Millisecond}
	for waited := false; f.Context.Err() == nil; waited = true {
		var opened *os.File
		options.OpenFile = func(name string, flag int, mode os.FileMode) (_ *os.File, err error) {
			opened, err = os.OpenFile(name, flag&^os.O_CREATE, mode)
			return opened, err
		}
		err = guard(func() (err error) {
			db, err = bolt.Open(f.Path, 0, options)
			return err
		})
		switch _, ofSystem := errors.AsType[*os.PathError](err); {
		case err == nil || ofSystem:
			return db, err
		case !errors.Is(err, bolterrors.ErrTimeout):
			// After a panic the file is still open.
			unlock(opened)
			opened.Close()
			return nil, damage(err)
		case !waited && f.Waiting != nil:
			f.Waiting()
		}
	}
	return nil, f.Context.Err()
}

func damage(err error) error {
	if errors.Is(err, ErrDamaged) {
		return err
	}
	return fmt.Errorf("%w: %w", ErrDamaged, err)
}

// view runs work on the vault's bucket, if it has a version that can be read.
func (f File) view(db *bolt.DB, work func(*bolt.Bucket) error) error {
	file, err := os.Open(f.Path)
	if err != nil {
		return err
	}
	defer file.Close()
	return guard(func() error {
		return db.View(func(tx *bolt.Tx) error {
			if info, err := file.Stat(); err != nil || info.Size() < tx.Size() {
				return errors.Join(ErrDamaged, err)
			}
			p := newPages(file, tx)
			b, err := f.findBucket(tx, p)
			if err == nil && f.Thorough {
				err = p.checkFree(tx)
			}
			if err != nil {
				return err
			}
			return work(b)
		})
	})
}

func (f File) findBucket(tx *bolt.Tx, p *pages) (*bolt.Bucket, error) {
	if _, err := p.walk(uint64(tx.Cursor().Bucket().Root())); err != nil {
		return nil, err
	}
	b := tx.Bucket([]byte(bucket))
	if b == nil {
		return nil, ErrForeign
	}
	// A small bucket lies within its parent's page.
	if b.Root() != 0 {
		if _, err := p.walk(uint64(b.Root())); err != nil {
			return nil, err
		}
	}
	switch version, err := strconv.Atoi(string(b.Get([]byte(versionKey)))); {
	case err != nil || version < 1:
		return nil, ErrDamaged
	case version > f.Version:
		return nil, fmt.Errorf("%w: the format has version %d, and this one reads up to %d", ErrNewer, version, f.Version)
	}
	return b, nil
}

// load copies all records, in the order of their keys.
func load(b *bolt.Bucket) (records []Record, err error) {
	var digest uint64
	var last []byte
	room := int(b.Tx().Size())
	arena := bulk.Reserve[byte](room)
	err = b.ForEach(func(key, value []byte) error {
		// Damaged pages can claim any length.
		if bytes.Compare(last, key) >= 0 || len(key) > maxKeySize || len(arena)+len(value) > room {
			return ErrDamaged
		}
		if last = key; string(key) == digestKey {
			digest -= binary.BigEndian.Uint64(value)
			return nil
		}
		start := len(arena)
		arena = append(arena, value...)
		digest, records = digest+checksum(key, arena[start:]), append(records, Record{string(key), arena[start:len(arena):len(arena)]})
		return nil
	})
	if err == nil && digest != 0 {
		err = fmt.Errorf("%w: its checksum is wrong", ErrDamaged)
	}
	return records, err
}

// Read returns all records.
func (f File) Read() (records []Record, err error) {
	err = f.reading(func(b *bolt.Bucket) (err error) {
		records, err = load(b)
		return err
	})
	return records, err
}

// Get returns one value, which no digest has vouched for.
func (f File) Get(key string) (value []byte, err error) {
	err = f.reading(func(b *bolt.Bucket) error {
		value = bytes.Clone(b.Get([]byte(key)))
		return nil
	})
	return value, err
}

func (f File) reading(work func(*bolt.Bucket) error) error {
	db, err := f.open(true)
	if err != nil {
		return err
	}
	return errors.Join(f.view(db, work), db.Close())
}
