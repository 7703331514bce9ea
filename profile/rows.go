package profile

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/parallel"
	"github.com/arbor/arbor/internal/text"
)

// rowReader parses the rows below a header into a name and cells each.
type rowReader struct {
	*Options
	dialect text.Dialect
	// line is that of the header, and width its number of columns.
	line, width int
	name        int
	// columns lists those that hold cells, and taken marks them.
	columns []int
	taken   []bool
	// mlstLoci, unless nil, names each column's locus, which mlst repeats in every cell.
	mlstLoci []string
}

type rowBatch struct {
	chunk   text.Chunk
	scanner text.Scanner
	cellBatch
	names []string
	lines []int
	err   error
}

func readTable(r *text.Reader, options *Options) (*builder, error) {
	h, err := findHead(r)
	if err != nil {
		return nil, err
	}
	rows := &rowReader{Options: options, dialect: h.dialect, line: h.header.Line, width: len(h.header.Fields)}
	if rows.mlstLoci = mlstHeader(h.header.Fields); rows.mlstLoci != nil {
		h.header.Fields = rows.mlstLoci
	} else {
		r.Discard(h.header.End)
	}
	if rows.width < 2 {
		return nil, text.Errorf(rows.line, "the table has one column, but needs one of names and one for each locus")
	}
	if rows.name, err = h.nameColumn(options.ID); err != nil {
		return nil, err
	}
	if h.isDistanceMatrix(rows.name) {
		return nil, text.Errorf(rows.line, "this is a distance matrix, not a table of alleles: the sample on line %d is also a column; arbor solve reads matrices", h.rows[0].Line)
	}
	if options.Transpose || plainName(h.header.Fields[rows.name]) == "geneid" {
		return rows.readLoci(r, h)
	}
	chosen := newSelection(options)
	for column, name := range h.header.Fields {
		if column == rows.name {
			continue
		}
		if taken, err := chosen.take(name, rows.line, h.holdsFractions(column)); err != nil {
			return nil, err
		} else if taken {
			rows.columns = append(rows.columns, column)
		}
	}
	if err := chosen.check(rows.line); err != nil {
		return nil, err
	}
	b := newBuilder(chosen.loci, options)
	b.table.Notes().SetAside = chosen.setAside
	if !slices.ContainsFunc(chosen.loci, func(name string) bool { return !numeral.IsCount(name) }) && chosen.loci[0] != "0" && chosen.loci[0] != "1" {
		b.warn("line %d was read as the header, though it names the loci by numbers", rows.line)
	}
	return b, rows.each(r, b.addSample)
}

// readLoci reads a table that has a locus in each row.
func (rows *rowReader) readLoci(r *text.Reader, h *head) (*builder, error) {
	var samples []string
	for column, name := range h.header.Fields {
		if column != rows.name && (column > 0 || !h.hasIndex()) {
			rows.columns, samples = append(rows.columns, column), append(samples, name)
		}
	}
	// Each locus is coded as a table of its own, since their number is not yet known.
	chosen := newSelection(rows.Options)
	var loci []*builder
	grouped := ""
	err := rows.each(r, func(name string, line int, cells []uint32, batch *cellBatch) error {
		taken, err := chosen.take(name, line, false)
		if grouped = cmp.Or(grouped, batch.grouped); taken {
			locus := newBuilder([]string{locusName(name)}, rows.Options)
			locus.codes, locus.lines = make([]uint32, len(cells)), nil
			for i, cell := range cells {
				locus.codes[i] = locus.code(0, cell, batch, line)
			}
			locus.dictionaries, loci = nil, append(loci, locus)
		}
		return err
	})
	if err == nil {
		err = chosen.check(rows.line)
	}
	if err != nil {
		return nil, err
	}
	b := newBuilder(chosen.loci, rows.Options)
	b.table.Notes().SetAside, b.grouped = chosen.setAside, grouped
	for i, locus := range loci {
		for code := range uint32(locus.table.Alleles(0)) {
			number, label := locus.table.Allele(0, code+1)
			if b.table.AddAllele(i, number, label); label != "" && !isExpectedLabel([]byte(label)) {
				b.noteOddWord(label, i, chosen.lines[chosen.loci[i]])
			}
		}
	}
	for sample, name := range samples {
		if err := b.claim(name, rows.line); err != nil {
			return nil, err
		}
		for i, locus := range loci {
			b.codes[i] = locus.codes[sample]
		}
		b.table.Append(name, b.codes)
	}
	return b, nil
}

