// Package outfile writes files that appear whole or not at all.
//
// The usual libraries for this either lack Windows, or cannot be told from
// another goroutine to remove their temporary files, as Ctrl-C requires.
package outfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// Set is a group of files that appear together. The zero value is empty.
type Set struct {
	mutex     sync.Mutex
	files     []*file
	discarded bool
}

type file struct {
	// name is the path as the user gave it, and path where it leads.
	name, path string
	handle     *os.File
	// direct marks a device or pipe, which is written in place.
	direct     bool
	compressor io.WriteCloser
}

// Create starts a file, compressed if path ends in .gz, .zst or .xz.
func (s *Set) Create(path string) (io.Writer, error) {
	f := &file{name: path, path: followLinks(path)}
	info, statErr := os.Stat(path)
	var err error
	if f.direct = statErr == nil && (!info.Mode().IsRegular() || isDescriptor(path)); f.direct {
		// Opening a pipe can block, so it must not hold the lock.
		if f.handle, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0); err != nil {
			return nil, f.explain(err)
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.discarded {
		return nil, f.explain(fs.ErrClosed)
	}
	if !f.direct {
		temporary := filepath.Join(filepath.Dir(f.path), fmt.Sprintf(".arbor-%016x.tmp", rand.Uint64()))
		if f.handle, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
			return nil, f.explain(err)
		}
		if statErr == nil {
			// Some file systems have no modes to keep.
			_ = f.handle.Chmod(info.Mode().Perm())
		}
	}
	s.files = append(s.files, f)
	return f.writer()
}

// isDescriptor reports whether path names a file that the shell has already opened.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/")
}

// followLinks returns where a path leads, whether or not a file is there yet.
func followLinks(path string) string {
	const maxLinks = 40
	for range maxLinks {
		if directory, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
			path = filepath.Join(directory, filepath.Base(path))
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
	}
	return path
}

// Same reports whether writing to one path would replace the file at the other.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && !isDescriptor(a) && os.SameFile(infoA, infoB)
	}
	a, errA = filepath.Abs(followLinks(a))
	b, errB = filepath.Abs(followLinks(b))
	return errA == nil && errB == nil && a == b
}

func (f *file) writer() (_ io.Writer, err error) {
	switch strings.ToLower(filepath.Ext(f.name)) {
	case ".gz":
		f.compressor = gzip.NewWriter(f)
	case ".zst":
		f.compressor, err = zstd.NewWriter(f)
	case ".xz":
		f.compressor, err = xz.NewWriter(f)
	default:
		return f, nil
	}
	return f.compressor, err
}

func (f *file) Write(p []byte) (int, error) {
	n, err := f.handle.Write(p)
	return n, f.explain(err)
}

// explain names the user's path in place of the temporary one.
func (f *file) explain(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}

func (f *file) close() error {
	if f.compressor != nil {
		if err := f.compressor.Close(); err != nil {
			return err
		}
	}
	if !f.direct {
		if err := f.handle.Sync(); err != nil {
			return f.explain(err)
		}
	}
	return f.explain(f.handle.Close())
}

// Commit puts the files in place once all of them are on disk.
func (s *Set) Commit() error {
	s.mutex.Lock()
	files := s.files
	s.mutex.Unlock()
	for _, f := range files {
		if err := f.close(); err != nil {
			return err
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for ; len(s.files) > 0; s.files = s.files[1:] {
		if f := s.files[0]; !f.direct {
			if err := os.Rename(f.handle.Name(), f.path); err != nil {
				return f.explain(err)
			}
		}
	}
	return nil
}

// Discard removes what has not been committed. Any goroutine may call it at any time.
func (s *Set) Discard() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, f := range s.files {
		// There is a failure to report already, and no more to be done about these.
		_ = f.handle.Close()
		if !f.direct {
			_ = os.Remove(f.handle.Name())
		}
	}
	s.files, s.discarded = nil, true
}
