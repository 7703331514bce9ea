package graphio

import (
	"encoding/binary"

	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/text"
)

// plainLine describes the commonest line of a large graph: two or three short
// numbers with one delimiter between them. It is a shortcut, and gives what the
// general path would; a line that departs from it in any way goes there.
type plainLine struct {
	// prefix is up to seven bytes that begin the line.
	prefix    string
	delimiter byte
	weighted  bool
	// Vertices are numbered from first, and there are count of them.
	first, count uint64
}

// plainWindow is a power of two beyond the longest plain line plus one word.
const plainWindow = 64

// parse appends the edges of the plain lines at the start of rest, and consumes them.
func (p *plainLine) parse(edges []rawEdge, rest *text.Chunk) []rawEdge {
	data, before := rest.Data, len(edges)
	var padded [8]byte
	start := uint(copy(padded[:], p.prefix))
	prefix, prefixMask := binary.LittleEndian.Uint64(padded[:]), uint64(1)<<(8*start)-1
	afterTarget := byte('\n')
	if p.weighted {
		afterTarget = p.delimiter
	}
	for len(data) >= plainWindow {
		line := (*[plainWindow]byte)(data)
		word := func(at uint) uint64 { return binary.LittleEndian.Uint64(line[at%(plainWindow/2):]) }
		sourceWord := word(start)
		sourceDigits := digits.Count(sourceWord)
		end := start + sourceDigits
		targetWord := word(end + 1)
		targetDigits := digits.Count(targetWord)
		if word(0)&prefixMask != prefix || line[end%plainWindow] != p.delimiter {
			break
		}
		end += 1 + targetDigits
		if line[end%plainWindow] != afterTarget || !isCanonical(sourceWord, sourceDigits) || !isCanonical(targetWord, targetDigits) {
			break
		}
		source, target := digits.Value(sourceWord, sourceDigits)-p.first, digits.Value(targetWord, targetDigits)-p.first
		if source >= p.count || target >= p.count {
			break
		}
		weight := int64(1)
		if p.weighted {
			sign := int64(1)
			if line[(end+1)%plainWindow] == '-' {
				sign, end = -1, end+1
			}
			weightWord := word(end + 1)
			weightDigits := digits.Count(weightWord)
			if end += 1 + weightDigits; weightDigits == 0 || line[end%plainWindow] != '\n' {
				break
			}
			weight = sign * int64(digits.Value(weightWord, weightDigits))
		}
		edges = append(edges, rawEdge{Source: int32(source), Target: int32(target), Weight: weight})
		data = data[end%plainWindow+1:]
	}
	rest.Data = data
	rest.Line += len(edges) - before
	return edges
}

// isCanonical reports whether the count digits of word are a number without leading zeros.
func isCanonical(word uint64, count uint) bool { return byte(word)-'1' <= 8 || count == 1 }
