package graphio

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// This file warns where an edge list is valid, but probably not meant as it reads.

const undirectedAdvice = "each edge was read in one direction only; --undirected gives both"

// readComments heeds the notes at the top of KONECT and SNAP files, and returns
// the number of edges that they declare, or zero.
func (r *reading) readComments() (declaredEdges int) {
	isKONECT := false
	for line := range bytes.Lines(r.sample.Data) {
		words := strings.Fields(strings.ToLower(string(line[1:])))
		if line[0] != '%' && line[0] != '#' || len(line) > 1000 {
			break
		}
		if len(words) == 0 {
			continue
		}
		if line[0] == '%' && len(words) == 2 && slices.Contains([]string{"sym", "asym", "bip"}, words[0]) {
			isKONECT = true
		}
		switch {
		case (isKONECT && words[0] == "sym" || len(words) > 1 && words[0] == "undirected" && strings.HasPrefix(words[1], "graph")) && !r.Undirected:
			r.warn("a comment calls the graph undirected, but %s", undirectedAdvice)
		case isKONECT && words[0] == "bip":
			r.warn("a comment calls the graph bipartite, but a name in both columns was read as one vertex")
		case isKONECT && len(words) == 3 && numeral.IsCount(words[0]):
			declaredEdges, _ = strconv.Atoi(words[0])
		case len(words) == 4 && words[0] == "nodes:" && words[2] == "edges:":
			declaredEdges, _ = strconv.Atoi(words[3])
		}
	}
	return declaredEdges
}

func (r *reading) warnAboutCounts(declaredEdges int, l *layout, edges int) {
	if edges < declaredEdges {
		r.warn("a comment declares %d edges, but there are %d; the file may be cut short", declaredEdges, edges)
	}
	if r.From != "" || l.hasHeader || edges != l.width || edges < 3 {
		return
	}
	for i, row := range l.firstRows {
		for j, field := range row.Fields {
			if field != "" && !numeral.Resembles(field) || i == j && edges == 3 && strings.Trim(field, "0.") != "" {
				return
			}
		}
	}
	r.warn("this square table of numbers was read as an edge list; if it is a matrix, give --from matrix")
}

func (r *reading) warnAboutLayout(l *layout) {
	if !l.hasHeader {
		if r.Header == DetectHeader && l.weight == noColumn && looksLikeHeader(l.firstRows) {
			r.warn("line %d was read as an edge; if it is a header, give --header yes", l.line)
		}
		return
	}
	for i, column := range l.further {
		numeric, undirected := len(l.firstRows) > 0, false
		for _, row := range l.firstRows {
			numeric = numeric && column < len(row.Fields) && numeral.Resembles(row.Fields[column])
			undirected = undirected || column < len(row.Fields) && strings.EqualFold(row.Fields[column], "undirected")
		}
		name := l.furtherNames[i]
		if numeric && l.weight == noColumn && !strings.EqualFold(name, "id") {
			r.warn("no column is named weight, so every edge weighs 1; to use the column %s, give --weight", text.Quote(name))
		}
		if undirected && strings.EqualFold(name, "type") && !r.Undirected {
			r.warn("the column %s says undirected, but %s", text.Quote(name), undirectedAdvice)
		}
	}
}

// looksLikeHeader reports whether the first row has words, and all others numbers.
func looksLikeHeader(rows []text.Row) bool {
	for i, row := range rows {
		for _, field := range row.Fields {
			if numeral.Resembles(field) == (i == 0) {
				return false
			}
		}
	}
	return len(rows) > 1
}
