package vault

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	bolt "go.etcd.io/bbolt"
)

// A bbolt page has a header, a list of entries, and then their keys and values.
const (
	headerSize, entrySize = 16, 16
	branchPage, leafPage  = 1, 2
	maxKeySize            = 64
)

// pages checks how a file's pages hang together. bbolt's own check will not do: it follows
// damaged lengths on a goroutine where no fault can be caught, and passes wrong branch keys.
type pages struct {
	file io.ReaderAt
	size int64
	used []bool
}

func newPages(file io.ReaderAt, tx *bolt.Tx) *pages {
	size := int64(tx.DB().Info().PageSize)
	return &pages{file, size, make([]bool, tx.Size()/size)}
}

func badPage(id uint64) error { return fmt.Errorf("%w: at page %d", ErrDamaged, id) }

// claim marks a page as used, with those that it runs over into, and returns its header and first entry.
func (p *pages) claim(id uint64) (head [headerSize + entrySize]byte, err error) {
	if _, err := p.file.ReadAt(head[:], int64(id)*p.size); err != nil || id < 2 || binary.NativeEndian.Uint64(head[:]) != id {
		return head, badPage(id)
	}
	for i := range uint64(binary.NativeEndian.Uint32(head[12:])) + 1 {
		if id+i >= uint64(len(p.used)) || p.used[id+i] {
			return head, badPage(id)
		}
		p.used[id+i] = true
	}
	return head, nil
}

// walk claims the pages of a tree, and returns its first key. A branch must hold just that
// key for each child, or a write would not find the entry, and would add a second.
func (p *pages) walk(id uint64) (first []byte, err error) {
	order, at := binary.NativeEndian, int64(id)*p.size
	head, err := p.claim(id)
	kind, count := order.Uint16(head[8:]), int(order.Uint16(head[10:]))
	if err != nil || kind == leafPage && count == 0 {
		return nil, err
	}
	if kind == leafPage {
		key := make([]byte, min(maxKeySize, order.Uint32(head[headerSize+8:])))
		if _, err := p.file.ReadAt(key, at+headerSize+int64(order.Uint32(head[headerSize+4:]))); err != nil {
			return nil, badPage(id)
		}
		return key, nil
	}
	page := make([]byte, p.size*(1+int64(order.Uint32(head[12:]))))
	if _, err := p.file.ReadAt(page, at); err != nil || kind != branchPage || count == 0 {
		return nil, badPage(id)
	}
	for i := count - 1; i >= 0; i-- {
		// A place beyond the page panics, which guard reports as damage.
		entry := page[headerSize+i*entrySize:]
		if first, err = p.walk(order.Uint64(entry[8:])); err != nil {
			return nil, err
		}
		if !bytes.Equal(first, entry[order.Uint32(entry):][:order.Uint32(entry[4:])]) {
			return nil, badPage(id)
		}
	}
	return first, nil
}

// checkFree sees that the list of free pages names just those that are not in use.
func (p *pages) checkFree(tx *bolt.Tx) error {
	free, lists := 0, 0
	for id := 2; id < len(p.used); id++ {
		switch info, err := tx.Page(id); {
		case err != nil:
			return damage(err)
		case p.used[id] == (info.Type == "free") && info.Type != "freelist":
			return badPage(uint64(id))
		case info.Type == "free":
			free++
		case !p.used[id]:
			lists++
			if _, err := p.claim(uint64(id)); err != nil {
				return err
			}
		}
	}
	if lists != 1 || free != tx.DB().Stats().FreePageN {
		return fmt.Errorf("%w: in its list of free pages", ErrDamaged)
	}
	return nil
}
