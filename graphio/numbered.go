package graphio

import (
	"strconv"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// numberedEdges is what Matrix Market and DIMACS share: a line that declares
// how many vertices and edges follow, and vertices that are numbered from 1.
type numberedEdges struct {
	vertices, edges int
	// line is that of the declaration.
	line     int
	weighted bool
}

func parseCount(word, what string, limit, line int) (int, error) {
	if !numeral.IsCount(word) {
		return 0, text.Errorf(line, "%s is not a number of %s", text.Quote(word), what)
	}
	count, err := strconv.Atoi(word)
	if err != nil || count > limit {
		return 0, text.Errorf(line, "the number of %s, %s, is past the limit of %d", what, text.Quote(word), limit)
	}
	return count, nil
}

func (r *reading) declare(vertices, edges string, line int) (d numberedEdges, err error) {
	d.line, d.weighted = line, true
	if d.vertices, err = parseCount(vertices, "vertices", maxVertices, line); err == nil {
		d.edges, err = parseCount(edges, "edges", r.edgeLimit(), line)
	}
	return d, err
}

// parseEdge reads the fields "source target" and, if the edges have one, "weight".
func (d numberedEdges) parseEdge(b *edgeBatch, fields [][]byte, line int) (err error) {
	want := 2
	if d.weighted {
		want = 3
	}
	if len(fields) != want {
		return text.Errorf(line, "the edge has %s, not %d", text.Count(len(fields), "number", "numbers"), want)
	}
	var ends [2]int32
	for i := range ends {
		v, err := strconv.Atoi(string(fields[i]))
		if err != nil || v < 1 || v > d.vertices {
			return text.Errorf(line, "the vertex %s is not a number from 1 to the %d of line %d", text.Quote(fields[i]), d.vertices, d.line)
		}
		ends[i] = int32(v - 1)
	}
	weight := numeral.One
	if d.weighted {
		if weight, err = b.numbers.Parse(fields[2], line); err != nil {
			return err
		}
	}
	b.addEdge(ends[0], ends[1], weight)
	return nil
}

// scan reads the edges, whose lines begin with prefix, and sees that all are there.
func (d numberedEdges) scan(r *reading, s *edgeScan, prefix string) error {
	s.plain = &plainLine{prefix: prefix, delimiter: ' ', weighted: d.weighted, first: 1, count: uint64(d.vertices)}
	if err := r.scanEdges(s); err != nil {
		return err
	}
	return checkCount(s.records, d.edges, "edges", d.line, s.lastLine)
}

func checkCount(found, declared int, what string, declaredOn, lastLine int) error {
	switch {
	case found < declared:
		return text.Errorf(lastLine, "the file ends after %d of the %d %s that line %d declares; it may be cut short", found, declared, what, declaredOn)
	case found > declared:
		return text.Errorf(declaredOn, "%d %s are declared, but the file has %d", declared, what, found)
	}
	return nil
}

func (d numberedEdges) names() names { return names{numeric: d.vertices, first: 1} }
