// Package graphio reads graphs from files, for package arbor to solve.
//
// It takes edge lists, matrices, PHYLIP, Matrix Market, DIMACS and GraphML,
// compressed or not, and as spreadsheets and Windows save them. What is
// ambiguous or malformed is an error, never a guess. Messages name the flags of
// the arbor command, for which the fields of [Options] are named.
// docs/formats.md describes each format.
package graphio

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// Limits on input, far above real use. A file that declares more is refused at once.
const (
	maxVertices   = 100_000_000
	maxEdges      = 1_000_000_000
	maxMatrixSide = 100_000
)

// A Format is a way to write a graph down.
type Format string

// The formats that [Read] knows.
const (
	EdgeList     Format = "edges"
	Matrix       Format = "matrix"
	PHYLIP       Format = "phylip"
	MatrixMarket Format = "mtx"
	DIMACS       Format = "dimacs"
	GraphML      Format = "graphml"
)

// Header says whether a table names its columns.
type Header int

// With DetectHeader, the default, the content decides. HasHeader makes the
// first row of an edge list its header whatever it says, and a matrix labelled.
const (
	DetectHeader Header = iota
	HasHeader
	NoHeader
)

// Options settles what a file leaves open. The zero value suits most files.
type Options struct {
	// Name is the file's name, for messages and for its extension.
	Name string
	// From is the format. By default the content decides, then the extension.
	From Format
	// Source, Target and Weight name columns of an edge list. Weight also names a GraphML key.
	Source, Target, Weight string
	Header                 Header
	// Undirected makes every edge lead both ways. It is not for matrices.
	Undirected bool
	// Maximize makes -inf the mark of an absent edge, instead of inf.
	Maximize bool
	// Decimal is the decimal mark, '.' or ','. If it is set, the other may group thousands.
	Decimal rune
	// Encoding is a label of the WHATWG Encoding Standard, such as "windows-1251".
	// By default the text is UTF-8, UTF-16 or Windows-1252.
	Encoding string
	// Threads limits the goroutines that parse at once. Zero uses all cores.
	Threads int
	// Context, unless nil, stops the work when it ends.
	Context context.Context
}

// A ParseError reports input that is malformed, ambiguous, cut short or past a limit.
type ParseError struct {
	// Name is that of [Options].
	Name string
	// Line counts from 1. It is 0 if no line is to blame.
	Line int
	Err  error
}

func (e *ParseError) Error() string { return text.Describe(e.Name, e.Line, e.Err) }
func (e *ParseError) Unwrap() error { return e.Err }

// ReadFile is [Read] for the file at path.
func ReadFile(path string, options Options) (*Graph, error) {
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

// Read reads a graph. Bad input gives a [*ParseError]. The limits are 100
// million vertices, a billion edges, and 100,000 rows in a matrix.
func Read(in io.Reader, options Options) (*Graph, error) {
	if options.Context == nil {
		options.Context = context.Background()
	}
	g, err := read(in, &options)
	if err == nil {
		return g, nil
	}
	if err := options.Context.Err(); err != nil {
		return nil, err
	}
	line, cause := text.Locate(err)
	return nil, &ParseError{options.Name, line, cause}
}

// reading is the state that the readers of all formats share.
type reading struct {
	*Options
	text *text.Reader
	// sample is the first lines of the text, or with whole, all of them.
	sample text.Chunk
	whole  bool
	// size is the length of the text if that is known, and else zero.
	size     int64
	warnings []string
}

var readers = map[Format]func(*reading) (*Graph, error){
	EdgeList:     readEdgeList,
	Matrix:       readMatrix,
	PHYLIP:       readPHYLIP,
	MatrixMarket: readMatrixMarket,
	DIMACS:       readDIMACS,
	GraphML:      readGraphML,
}

func read(in io.Reader, options *Options) (*Graph, error) {
	if options.Decimal != 0 && options.Decimal != '.' && options.Decimal != ',' {
		return nil, fmt.Errorf("unknown decimal mark %q", options.Decimal)
	}
	encoding, err := text.LookUpEncoding(options.Encoding)
	if err != nil {
		return nil, err
	}
	r := &reading{Options: options}
	if r.text, err = text.Open(options.Context, in, encoding); err != nil {
		return nil, err
	}
	if file, ok := in.(interface{ Stat() (fs.FileInfo, error) }); ok && !r.text.Compressed() {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			r.size = info.Size()
		}
	}
	format, err := r.detect()
	if err != nil {
		return nil, err
	}
	g, err := readers[format](r)
	if err != nil {
		return nil, err
	}
	g.format, g.warnings = format, append(r.text.Warnings(), r.warnings...)
	return g, nil
}

func (r *reading) warn(format string, args ...any) {
	r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
}

func (r *reading) newNumberParser() numeral.Parser {
	return numeral.Parser{Maximize: r.Maximize, Decimal: r.Decimal}
}
