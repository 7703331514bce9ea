package profile

import (
	"bytes"
	"errors"
	"strings"

	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/text"
)

type alignmentReader struct {
	*builder
	// name is that of the sequence being read, from line. first is the line of the first.
	name        string
	line, first int
	// others counts the letters that are not nucleotides, and letters all of them.
	others, letters int
}

func readAlignment(r *text.Reader, options *Options) (*builder, error) {
	if options.ID != "" || options.Loci != nil || options.Ignore != nil || options.Transpose {
		return nil, errors.New("an alignment has no use for --id, --loci, --ignore or --transpose")
	}
	a := &alignmentReader{builder: &builder{Options: options, lines: map[string]int{}}}
	var codeOf [256]uint32
	for i, base := range "ACGT" {
		if !strings.ContainsRune(strings.ToUpper(strings.Join(options.MissingCodes, "")), base) {
			codeOf[base], codeOf[base|0x20] = uint32(i+1), uint32(i+1)
		}
	}
	var chunk text.Chunk
	for {
		more, err := r.Next(&chunk, text.Dialect{NoQuotes: true})
		if err != nil {
			return nil, err
		}
		if !more {
			return a.builder, a.endFile()
		}
		for line := range bytes.Lines(chunk.Data) {
			if err := a.readLine(text.Trim(line), chunk.Line, &codeOf); err != nil {
				return nil, err
			}
			chunk.Line++
		}
	}
}

func (a *alignmentReader) readLine(line []byte, number int, codeOf *[256]uint32) error {
	if title, isTitle := bytes.CutPrefix(line, []byte{'>'}); isTitle {
		if err := a.endSequence(); err != nil {
			return err
		}
		// What follows the first word is a description.
		a.name, a.line, a.codes = "", number, a.codes[:0]
		if words := bytes.Fields(title); len(words) > 0 {
			a.name = string(words[0])
		}
		return nil
	}
	if len(a.codes)+len(line) > maxLoci {
		return text.Errorf(number, "the alignment is past the limit of %d columns", maxLoci)
	}
	for _, letter := range line {
		if letter == ' ' || letter == '\t' {
			continue
		}
		if a.codes = append(a.codes, codeOf[letter]); codeOf[letter] == alleles.Missing && strings.IndexByte("EFILPQUefilpqu", letter) >= 0 {
			a.others++
		}
	}
	a.letters += len(line)
	return nil
}

func (a *alignmentReader) endSequence() error {
	if a.line == 0 {
		return nil
	}
	if a.table == nil {
		a.table, a.first = alleles.NewAlignment(len(a.codes)), a.line
	}
	if len(a.codes) == 0 {
		return text.Errorf(a.line, "the sequence %s is empty", text.Quote(a.name))
	}
	if len(a.codes) != a.table.Width() {
		return text.Errorf(a.line, "the sequence %s has %d letters, but that of line %d has %d; the file is not aligned, or is cut short",
			text.Quote(a.name), len(a.codes), a.first, a.table.Width())
	}
	err := a.claim(a.name, a.line)
	if err == nil {
		a.table.Append(a.name, a.codes)
	}
	return err
}

func (a *alignmentReader) endFile() error {
	if err := a.endSequence(); err != nil {
		return err
	}
	if a.others > a.letters/20 {
		a.warn("this looks like protein or RNA, but every letter other than A, C, G and T was read as missing")
	}
	return nil
}
