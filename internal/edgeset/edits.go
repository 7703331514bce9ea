package edgeset

import (
	"slices"

	"github.com/arbor/arbor/internal/exact"
)

// Action is a kind of edit.
type Action uint8

// The kinds of edit. A new weight is a removal and an addition.
const (
	AddedEdge Action = iota
	RemovedEdge
	AddedVertex
	RemovedVertex
)

// Edit is one change to a Set.
type Edit struct {
	Action Action
	// Vertex is the vertex, or the edge's target.
	Vertex int32
	// Arc is the edge. Unless it is Usable, no solver has seen it.
	Arc Arc
	// position is where a removed arc stood, or -1 in the matrix; or for an
	// added vertex, -1 if its number was vacant.
	position int
}

// edits is the state of an open series of edits. An added edge stays hidden from
// the solvers until it is revealed, so that they can take one change at a time.
type edits struct {
	// Log lists the edits since the last Accept or Undo.
	Log           []Edit
	hiddenInto    []int32
	weightsBefore exact.Range
	revealing     []int
}

func (s *Set) record(edit Edit) {
	if len(s.Log) == 0 {
		s.weightsBefore = s.Weights
	}
	s.Log = append(s.Log, edit)
}

// AddEdge adds an edge with a new serial number, and returns it.
func (s *Set) AddEdge(source, target int32, key int64) Arc {
	const added = CellSerial + 1
	for {
		a := Arc{key, source, added + uint32(s.serials%added)}
		// Once the numbers have wrapped around, an old parallel edge may hold this one.
		if s.serials++; s.serials <= added || s.index(target, a) < 0 {
			s.Insert(target, a)
			return a
		}
	}
}

// Insert adds an edge under the serial number that it has.
func (s *Set) Insert(target int32, a Arc) {
	s.record(Edit{Action: AddedEdge, Vertex: target, Arc: a})
	if !s.isAbsent(a.Key) {
		s.Weights.Include(a.Key)
	}
	if a = s.flagged(target, a); a.Source&idle == 0 && s.States[target] == Live {
		a.Source |= hidden
	}
	s.push(target, a)
}

func (s *Set) push(target int32, a Arc) {
	list := s.lists[target]
	if len(list) == cap(list) {
		// Doubling would soon double the whole graph.
		list = append(make([]Arc, 0, len(list)+len(list)/8+2), list...)
		s.room += cap(list)
	}
	s.lists[target] = append(list, a)
	s.count(target, a, 1)
}

// pull removes the arc at a position, and puts the last in its place.
func (s *Set) pull(target int32, position int) {
	list := s.lists[target]
	s.count(target, list[position], -1)
	list[position] = list[len(list)-1]
	s.lists[target] = list[:len(list)-1]
}

func (s *Set) count(target int32, a Arc, change int32) {
	s.listed += int(change)
	s.leaving[a.plain().Source] += change
	if a.Source&hidden != 0 {
		s.hiddenInto[target] += change
	}
}

// RemoveEdge removes the edge into target that Is wanted, and reports whether it was there.
func (s *Set) RemoveEdge(target int32, wanted Arc) bool {
	if !s.Has(int(target)) || !s.Has(int(wanted.Source)) {
		return false
	}
	if i := s.index(target, wanted); i >= 0 {
		s.record(Edit{RemovedEdge, target, s.lists[target][i], i})
		s.pull(target, i)
		return true
	}
	key, ok := s.cells.get(wanted.Source, target)
	if ok = ok && wanted.Serial == CellSerial; ok {
		s.record(Edit{RemovedEdge, target, Arc{key, wanted.Source, CellSerial}, -1})
		s.cells.toggle(wanted.Source, target)
	}
	return ok
}

// AddVertex returns a new vertex, under a vacant number if there is one.
func (s *Set) AddVertex() int32 {
	if last := len(s.vacant) - 1; last >= 0 {
		v := s.vacant[last]
		s.vacant, s.States[v] = s.vacant[:last], Live
		s.record(Edit{Action: AddedVertex, Vertex: v, position: -1})
		return v
	}
	v := int32(len(s.States))
	s.States, s.lists, s.leaving, s.hiddenInto = append(s.States, Live), append(s.lists, nil), append(s.leaving, 0), append(s.hiddenInto, 0)
	s.record(Edit{Action: AddedVertex, Vertex: v})
	return v
}

// RemoveVertex removes a Live vertex with all its edges.
func (s *Set) RemoveVertex(v int32) {
	s.States[v], s.removed = Removed, append(s.removed, v)
	s.record(Edit{Action: RemovedVertex, Vertex: v})
}

// Reveal shows the solvers the new edges into v one by one, the cheapest first
// since it often settles the matter, and calls seen with each that is Usable.
func (s *Set) Reveal(v int32, seen func(Arc)) {
	list, positions := s.lists[v], s.revealing[:0]
	for i := len(list) - 1; len(positions) < int(s.hiddenInto[v]); i-- {
		if list[i].Source&hidden == 0 {
			continue
		}
		if positions = append(positions, i); list[i].Key <= list[positions[0]].Key {
			positions[0], positions[len(positions)-1] = i, positions[0]
		}
	}
	s.hiddenInto[v], s.revealing = 0, positions
	for _, i := range positions {
		if list[i].Source &^= hidden; seen != nil && s.States[v] == Live && s.Usable(list[i]) {
			seen(list[i])
		}
	}
}

// RevealAll shows the solvers every new edge at once.
func (s *Set) RevealAll() {
	for _, edit := range s.Log {
		if edit.Action == AddedEdge {
			s.Reveal(edit.Vertex, nil)
		}
	}
}

// Undo takes back the edits in the log. No handle of an added edge will be valid again.
func (s *Set) Undo() {
	if len(s.Log) == 0 {
		return
	}
	for _, edit := range slices.Backward(s.Log) {
		switch v := edit.Vertex; {
		case edit.Action == AddedEdge:
			s.pull(v, len(s.lists[v])-1)
		case edit.Action == RemovedEdge && edit.position < 0:
			s.cells.toggle(edit.Arc.Source, v)
		case edit.Action == RemovedEdge:
			s.push(v, edit.Arc)
			list := s.lists[v]
			list[edit.position], list[len(list)-1] = edit.Arc, list[edit.position]
		case edit.Action == RemovedVertex:
			s.States[v], s.removed = Live, s.removed[:len(s.removed)-1]
		case edit.position < 0:
			s.States[v], s.vacant = Vacant, append(s.vacant, v)
		default:
			s.States, s.lists, s.leaving, s.hiddenInto = s.States[:v], s.lists[:v], s.leaving[:v], s.hiddenInto[:v]
		}
	}
	s.Weights = s.weightsBefore
	s.closeLog()
}

// Accept ends a series of edits, all of which have been revealed.
func (s *Set) Accept() {
	for _, edit := range s.Log {
		if v := edit.Vertex; edit.Action == RemovedVertex {
			s.stale += int(s.leaving[v]) + len(s.lists[v])
		}
	}
	s.closeLog()
}

func (s *Set) closeLog() {
	const worthKeeping = 1 << 10
	if s.Log = s.Log[:0]; cap(s.Log) > worthKeeping {
		s.Log = nil
	}
	s.tidy()
}
