package text

import (
	"bytes"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Blanks is the delimiter that stands for any run of spaces and tabs.
const Blanks = ' '

// maxFields bounds the memory that one line of delimiters can claim.
const maxFields = 10_000_000

// Dialect says how lines divide into fields.
type Dialect struct {
	Delimiter byte
	// Comments holds the bytes that begin a comment line.
	Comments string
	// NoQuotes makes double quotes ordinary.
	NoQuotes bool
	// KeepEmptyRows yields rows that have delimiters and nothing else.
	KeepEmptyRows bool
}

// Record is a row of fields, without their quotes or the space around them.
type Record struct {
	Fields [][]byte
	Line   int
	// Unterminated marks a last line that has no line end.
	Unterminated bool
}

// Strings returns a copy of the fields.
func (r Record) Strings() []string {
	fields := make([]string, len(r.Fields))
	for i, field := range r.Fields {
		fields[i] = string(field)
	}
	return fields
}

// Width returns the number of fields, not counting empty ones at the end.
func (r Record) Width() int {
	n := len(r.Fields)
	for n > 0 && len(r.Fields[n-1]) == 0 {
		n--
	}
	return n
}

// Scanner splits a chunk into records, as RFC 4180 does, passing over comments
// and rows with no content. A record lasts until the next Scan.
type Scanner struct {
	Record
	Err error
	// Rest is the text not yet scanned. A caller may consume whole lines of it.
	Rest        Chunk
	dialect     Dialect
	unescaped   []byte
	quotedFirst bool
}

var errOpenQuote = errors.New("a quote is never closed; the file may be cut short")

// Reset starts on a chunk, and keeps the scanner's buffers.
func (s *Scanner) Reset(chunk Chunk, dialect Dialect) {
	s.Rest, s.dialect, s.Err = chunk, dialect, nil
}

// Scan moves to the next record. It returns false at the end, or with Err set.
func (s *Scanner) Scan() bool {
	for len(s.Rest.Data) > 0 && s.Err == nil {
		s.Fields, s.unescaped, s.Line = s.Fields[:0], s.unescaped[:0], s.Rest.Line
		data := s.Rest.Data
		first := s.skipSpace(data, 0)
		s.quotedFirst = first < len(data) && data[first] == '"'
		if first < len(data) && strings.IndexByte(s.dialect.Comments, data[first]) >= 0 {
			_, s.Rest.Data, _ = bytes.Cut(data, []byte{'\n'})
			s.Rest.Line++
			continue
		}
		end := s.split(data)
		if s.Err != nil {
			break
		}
		s.Unterminated = end == len(data)
		s.Rest.Data = data[min(end+1, len(data)):]
		s.Rest.Line++
		if s.Width() > 0 || s.dialect.KeepEmptyRows && len(s.Fields) > 1 {
			return true
		}
	}
	return false
}

// split reads one record, and returns the position of its line end.
func (s *Scanner) split(data []byte) int {
	delimiter, other := s.dialect.Delimiter, s.dialect.Delimiter
	if delimiter == Blanks {
		other = '\t'
	}
	for i := 0; ; i++ {
		i = s.skipSpace(data, i)
		if delimiter == Blanks && (i == len(data) || data[i] == '\n') {
			return i
		}
		if i < len(data) && data[i] == '"' && !s.dialect.NoQuotes {
			i = s.quoted(data, i+1)
		} else {
			start := i
			for i < len(data) && data[i] != delimiter && data[i] != '\n' && data[i] != other {
				i++
			}
			s.Fields = append(s.Fields, Trim(data[start:i]))
		}
		if len(s.Fields) > maxFields {
			s.Err = Errorf(s.Line, "the line has more than the limit of %d fields", maxFields)
		}
		if s.Err != nil || i == len(data) || data[i] == '\n' {
			return i
		}
	}
}

func (s *Scanner) skipSpace(data []byte, i int) int {
	for i < len(data) && (data[i] == ' ' || data[i] == '\t' && s.dialect.Delimiter != '\t') {
		i++
	}
	return i
}

// quoted reads a field whose content begins at start, and returns the position of what ends it.
func (s *Scanner) quoted(data []byte, start int) int {
	i, escaped := start, false
	for {
		length := bytes.IndexByte(data[i:], '"')
		if length < 0 {
			s.Err = &Error{s.Rest.Line, errOpenQuote}
			return len(data)
		}
		if i += length + 1; i == len(data) || data[i] != '"' {
			break
		}
		i, escaped = i+1, true
	}
	field, opened := data[start:i-1], s.Rest.Line
	s.Rest.Line += bytes.Count(field, []byte{'\n'})
	if escaped {
		from := len(s.unescaped)
		for j := 0; j < len(field); j++ {
			if s.unescaped = append(s.unescaped, field[j]); field[j] == '"' {
				j++
			}
		}
		field = s.unescaped[from:]
	}
	s.Fields = append(s.Fields, field)
	next := s.skipSpace(data, i)
	if s.dialect.Delimiter == Blanks && next > i {
		return i
	}
	if next < len(data) && data[next] != '\n' && data[next] != s.dialect.Delimiter {
		s.Err = Errorf(opened, `text follows the closing quote of %s; a quote inside quotes is written ""`, Quote(field))
	}
	return next
}

// Trim removes space of any kind, and the byte-order mark of a file that was appended to another.
func Trim(field []byte) []byte {
	plain := func(b byte) bool { return b > ' ' && b < utf8.RuneSelf }
	if len(field) == 0 || plain(field[0]) && plain(field[len(field)-1]) {
		return field
	}
	const zeroWidthSpace, byteOrderMark, endOfFile = '\u200b', '\ufeff', '\x1a'
	return bytes.TrimFunc(field, func(r rune) bool {
		return unicode.IsSpace(r) || r == zeroWidthSpace || r == byteOrderMark || r == endOfFile
	})
}

// wholeRecords returns the length of the complete records at the start of data.
func (d Dialect) wholeRecords(data []byte) int {
	data = data[:bytes.LastIndexByte(data, '\n')+1]
	if d.NoQuotes || bytes.IndexByte(data, '"') < 0 {
		return len(data)
	}
	var s Scanner
	s.Reset(Chunk{Data: data}, d)
	for more := true; more; {
		more = s.Scan()
	}
	if errors.Is(s.Err, errOpenQuote) {
		return len(data) - len(s.Rest.Data)
	}
	return len(data)
}
