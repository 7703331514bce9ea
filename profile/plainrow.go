package profile

import (
	"bytes"
	"encoding/binary"

	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/text"
)

// parsePlainRow is a shortcut for a named row of the right width without quotes.
// It gives what the general path would, or reports false and has consumed nothing.
func (rows *rowReader) parsePlainRow(b *rowBatch) bool {
	rest, delimiter := &b.scanner.Rest, rows.dialect.Delimiter
	end := bytes.IndexByte(rest.Data, '\n')
	if end <= 0 || delimiter == text.Blanks || rows.mlstLoci != nil || rows.MissingCodes != nil || cap(rest.Data) < end+digits.Max {
		return false
	}
	line := rest.Data[:end]
	if bytes.IndexByte(line, '"') >= 0 || bytes.Contains(line[:min(end, 16)], []byte("##")) || bytes.Count(line, []byte{delimiter}) != rows.width-1 {
		return false
	}
	// Words are loaded across the line's end, at which every number stops.
	padded, before := rest.Data[:end+digits.Max], len(b.cells)
	var name []byte
	at := 0
	for column, taken := range rows.taken {
		word := binary.LittleEndian.Uint64(padded[at:])
		if count := digits.Count(word); taken && count-1 < digits.Max-1 && byte(word>>(8*count&63)) == delimiter {
			b.cells = append(b.cells, uint32(digits.Value(word, count)))
			at += int(count) + 1
			continue
		}
		length := bytes.IndexByte(line[at:], delimiter)
		if length < 0 {
			length = end - at
		}
		field := text.Trim(line[at : at+length])
		if at += length + 1; taken {
			b.add(field, nil)
		} else if column == rows.name {
			name = field
		}
	}
	if len(name) == 0 {
		b.cells = b.cells[:before]
		return false
	}
	b.names, b.lines = append(b.names, string(name)), append(b.lines, rest.Line)
	rest.Data, rest.Line = rest.Data[end+1:], rest.Line+1
	return true
}
