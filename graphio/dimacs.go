package graphio

import (
	"strings"

	"github.com/arbor/arbor/internal/text"
)

var dimacsDialect = text.Dialect{Delimiter: text.Blanks, Comments: "c#%", NoQuotes: true}

// dimacsProblem returns the first line that is no comment, and whether it is a problem line.
func dimacsProblem(sample text.Chunk) (text.Row, bool) {
	rows := text.Rows(sample, dimacsDialect, 1)
	if len(rows) == 0 {
		return text.Row{Line: sample.Line}, false
	}
	words := rows[0].Fields
	kinds := " sp max min edge asn "
	return rows[0], len(words) == 4 && words[0] == "p" && strings.Contains(kinds, " "+words[1]+" ")
}

func readDIMACS(r *reading) (*Graph, error) {
	problem, found := dimacsProblem(r.sample)
	if !found || problem.Fields[1] != "sp" {
		return nil, text.Errorf(problem.Line, `after its comments, a DIMACS graph begins "p sp VERTICES EDGES"`)
	}
	declared, err := r.declare(problem.Fields[2], problem.Fields[3], problem.Line)
	if err != nil {
		return nil, err
	}
	r.text.Discard(problem.End)
	scan := &edgeScan{dialect: dimacsDialect, parseRecord: func(b *edgeBatch, record text.Record) error {
		if string(record.Fields[0]) != "a" {
			return text.Errorf(record.Line, `the line begins with %s, not with "a" for an edge or "c" for a comment`, text.Quote(record.Fields[0]))
		}
		return declared.parseEdge(b, record.Fields[1:], record.Line)
	}}
	if err := declared.scan(r, scan, "a "); err != nil {
		return nil, err
	}
	if r.Undirected {
		scan.mirror(false)
	}
	return scan.graph(declared.names()), nil
}
