package profile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/arbor/arbor/internal/text"
	"github.com/arbor/arbor/internal/workbook"
)

// Limits on input.
const (
	maxSamples = 4_000_000
	maxLoci    = 10_000_000
	maxCalls   = 1 << 36
)

// Options settles what a file leaves open. The zero value suits most files.
type Options struct {
	// Name is the file's name, for messages.
	Name string
	// ID names the column of sample names. By default it is "Sample ID" or the first.
	ID string
	// Loci, unless nil, lists the only columns to read. Ignore lists columns to set aside.
	Loci, Ignore []string
	// MissingCodes lists further cells that mean a missing call.
	MissingCodes []string
	// Transpose says that rows are loci and columns samples.
	Transpose bool
	// MinCalled drops samples in which less than this fraction of the loci is called.
	MinCalled float64
	// Encoding is a label of the WHATWG Encoding Standard. By default the text is UTF-8, UTF-16 or Windows-1252.
	Encoding string
	// Threads limits the goroutines that parse at once. Zero uses all cores.
	Threads int
	// Context, unless nil, stops the work when it ends.
	Context context.Context
	// Admit, unless nil, hears of each further sample, with an estimate of the bytes of
	// memory that a tree of all so far will take. An error from it ends the reading.
	Admit func(samples int, bytes int64) error
}

// A ParseError reports input that is malformed, ambiguous, cut short or past a limit.
type ParseError struct {
	// Name is that of the options.
	Name string
	// Line counts from 1. It is 0 if no line is to blame.
	Line int
	Err  error
}

func (e *ParseError) Error() string { return text.Describe(e.Name, e.Line, e.Err) }
func (e *ParseError) Unwrap() error { return e.Err }

// ReadFile is [Read] for the file at path.
func ReadFile(path string, options Options) (*Table, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if options.Name == "" {
		options.Name = path
	}
	return Read(file, options)
}

// Read reads an allele table or an alignment, compressed or not. Samples
// without a call are dropped. Bad input gives a [*ParseError]. The limits are 4
// million samples, 10 million loci, and 2³⁶ calls.
func Read(in io.Reader, options Options) (*Table, error) {
	var table *Table
	err := readText(options.Context, in, options.Name, options.Encoding, false, func(r *text.Reader, warnings func() []string) error {
		if !(options.MinCalled >= 0 && options.MinCalled <= 1) {
			return fmt.Errorf("the fraction of loci to be called, %v, is not from 0 to 1", options.MinCalled)
		}
		head, _, err := r.Head(4096)
		if err != nil {
			return err
		}
		read := readTable
		if bytes.HasPrefix(bytes.TrimSpace(head), []byte{'>'}) {
			read = readAlignment
		}
		b, err := read(r, &options)
		if err == nil {
			b.warnings = append(warnings(), b.warnings...)
			table, err = b.finish()
		}
		return err
	})
	return table, err
}

// readText hands read the text of a file or workbook, and makes its errors into ParseErrors.
func readText(ctx context.Context, in io.Reader, name, encodingName string, formatted bool, read func(r *text.Reader, warnings func() []string) error) (err error) {
	if ctx == nil {
		ctx = context.Background()
	}
	defer func() {
		if err != nil && ctx.Err() != nil {
			err = ctx.Err()
		} else if err != nil {
			line, cause := text.Locate(err)
			err = &ParseError{name, line, cause}
		}
	}()
	encoding, err := text.LookUpEncoding(encodingName)
	if err != nil {
		return err
	}
	buffered := bufio.NewReader(in)
	var warnings []string
	head, err := buffered.Peek(8)
	switch in = buffered; {
	case err != nil && !errors.Is(err, io.EOF):
		return err
	case bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("this is an .xls or password-protected workbook; save it as plain .xlsx or CSV")
	case workbook.Is(head):
		sheet, err := workbook.Open(in, formatted)
		if err != nil {
			return err
		}
		defer sheet.Close() //nolint:errcheck // closing a pipe cannot fail
		if in, encoding = sheet, nil; sheet.Warning != "" {
			warnings = append(warnings, sheet.Warning)
		}
	}
	r, err := text.Open(ctx, in, encoding)
	if err == nil {
		err = r.SkipSeparatorHint()
	}
	if err != nil {
		return err
	}
	return read(r, func() []string { return append(warnings, r.Warnings()...) })
}
