package text

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xef\xbb\xbf", unicode.UTF8},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// LookUpEncoding returns the encoding of a name such as "windows-1251", or nil for no name.
func LookUpEncoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %s; try a name such as utf-8, windows-1251 or shift_jis", Quote(name))
	}
	return found, nil
}

// decoder reads text as UTF-8. Where nothing names the encoding, the first byte
// beyond ASCII decides between UTF-8 and Windows-1252.
type decoder struct {
	source *bufio.Reader
	// converted, unless nil, reads source in an encoding other than UTF-8.
	converted io.Reader
	isUTF8    bool
	guessed   bool
}

func newDecoder(source *bufio.Reader, named encoding.Encoding) (*decoder, error) {
	head, err := peekLine(source, 256)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return nil, errors.New("this is a zip archive or a workbook; unpack it, or save the sheet as CSV")
	}
	found, markSize := sniffEncoding(head, named)
	if _, err := source.Discard(markSize); err != nil {
		return nil, err
	}
	d := &decoder{source: source, isUTF8: found == unicode.UTF8}
	if found != nil && !d.isUTF8 {
		d.converted = found.NewDecoder().Reader(source)
	}
	return d, nil
}

func sniffEncoding(head []byte, named encoding.Encoding) (found encoding.Encoding, markSize int) {
	for _, b := range byteOrderMarks {
		if bytes.HasPrefix(head, []byte(b.mark)) {
			return b.encoding, len(b.mark)
		}
	}
	if named != nil {
		return named, 0
	}
	// Without a mark, UTF-16 shows in the zero half of its ASCII characters.
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/6 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 0
	case zeros[0] > len(head)/6 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 0
	}
	return declaredEncoding(string(head)), 0
}

// declaredEncoding returns what an XML declaration names. One that names Unicode
// is passed over: the bytes say which form it is, and editors leave it stale.
func declaredEncoding(head string) encoding.Encoding {
	declaration, _, _ := strings.Cut(strings.ToLower(head), "?>")
	_, value, _ := strings.Cut(declaration, "encoding")
	words := strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune("=\"' ", r) })
	if !strings.HasPrefix(declaration, "<?xml") || len(words) == 0 || strings.HasPrefix(words[0], "utf") {
		return nil
	}
	found, _ := LookUpEncoding(words[0])
	return found
}

// Read needs room in p for two characters.
func (d *decoder) Read(p []byte) (int, error) {
	if d.converted != nil {
		n, err := readWholeRunes(d.converted, p)
		if bad := bytes.IndexRune(p[:n], utf8.RuneError); bad >= 0 {
			return bad, errors.New("the text is cut short, damaged or in another encoding; name that with --encoding")
		}
		return n, err
	}
	n, err := readWholeRunes(d.source, p)
	if !d.isUTF8 {
		ascii := asciiPrefix(p[:n])
		if ascii == n {
			return n, err
		}
		if r, size := utf8.DecodeRune(p[ascii:n]); r == utf8.RuneError && size == 1 {
			if bytes.ContainsFunc(p[ascii:n], func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }) {
				return ascii, errors.New("this is not UTF-8, but some of what follows is; name the encoding with --encoding")
			}
			rest := io.MultiReader(bytes.NewReader(bytes.Clone(p[ascii:n])), d.source)
			d.converted, d.guessed = charmap.Windows1252.NewDecoder().Reader(rest), true
			if errors.Is(err, io.EOF) {
				err = nil
			}
			return ascii, err
		}
		d.isUTF8 = true
	}
	if !utf8.Valid(p[:n]) {
		return validPrefix(p[:n]), errors.New("the text began as UTF-8, but here it is cut short or in another encoding; name that with --encoding")
	}
	return n, err
}

// readWholeRunes reads, and goes on byte by byte while the last character is incomplete.
func readWholeRunes(source io.Reader, p []byte) (int, error) {
	n, err := source.Read(p[:len(p)-utf8.UTFMax])
	for err == nil && n > 0 && n < len(p) {
		start := n - 1
		for start > max(0, n-utf8.UTFMax) && !utf8.RuneStart(p[start]) {
			start--
		}
		if utf8.FullRune(p[start:n]) {
			break
		}
		var more int
		more, err = source.Read(p[n : n+1])
		n += more
	}
	return n, err
}

func asciiPrefix(p []byte) int {
	const highBits = 0x8080808080808080
	rest := p
	for len(rest) >= 32 {
		if (word(rest)|word(rest[8:])|word(rest[16:])|word(rest[24:]))&highBits != 0 {
			break
		}
		rest = rest[32:]
	}
	for len(rest) > 0 && rest[0] < utf8.RuneSelf {
		rest = rest[1:]
	}
	return len(p) - len(rest)
}

func word(p []byte) uint64 { return binary.LittleEndian.Uint64(p) }

func validPrefix(p []byte) int {
	n := 0
	for n < len(p) {
		r, size := utf8.DecodeRune(p[n:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		n += size
	}
	return n
}
