package graphio

import (
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/parallel"
	"github.com/arbor/arbor/internal/text"
)

// edgeScan reads the formats that have one edge on a line, in parallel.
type edgeScan struct {
	dialect text.Dialect
	// plain, unless nil, describes the lines that can bypass parseRecord.
	plain       *plainLine
	parseRecord func(*edgeBatch, text.Record) error
	// parsed, unless nil, sees each batch after its records, in any order.
	parsed func(*edgeBatch)
	// merge, unless nil, sees each batch in order, before its edges are stored.
	merge func(*edgeBatch) error

	edgeStore
	// records counts the lines of edges, absent ones too.
	records  int
	lastLine int
}

// edgeBatch is one chunk of lines, and what was parsed from it.
type edgeBatch struct {
	chunk   text.Chunk
	scanner text.Scanner
	numbers numeral.Parser
	edgeStore
	absent int
	err    error
	batchNames
}

// shortLine is the length of a line that few files fall below on average.
const shortLine = 8

func (r *reading) scanEdges(s *edgeScan) error {
	var total numeral.Evidence
	s.lastLine = r.text.Line() - 1
	err := parallel.Pipeline[edgeBatch]{
		Fill: func(b *edgeBatch) (bool, error) { return r.text.Next(&b.chunk, s.dialect) },
		Work: func(b *edgeBatch) {
			b.edgeStore.reset()
			b.edges = bulk.Grow(b.edges, len(b.chunk.Data)/shortLine)
			b.numbers, b.absent = r.newNumberParser(), 0
			b.err = s.parse(b)
		},
		Commit: func(b *edgeBatch) error {
			if b.err == nil && s.merge != nil {
				b.err = s.merge(b)
			}
			if b.err != nil {
				return b.err
			}
			if s.edges == nil {
				s.edges = bulk.Reserve[rawEdge](r.estimateEdges(b))
			}
			total.Join(&b.numbers.Evidence)
			s.records += len(b.edges) + b.absent
			s.lastLine = b.scanner.Rest.Line - 1
			if s.records > r.edgeLimit() {
				return text.Errorf(s.lastLine, "the graph has more than the limit of %d edges", r.edgeLimit())
			}
			s.addAll(&b.edgeStore)
			return nil
		},
	}.Run(r.workers())
	if err != nil {
		return err
	}
	return total.Judge(s.dialect.Delimiter)
}

func (r *reading) edgeLimit() int {
	if r.Undirected {
		return maxEdges / 2
	}
	return maxEdges
}

// workers stops at a number that the one serial stream can keep busy.
func (r *reading) workers() int {
	if r.whole {
		return 1
	}
	return parallel.Workers(r.Threads, 16, 1)
}

// estimateEdges extends the first batch to the whole file. Spare room costs
// nothing until it is touched, while moving the edges costs time and memory.
func (r *reading) estimateEdges(first *edgeBatch) int {
	const maxGuess = 1 << 27
	guess := 1.25 * float64(r.size) * float64(len(first.edges)) / float64(len(first.chunk.Data))
	return int(min(guess, maxGuess))
}

func (s *edgeScan) parse(b *edgeBatch) error {
	b.scanner.Reset(b.chunk, s.dialect)
	b.batchNames.reset()
	for {
		if s.plain != nil && !b.isFloat {
			b.edges = s.plain.parse(b.edges, &b.scanner.Rest)
		}
		if !b.scanner.Scan() {
			break
		}
		if err := s.parseRecord(b, b.scanner.Record); err != nil {
			return err
		}
	}
	if s.parsed != nil {
		s.parsed(b)
	}
	return b.scanner.Err
}

// addEdge stores an edge unless it is absent, and reports whether it did.
func (b *edgeBatch) addEdge(source, target int32, weight numeral.Number) bool {
	if weight.Kind == numeral.Absent {
		b.absent++
		return false
	}
	b.add(source, target, weight)
	return true
}
