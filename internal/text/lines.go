package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// MaxLine is the longest line of a conversation, in bytes.
const MaxLine = 4 << 20

// ErrLongLine stands for a line that was passed over. Reading can go on.
var ErrLongLine = errors.New("the line is longer than the limit of 4 MiB")

// Lines reads one side of a conversation: it never waits for more than the next line.
type Lines struct {
	// Number is that of the last line.
	Number int
	// Guessed is set once a line that was not UTF-8 has been read as Windows-1252.
	Guessed bool

	source  *bufio.Reader
	named   encoding.Encoding
	line    []byte
	afterCR bool
}

// NewLines reads lines from in, and calls idle before each read that might have to wait.
func NewLines(in io.Reader, named encoding.Encoding, idle func() error) *Lines {
	return &Lines{source: bufio.NewReaderSize(notifying{in, idle}, 1<<16), named: named}
}

type notifying struct {
	io.Reader
	before func() error
}

func (n notifying) Read(p []byte) (int, error) {
	if err := n.before(); err != nil {
		return 0, err
	}
	return n.Reader.Read(p)
}

func (l *Lines) open() error {
	content, _, err := decompress(l.source)
	if err != nil {
		return err
	}
	d, err := newDecoder(content, l.named)
	if err != nil {
		return err
	}
	if l.source = content; d.converted != nil {
		l.source = bufio.NewReader(d.converted)
	}
	return nil
}

// Next returns the next line without its end, or io.EOF. The line lasts until the next call.
func (l *Lines) Next() ([]byte, error) {
	if l.Number == 0 {
		if err := l.open(); err != nil {
			return nil, err
		}
	}
	l.Number++
	l.line = l.line[:0]
	for ended := false; !ended; {
		if _, err := l.source.Peek(1); err == io.EOF && len(l.line) > 0 {
			break
		} else if err != nil {
			return nil, err
		}
		ended = l.take()
	}
	if len(l.line) > MaxLine {
		return nil, ErrLongLine
	}
	if utf8.Valid(l.line) {
		return l.line, nil
	}
	l.Guessed = true
	return charmap.Windows1252.NewDecoder().Bytes(l.line)
}

// take moves buffered text into the line, and reports whether that has ended.
func (l *Lines) take() (ended bool) {
	buffered, _ := l.source.Peek(l.source.Buffered())
	end := 0
	for end < len(buffered) && buffered[end] != '\n' && buffered[end] != '\r' {
		end++
	}
	if len(l.line) <= MaxLine {
		l.line = append(l.line, buffered[:end]...)
	}
	ended = end < len(buffered) && (!l.afterCR || !bytes.HasPrefix(buffered, []byte{'\n'}))
	l.afterCR = ended && buffered[end] == '\r'
	_, _ = l.source.Discard(min(end+1, len(buffered))) // it is buffered
	return ended
}
