package graphio

import (
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// guessDelimiter splits an edge list that has no header to go by. It takes the
// delimiter that makes the most rows of the sample into weighted edges, or
// failing that into edges.
func (r *reading) guessDelimiter() (text.Dialect, []text.Row) {
	var best text.Dialect
	var bestRows []text.Row
	bestScore := []int{-1}
	for _, delimiter := range []byte(text.Delimiters) {
		rows := text.Rows(r.sample, tableDialect(delimiter), sampleRows)
		weighted, split := 0, 0
		for _, row := range rows {
			if len(row.Fields) < 2 || delimiter == text.Blanks && !blanksSuit(row, best, bestRows) {
				continue
			}
			if split++; hasWeight(row) {
				weighted++
			}
		}
		if score := []int{weighted, split}; slices.Compare(score, bestScore) > 0 {
			best, bestRows, bestScore = tableDialect(delimiter), rows, score
		}
	}
	return best, bestRows
}

// blanksSuit reports whether runs of blanks may split a row that a stricter
// delimiter also splits. They would swallow the empty fields between tabs, and
// cut names with spaces in two.
func blanksSuit(row text.Row, rival text.Dialect, rivalRows []text.Row) bool {
	i := slices.IndexFunc(rivalRows, func(other text.Row) bool { return other.Line == row.Line })
	switch {
	case i < 0 || len(rivalRows[i].Fields) < 2:
		return true
	case rival.Delimiter == '\t':
		strict := rivalRows[i].Fields
		return len(strict) == 2 && (len(row.Fields) == 2 || len(row.Fields) == 3 && numeral.Resembles(strict[1]))
	}
	return hasWeight(row) && !strings.ContainsRune(row.Fields[0]+row.Fields[1], rune(rival.Delimiter))
}
