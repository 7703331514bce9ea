package graphio

import (
	"bytes"
	"errors"

	"github.com/arbor/arbor/internal/digits"
	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/parallel"
	"github.com/arbor/arbor/internal/text"
)

// While an edge list is read, a vertex is the number that names it, or the
// complement of its position among the textual names.

// batchNames holds a batch's vertices until they are merged in order.
type batchNames struct {
	// spelled holds the textual names one after another, each up to its end.
	spelled []byte
	ends    []int
	// lone lists the ends of absent edges, which are vertices all the same.
	lone []int32
	// used outlives the batch: it gathers the numbers of all that this job parses.
	used     numberSet
	enlisted bool
}

func (b *batchNames) reset() { b.spelled, b.ends, b.lone = b.spelled[:0], b.ends[:0], b.lone[:0] }

func (b *batchNames) vertex(name []byte) int32 {
	if number, ok := numeral.Plain(name, digits.Max); ok {
		return number
	}
	b.spelled = append(b.spelled, name...)
	b.ends = append(b.ends, len(b.spelled))
	return ^int32(len(b.ends) - 1)
}

type edgeListReader struct {
	*layout
	names names
	sets  []*numberSet
	// interned translates a batch's textual names.
	interned []int32
}

func readEdgeList(r *reading) (*Graph, error) {
	declared := r.readComments()
	l, err := r.findLayout()
	if err != nil {
		return nil, err
	}
	r.text.Discard(l.start)
	list := &edgeListReader{layout: l}
	scan := &edgeScan{dialect: l.dialect, parseRecord: list.parseRecord, parsed: noteNumbers, merge: list.merge}
	if l.isPlain() {
		scan.plain = &plainLine{delimiter: l.dialect.Delimiter, weighted: l.weight != noColumn, count: 1e8}
	}
	scan.columns = l.furtherNames
	if err := r.scanEdges(scan); err != nil {
		return nil, err
	}
	if scan.records == 0 {
		return nil, errors.New("the file holds no edges")
	}
	r.warnAboutCounts(declared, l, scan.records)
	if err := list.renumber(r, scan.edges); err != nil {
		return nil, err
	}
	if r.Undirected {
		scan.mirror(false)
	}
	return scan.graph(list.names), nil
}

func (l *edgeListReader) parseRecord(b *edgeBatch, record text.Record) error {
	if err := l.checkWidth(record); err != nil {
		return err
	}
	fields := record.Fields
	if len(fields[l.source]) == 0 {
		return text.Errorf(record.Line, "the source is empty")
	}
	if len(fields[l.target]) == 0 {
		return text.Errorf(record.Line, "the target is empty")
	}
	if l.hasHeader && string(fields[l.source]) == l.header[l.source] && string(fields[l.target]) == l.header[l.target] &&
		(l.weight == noColumn || string(fields[l.weight]) == l.header[l.weight]) {
		return text.Errorf(record.Line, "the header of line %d appears again", l.line)
	}
	weight := numeral.One
	if l.weight != noColumn {
		var err error
		if weight, err = b.numbers.Parse(fields[l.weight], record.Line); err != nil {
			return l.explainWeight(err, record)
		}
	}
	source, target := b.vertex(fields[l.source]), b.vertex(fields[l.target])
	if !b.addEdge(source, target, weight) {
		b.lone = append(b.lone, source, target)
	} else if len(l.further) > 0 {
		b.beginEdge()
		for _, column := range l.further {
			var value []byte
			if column < len(fields) {
				value = fields[column]
			}
			b.addValue(value)
		}
	}
	return nil
}

func noteNumbers(b *edgeBatch) {
	for i := range b.edges {
		if source := b.edges[i].Source; source >= 0 && (i == 0 || source != b.edges[i-1].Source) {
			b.used.add(source)
		}
		if target := b.edges[i].Target; target >= 0 {
			b.used.add(target)
		}
	}
	for _, v := range b.lone {
		if v >= 0 {
			b.used.add(v)
		}
	}
}

// merge replaces a batch's own numbering of textual names with the file's.
func (l *edgeListReader) merge(b *edgeBatch) error {
	if !b.enlisted {
		b.enlisted, l.sets = true, append(l.sets, &b.used)
	}
	if len(b.ends) == 0 {
		return nil
	}
	l.interned = l.interned[:0]
	// Edges are often grouped by source, which then repeats the name before last.
	var recent [2][]byte
	start := 0
	for i, end := range b.ends {
		if name := b.spelled[start:end]; bytes.Equal(name, recent[i%2]) {
			l.interned = append(l.interned, l.interned[i-2])
		} else {
			position, _ := l.names.intern(name)
			l.interned, recent[i%2] = append(l.interned, ^position), name
		}
		start = end
	}
	if len(l.names.text) > maxVertices {
		return text.Errorf(b.chunk.Line, "the graph has more than the limit of %d vertices", maxVertices)
	}
	translate(b.edges, func(v int32) int32 {
		if v < 0 {
			return l.interned[^v]
		}
		return v
	})
	return nil
}

// renumber gives the vertices their final numbers.
func (l *edgeListReader) renumber(r *reading, edges []rawEdge) error {
	var used numberSet
	for _, set := range l.sets {
		used.join(*set)
	}
	before := used.name(&l.names)
	if before == nil && len(l.names.text) == 0 {
		return nil
	}
	return parallel.Ranges(parallel.Workers(r.Threads, len(edges), 1<<16), len(edges), func(_, start, end int) error {
		translate(edges[start:end], func(v int32) int32 {
			switch {
			case v < 0:
				return int32(l.names.numeric) + ^v
			case before == nil:
				return v
			}
			return used.rank(v, before)
		})
		return r.Context.Err()
	})
}

func translate(edges []rawEdge, vertex func(int32) int32) {
	for i := range edges {
		edges[i].Source, edges[i].Target = vertex(edges[i].Source), vertex(edges[i].Target)
	}
}
