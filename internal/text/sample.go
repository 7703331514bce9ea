package text

import "bytes"

// Delimiters lists those that a table may use, in the order of preference.
const Delimiters = "\t;, "

// Row is a record of a sample, which outlives the scan.
type Row struct {
	Fields []string
	// Delimited counts the fields with the empty last ones.
	Delimited int
	// Quoted says whether the first field was in quotes.
	Quoted bool
	Line   int
	// End is the position in the sample of what follows the row.
	End int
}

// Rows splits the first records of a sample, at most limit of them, without
// their empty last fields. It passes over lines that do not suit the dialect:
// they may be titles, and if not, the real scan reports them.
func Rows(sample Chunk, dialect Dialect, limit int) []Row {
	var rows []Row
	var s Scanner
	s.Reset(sample, dialect)
	for ; limit > 0 && len(s.Rest.Data) > 0; limit-- {
		if s.Scan() {
			rows = append(rows, Row{s.Strings()[:s.Width()], len(s.Fields), s.quotedFirst, s.Line, len(sample.Data) - len(s.Rest.Data)})
		} else if s.Err != nil {
			_, rest, _ := bytes.Cut(s.Rest.Data, []byte{'\n'})
			s.Reset(Chunk{rest, s.Line + 1}, dialect)
		}
	}
	return rows
}

// SkipSeparatorHint consumes the line "sep=;" with which a CSV file may address Excel.
func (r *Reader) SkipSeparatorHint() error {
	head, _, err := r.Head(len(`"sep=;"` + "\n"))
	line, _, found := bytes.Cut(head, []byte{'\n'})
	if hint := bytes.Trim(line, `"`); found && len(hint) == len("sep=;") && bytes.HasPrefix(hint, []byte("sep=")) {
		r.Discard(len(line) + 1)
	}
	return err
}
