package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxWindow is the memory that a zstd stream may ask for: that of zstd --long=31.
const maxWindow = 1 << 31

// Extension returns a path's extension in lower case, looking past that of a compression.
func Extension(path string) string {
	path = strings.ToLower(path)
	switch extension := filepath.Ext(path); extension {
	case ".gz", ".zst", ".xz", ".bz2":
		return filepath.Ext(strings.TrimSuffix(path, extension))
	default:
		return extension
	}
}

func compressionOf(head []byte) string {
	has := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	switch {
	case has("\x1f\x8b"):
		return "gzip"
	case has("\x28\xb5\x2f\xfd"), len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18":
		return "zstd"
	case has("\xfd7zXZ\x00"):
		return "xz"
	case has("BZh") && len(head) >= 10 && (string(head[4:10]) == "1AY&SY" || head[4] == 0x17):
		return "bzip2"
	}
	return ""
}

// peekLine returns the next size bytes, or fewer at the end of the input. It
// does not wait for more than a line, whose writer may be waiting for an answer.
func peekLine(in *bufio.Reader, size int) ([]byte, error) {
	for want := 1; ; want++ {
		_, err := in.Peek(want)
		head, _ := in.Peek(min(size, in.Buffered()))
		if errors.Is(err, io.EOF) || len(head) == size || bytes.IndexByte(head, '\n') >= 0 {
			return head, nil
		}
		if err != nil {
			return nil, err
		}
	}
}

// decompress returns the content of in, and whether it was compressed.
func decompress(in *bufio.Reader) (content *bufio.Reader, compressed bool, err error) {
	head, err := peekLine(in, 10)
	if err != nil {
		return nil, false, err
	}
	u := &unpacker{kind: compressionOf(head)}
	switch u.kind {
	case "":
		return in, false, nil
	case "gzip":
		u.source, err = gzip.NewReader(in)
	case "zstd":
		// With one decoder it starts no goroutine, and so needs no Close.
		u.source, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	case "xz":
		u.tail = &tailReader{source: in}
		u.source, err = xz.NewReader(bufio.NewReader(u.tail))
	case "bzip2":
		u.source, err = bzip2.NewReader(in), nil
	}
	if err != nil {
		return nil, true, u.explain(err)
	}
	return bufio.NewReader(u), true, nil
}

// unpacker names the compression in the errors of its source.
type unpacker struct {
	kind   string
	source io.Reader
	// tail watches xz data, whose library takes a cut between two blocks for the end.
	tail *tailReader
	err  error
}

// tailReader remembers the last two bytes before any padding of zeros.
type tailReader struct {
	source io.Reader
	last   [2]byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.source.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, b := range data[max(0, len(data)-2):] {
		t.last = [2]byte{t.last[1], b}
	}
	return n, err
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err == nil {
		n, u.err = u.source.Read(p)
		footerMissing := u.tail != nil && string(u.tail.last[:]) != "YZ"
		if u.err != nil && (u.err != io.EOF || footerMissing) { //nolint:errorlint // a wrapped EOF is a failure
			u.err = u.explain(u.err)
		}
	}
	return n, u.err
}

func (u *unpacker) explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s data is cut short", u.kind)
	}
	return fmt.Errorf("the %s data is damaged: %w", u.kind, err)
}
