package profile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/text"
)

// builder gathers samples into a table, and judges it at the end.
type builder struct {
	*Options
	table        *alleles.Table
	dictionaries []dictionary
	// lines holds the line of each sample's name.
	lines map[string]int
	codes []uint32
	// odd lists the first labels that may not be alleles at all.
	odd      []string
	oddWords map[string]bool
	grouped  string
	warnings []string
}

func newBuilder(loci []string, options *Options) *builder {
	b := &builder{Options: options, table: alleles.New(loci), lines: map[string]int{}, codes: make([]uint32, len(loci))}
	for range loci {
		b.dictionaries = append(b.dictionaries, dictionary{slots: make([]slot, 4)})
	}
	return b
}

func (b *builder) warn(format string, args ...any) {
	b.warnings = append(b.warnings, fmt.Sprintf(format, args...))
}

// claim admits a sample's name.
func (b *builder) claim(name string, line int) error {
	earlier, repeated := b.lines[name]
	switch {
	case name == "":
		return text.Errorf(line, "the sample has no name; if the names are in another column, give --id")
	case repeated && earlier == line:
		return text.Errorf(line, "two columns name the sample %s", text.Quote(name))
	case repeated:
		return text.Errorf(line, "the sample %s is also on line %d", text.Quote(name), earlier)
	case len(b.lines) == maxSamples || int64(len(b.lines)+1)*int64(b.table.Width()) > maxCalls:
		return text.Errorf(line, "the table is past the limit of %d samples or %d calls", maxSamples, int64(maxCalls))
	}
	if b.lines[name] = line; b.Admit != nil {
		return b.Admit(len(b.lines), b.table.Footprint(len(b.lines)))
	}
	return nil
}

func (b *builder) addSample(name string, line int, cells []uint32, batch *cellBatch) error {
	if err := b.claim(name, line); err != nil {
		return err
	}
	if strings.EqualFold(name, "total") || strings.EqualFold(name, "sum") {
		b.warn("line %d, %s, was read as a sample", line, text.Quote(name))
	}
	b.grouped = cmp.Or(b.grouped, batch.grouped)
	codes, dictionaries := b.codes[:len(cells)], b.dictionaries[:len(cells)]
	for locus, cell := range cells {
		// Only a number that has been seen before finds a code.
		if codes[locus] = dictionaries[locus].find(cell).code; codes[locus] == 0 && cell != missing {
			codes[locus] = b.code(locus, cell, batch, line)
		}
	}
	b.table.Append(name, codes)
	return nil
}

// code returns the code of a parsed cell.
func (b *builder) code(locus int, cell uint32, batch *cellBatch, line int) uint32 {
	d := &b.dictionaries[locus]
	if cell == missing {
		return alleles.Missing
	}
	if cell < labelled {
		code := d.find(cell).code
		if code == 0 {
			code = b.table.AddNumber(locus, cell)
			d.insert(cell, code)
		}
		return code
	}
	label := batch.label(cell)
	code, known := d.labels[string(label)]
	if !known {
		if d.labels == nil {
			d.labels = map[string]uint32{}
		}
		word := string(label)
		code = b.table.AddLabel(locus, word)
		if d.labels[word] = code; !isExpectedLabel(label) {
			b.noteOddWord(word, locus, line)
		}
	}
	return code
}

func (b *builder) noteOddWord(word string, locus, line int) {
	const shown = 5
	if b.oddWords == nil {
		b.oddWords = map[string]bool{}
	}
	if len(b.odd) <= shown && !b.oddWords[word] {
		b.oddWords[word] = true
		b.odd = append(b.odd, fmt.Sprintf("%s (line %d, %s)", text.Quote(word), line, text.Quote(b.table.Locus(locus))))
		if len(b.odd) > shown {
			b.odd[shown] = "…"
		}
	}
}

func (b *builder) finish() (*Table, error) {
	t := b.table
	if t.Len() == 0 {
		return nil, errors.New("the table holds no samples")
	}
	if b.odd != nil {
		b.warn("words were read as alleles: %s; use --missing-code for a missing call, or --ignore for a column that is no locus", text.Join(b.odd))
	}
	if b.grouped != "" {
		b.warn("cells such as %s were read as two alleles, and so as missing; if they are numbers, save them without grouping thousands", text.Quote(b.grouped))
	}
	b.drop("without any call", func(called int) bool { return called == 0 })
	b.drop("below --min-called", func(called int) bool { return float64(called)/float64(t.Width()) < b.MinCalled })
	if t.Len() == 0 {
		return nil, errors.New("no sample is left: " + b.warnings[len(b.warnings)-1])
	}
	b.warnAboutPoorSamples()
	t.Notes().Warnings = b.warnings
	return (*Table)(t), nil
}

func (b *builder) samplesWhere(match func(called int) bool) (names []string) {
	for i, name := range b.table.Names() {
		if match(b.table.Called(i)) {
			names = append(names, name)
		}
	}
	return names
}

func (b *builder) drop(why string, match func(called int) bool) {
	if names := b.samplesWhere(match); names != nil {
		b.warn("dropped %s %s: %s", text.Count(len(names), "sample", "samples"), why, text.List(names))
		b.table.Keep(func(sample int) bool { return !match(b.table.Called(sample)) })
	}
}

func (b *builder) warnAboutPoorSamples() {
	called := make([]int, b.table.Len())
	for i := range called {
		called[i] = b.table.Called(i)
	}
	slices.Sort(called)
	enough := called[len(called)/2] * 2 / 3
	if names := b.samplesWhere(func(called int) bool { return called < enough }); names != nil {
		b.warn("%s far fewer calls than the rest, and may look close to everything: %s; --min-called %.2f drops such samples",
			text.Count(len(names), "sample has", "samples have"), text.List(names), float64(enough)/float64(b.table.Width()))
	}
}
