package profile

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
)

// A parsed cell is missing, an allele's number, or labelled plus the position of its label in the batch.
const (
	missing  = 0
	labelled = 1 << 31
)

// cellBatch holds parsed cells, without a string for any.
type cellBatch struct {
	cells []uint32
	// labels holds the labels that are not small numbers, each up to its end.
	labels []byte
	ends   []int
	// grouped is a cell that might be one number with its thousands grouped.
	grouped string
}

func (b *cellBatch) reset() { b.cells, b.labels, b.ends = b.cells[:0], b.labels[:0], b.ends[:0] }

func (b *cellBatch) label(cell uint32) []byte {
	i, start := cell-labelled, 0
	if i > 0 {
		start = b.ends[i-1]
	}
	return b.labels[start:b.ends[i]]
}

// add parses a cell, under the rules of all dialects at once: none gives another meaning to another's marks.
func (b *cellBatch) add(cell []byte, missingCodes []string) {
	isUsersCode := func(cell []byte) bool {
		return slices.ContainsFunc(missingCodes, func(code string) bool { return code == string(cell) })
	}
	if isUsersCode(cell) {
		cell = nil
	}
	if number, ok := numeral.Plain(cell, 9); ok {
		b.cells = append(b.cells, uint32(number))
		return
	}
	if lead, rest, _ := bytes.Cut(cell, []byte{','}); len(lead) <= 3 && len(rest) == 3 && isDigits(lead) && isDigits(rest) && !bytes.Equal(lead, rest) {
		b.grouped, cell = string(cell), nil
	}
	if cell = standardise(cell); len(cell) == 0 || isUsersCode(cell) {
		b.cells = append(b.cells, missing)
		return
	}
	if number, ok := numeral.Plain(cell, 9); ok {
		b.cells = append(b.cells, uint32(number))
		return
	}
	b.cells = append(b.cells, labelled+uint32(len(b.ends)))
	start := len(b.labels)
	b.labels = append(b.labels, cell...)
	b.ends = append(b.ends, len(b.labels))
	if label := b.labels[start:]; isBases(label) {
		for i := range label {
			label[i] &^= 'a' - 'A'
		}
	}
}

// missingWords are the codes of chewBBACA, of BIGSdb and GrapeTree, and of spreadsheets, R and pandas.
var missingWords = map[string]bool{
	"LNF": true, "PLNF": true, "PLOT3": true, "PLOT5": true, "LOTSC": true, "NIPH": true, "NIPHEM": true,
	"ALM": true, "ASM": true, "PAMA": true, "ERROR": true,
	"N": true, "X": true, "I": true, "P": true, "-": true,
	"NA": true, "N/A": true, "#N/A": true, "NAN": true, "<NA>": true, "NULL": true, "NONE": true,
}

// standardise returns the one spelling of a cell's allele, or nothing for a missing call.
func standardise(cell []byte) []byte {
	cell = bytes.TrimPrefix(bytes.TrimPrefix(cell, []byte("INF-")), []byte("*"))
	if len(cell) == 0 || isHash(cell) && !isDigits(cell) {
		return cell
	}
	if isMissingWord(cell) || cell[0] == '?' || cell[0] == '~' || cell[len(cell)-1] == '?' || bytes.HasPrefix(cell, []byte("hyp.allele")) {
		return nil
	}
	if rest, negative := bytes.CutPrefix(cell, []byte("-")); negative && numeral.Resembles(string(rest)) {
		return nil
	}
	// Spreadsheets make 2 into 2.0, or into 2,0; R makes 100000 into 1e+05.
	if mark := bytes.IndexAny(cell, ".,"); mark > 0 && isDigits(cell[:mark]) && len(bytes.Trim(cell[mark+1:], "0")) == 0 {
		cell = cell[:mark]
	} else if len(cell) == len("1e+05") && isDigits(cell[:1]) && string(cell[1:4]) == "e+0" && isDigits(cell[4:]) {
		value, _ := strconv.ParseFloat(string(cell), 64)
		cell = strconv.AppendInt(nil, int64(value), 10)
	}
	if isDigits(cell) {
		return bytes.TrimLeft(cell, "0")
	}
	if bytes.ContainsAny(cell, ";,") {
		return soleAllele(cell)
	}
	return cell
}

// soleAllele reads a list of alleles, which is a call only if they are all the same.
func soleAllele(list []byte) (sole []byte) {
	for item := range bytes.FieldsFuncSeq(list, func(r rune) bool { return r == ';' || r == ',' }) {
		if item = standardise(bytes.TrimSpace(item)); len(item) == 0 || sole != nil && !bytes.Equal(item, sole) {
			return nil
		}
		sole = item
	}
	return sole
}

func isMissingWord(cell []byte) bool {
	var upper [len("NIPHEM")]byte
	if len(cell) > len(upper) {
		return false
	}
	for i, b := range cell {
		if upper[i] = b; 'a' <= b && b <= 'z' {
			upper[i] -= 'a' - 'A'
		}
	}
	return missingWords[string(upper[:len(cell)])]
}

func consistsOf(cell []byte, allowed func(byte) bool) bool {
	for _, b := range cell {
		if !allowed(b) {
			return false
		}
	}
	return len(cell) > 0
}

func isDigits(cell []byte) bool { return consistsOf(cell, func(b byte) bool { return b-'0' <= 9 }) }

func isBases(cell []byte) bool {
	return consistsOf(cell, func(b byte) bool { return strings.IndexByte("ACGTacgt", b) >= 0 })
}

func isHash(cell []byte) bool {
	return len(cell) >= 8 && consistsOf(cell, func(b byte) bool { return b-'0' <= 9 || b|0x20-'a' <= 'f'-'a' })
}

// isExpectedLabel reports whether a label is a number, bases or a hash, in hexadecimal or base 64.
func isExpectedLabel(label []byte) bool {
	return isDigits(label) || isBases(label) || isHash(label) || len(label) >= 20 && !bytes.ContainsAny(label, " .")
}