// mlstHeader returns the header that a row of mlst's output stands for, or nil if it is none.
func mlstHeader(fields []string) []string {
	header := []string{"FILE", "SCHEME", "ST"}
	if len(fields) <= len(header) || strings.EqualFold(fields[0], "file") {
		return nil
	}
	for _, cell := range fields[len(header):] {
		locus, allele, ok := cutMLSTCell([]byte(cell))
		if !ok || bytes.ContainsRune(locus, ' ') || len(bytes.Trim(allele, "0123456789~?,-")) > 0 {
			return nil
		}
		header = append(header, string(locus))
	}
	return header
}

func cutMLSTCell(cell []byte) (locus, allele []byte, ok bool) {
	open := bytes.LastIndexByte(cell, '(')
	if open <= 0 || cell[len(cell)-1] != ')' {
		return nil, nil, false
	}
	return cell[:open], cell[open+1 : len(cell)-1], true
}

// each parses the rows in parallel, and hands them to add in order.
func (rows *rowReader) each(r *text.Reader, add func(name string, line int, cells []uint32, batch *cellBatch) error) error {
	rows.taken = make([]bool, rows.width)
	for _, column := range rows.columns {
		rows.taken[column] = true
	}
	count := len(rows.columns)
	return parallel.Pipeline[rowBatch]{
		Fill: func(b *rowBatch) (bool, error) { return r.Next(&b.chunk, rows.dialect) },
		Work: func(b *rowBatch) { b.err = rows.parse(b) },
		Commit: func(b *rowBatch) error {
			for i, name := range b.names {
				if err := add(name, b.lines[i], b.cells[i*count:(i+1)*count], &b.cellBatch); err != nil {
					return err
				}
			}
			return b.err
		},
	}.Run(parallel.Workers(rows.Threads, 8, 1))
}

func (rows *rowReader) parse(b *rowBatch) error {
	b.reset()
	b.cells, b.names, b.lines = bulk.Grow(b.cells, len(b.chunk.Data)/2), b.names[:0], b.lines[:0]
	for b.scanner.Reset(b.chunk, rows.dialect); ; {
		if rows.parsePlainRow(b) {
			continue
		}
		if !b.scanner.Scan() {
			return b.scanner.Err
		}
		if record := b.scanner.Record; !bytes.HasPrefix(record.Fields[0], []byte("##")) {
			if err := rows.parseRecord(b, record); err != nil {
				return err
			}
		}
	}
}

func (rows *rowReader) parseRecord(b *rowBatch, record text.Record) error {
	fields, count := record.Fields, len(record.Fields)
	// mlst writes no loci for a sample of no known scheme.
	untyped := rows.mlstLoci != nil && record.Width() == 3 && string(fields[1]) == "-"
	// Editors trim the tabs before empty cells at the end of a row. That is safe where they are no loci.
	trimmed := count > max(rows.name, rows.columns[len(rows.columns)-1]) && !record.Unterminated && rows.dialect.Delimiter == '\t'
	if !untyped && (record.Width() > rows.width || count < rows.width && !trimmed) {
		hint := ""
		if record.Unterminated && count < rows.width {
			hint = "; the file may be cut short"
		}
		return text.Errorf(record.Line, "the row has %s, but line %d has %d%s", text.Count(count, "field", "fields"), rows.line, rows.width, hint)
	}
	for _, column := range rows.columns {
		var cell []byte
		if !untyped {
			cell = fields[column]
		}
		if rows.mlstLoci != nil && !untyped {
			locus, allele, _ := cutMLSTCell(cell)
			if string(locus) != rows.mlstLoci[column] {
				return text.Errorf(record.Line, "%s stands where line %d has the locus %s; all samples must be of one scheme", text.Quote(cell), rows.line, text.Quote(rows.mlstLoci[column]))
			}
			if cell = allele; bytes.IndexByte(cell, ',') >= 0 {
				cell = nil
			}
		}
		b.add(cell, rows.MissingCodes)
	}
	b.names, b.lines = append(b.names, string(fields[min(rows.name, count-1)])), append(b.lines, record.Line)
	return nil
}
