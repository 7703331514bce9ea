package text

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"

	"golang.org/x/text/encoding"

	"github.com/arbor/arbor/internal/bulk"
)

const (
	// chunkSize lets a chunk and what is parsed from it stay in a core's cache.
	chunkSize = 256 << 10
	// MaxRecord is the longest line, or quoted record, in bytes.
	MaxRecord = 256 << 20
	// minRead leaves the decoder the room that it needs.
	minRead = 512
)

// Reader delivers decoded text.
type Reader struct {
	ctx        context.Context
	source     *decoder
	compressed bool
	// pending is text that was read and not yet delivered. It starts on line.
	pending []byte
	line    int
	afterCR bool
	// err is what ended the source: io.EOF, or a failure.
	err error
}

// Open prepares to read in. named, unless nil, is its encoding where it has no byte-order mark.
func Open(ctx context.Context, in io.Reader, named encoding.Encoding) (*Reader, error) {
	content, compressed, err := decompress(bufio.NewReader(in))
	if err != nil {
		return nil, err
	}
	source, err := newDecoder(content, named)
	if err != nil {
		return nil, err
	}
	return &Reader{ctx: ctx, source: source, compressed: compressed, line: 1}, nil
}

// Compressed reports whether the input was compressed.
func (r *Reader) Compressed() bool { return r.compressed }

// Line returns the number of the line that the next text begins on.
func (r *Reader) Line() int { return r.line }

// Warnings returns what the user should know about the text read so far.
func (r *Reader) Warnings() []string {
	if r.source.guessed {
		return []string{"the text is not UTF-8 and was read as Windows-1252; if names look wrong, give --encoding"}
	}
	return nil
}

// fill appends text to buffer until it holds size bytes or the source has ended.
func (r *Reader) fill(buffer []byte, size int) []byte {
	for len(buffer) < size && r.err == nil {
		if r.err = r.ctx.Err(); r.err != nil {
			break
		}
		buffer = bulk.Grow(buffer, size-len(buffer)+minRead)
		var n int
		n, r.err = r.source.Read(buffer[len(buffer) : size+minRead])
		fresh := buffer[len(buffer):][:n]
		if zero := bytes.IndexByte(fresh, 0); zero >= 0 {
			fresh, r.err = fresh[:zero], errors.New("a zero byte: this is not a text file, or it is damaged")
		}
		buffer = buffer[:len(buffer)+r.unifyLineEnds(fresh)]
	}
	return buffer
}

// unifyLineEnds turns CR LF and lone CR into LF, in place, and returns the new length.
func (r *Reader) unifyLineEnds(p []byte) int {
	if !r.afterCR && bytes.IndexByte(p, '\r') < 0 {
		return len(p)
	}
	n, afterCR := 0, r.afterCR
	for _, b := range p {
		if b == '\n' && afterCR {
			afterCR = false
			continue
		}
		if afterCR = b == '\r'; afterCR {
			b = '\n'
		}
		p[n] = b
		n++
	}
	r.afterCR = afterCR
	return n
}

func (r *Reader) atEnd() bool { return r.err == io.EOF } //nolint:errorlint // a wrapped EOF is a failure

// failure returns the error that ended the source after the text in buffer, if any.
func (r *Reader) failure(buffer []byte) error {
	if r.err == nil || r.atEnd() {
		return nil
	}
	if err := r.ctx.Err(); err != nil {
		return err
	}
	return &Error{r.line + bytes.Count(buffer, []byte{'\n'}), r.err}
}

// Head returns at least size bytes of the text, or all of it, without consuming any.
func (r *Reader) Head(size int) (head []byte, whole bool, err error) {
	r.pending = r.fill(r.pending, size)
	return r.pending, r.atEnd(), r.failure(r.pending)
}

// Peek is Head cut to whole lines, and long enough to judge a table by.
func (r *Reader) Peek() (sample Chunk, whole bool, err error) {
	for size := chunkSize; ; size *= 2 {
		head, whole, err := r.Head(size)
		if whole || err != nil {
			return Chunk{Data: head, Line: r.line}, whole, err
		}
		const enoughLines = 32
		if end := bytes.LastIndexByte(head, '\n') + 1; end > 0 && (size >= MaxRecord/16 || bytes.Count(head, []byte{'\n'}) >= enoughLines) {
			return Chunk{Data: head[:end], Line: r.line}, false, nil
		}
		if size >= MaxRecord {
			return Chunk{}, false, r.tooLong()
		}
	}
}

// Discard consumes n bytes of what Head or Peek returned.
func (r *Reader) Discard(n int) {
	r.line += bytes.Count(r.pending[:n], []byte{'\n'})
	r.pending = r.pending[n:]
}

// Read serves parsers that have no use for records.
func (r *Reader) Read(p []byte) (int, error) {
	if len(r.pending) == 0 {
		if _, _, err := r.Head(chunkSize); err != nil {
			return 0, err
		}
	}
	if len(r.pending) == 0 {
		return 0, io.EOF
	}
	n := copy(p, r.pending)
	r.Discard(n)
	return n, nil
}

// Chunk is a run of whole records that starts on Line.
type Chunk struct {
	Data []byte
	Line int
}

// Next moves the next records into chunk, reusing its buffer, and reports whether there were any.
func (r *Reader) Next(chunk *Chunk, dialect Dialect) (bool, error) {
	buffer, taken := chunk.Data[:0], 0
	for size := chunkSize; ; size *= 2 {
		more := r.pending[taken:min(size, len(r.pending))]
		buffer, taken = append(bulk.Grow(buffer, size+minRead-len(buffer)), more...), taken+len(more)
		sampled := taken < len(r.pending)
		if !sampled {
			buffer = r.fill(buffer, size)
			if err := r.failure(buffer); err != nil {
				return false, err
			}
		}
		end, last := len(buffer), !sampled && r.atEnd()
		if !last {
			end = dialect.wholeRecords(buffer)
		}
		if end == 0 && !last {
			if size >= MaxRecord {
				return false, r.tooLong()
			}
			continue
		}
		if sampled {
			r.pending = r.pending[end:]
		} else {
			r.pending = append(r.pending[:0], buffer[end:]...)
		}
		chunk.Data, chunk.Line = buffer[:end], r.line
		r.line += bytes.Count(chunk.Data, []byte{'\n'})
		return end > 0, nil
	}
}

func (r *Reader) tooLong() error {
	return Errorf(r.line, "the line is longer than the limit of %d MiB, or opens a quote that is never closed", MaxRecord>>20)
}

// Each calls visit with every remaining record.
func (r *Reader) Each(dialect Dialect, visit func(Record) error) error {
	var chunk Chunk
	var scanner Scanner
	for {
		if more, err := r.Next(&chunk, dialect); !more {
			return err
		}
		for scanner.Reset(chunk, dialect); scanner.Scan(); {
			if err := visit(scanner.Record); err != nil {
				return err
			}
		}
		if scanner.Err != nil {
			return scanner.Err
		}
	}
}
