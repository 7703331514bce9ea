package arbor

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/arbor/arbor/internal/edgeset"
	"github.com/arbor/arbor/internal/graph"
)

// A Change turns the forest before an edit into the one after it. An edge that
// stayed with another weight is in both lists. Each is in the order of its targets.
type Change[W any] struct {
	Added, Removed []DynamicEdge[W]
}

// AddEdge adds an edge, and returns its handle.
func (d *Dynamic[W]) AddEdge(source, target int, weight W) (EdgeID, Change[W], error) {
	var id EdgeID
	change, err := d.Edit(func(b *Batch[W]) (err error) {
		id, err = b.AddEdge(source, target, weight)
		return err
	})
	if err != nil {
		id = EdgeID{}
	}
	return id, change, err
}

// RemoveEdge removes an edge. Its ends stay.
func (d *Dynamic[W]) RemoveEdge(id EdgeID) (Change[W], error) {
	return d.Edit(func(b *Batch[W]) error { return b.RemoveEdge(id) })
}

// SetWeight changes the weight of an edge.
func (d *Dynamic[W]) SetWeight(id EdgeID, weight W) (Change[W], error) {
	return d.Edit(func(b *Batch[W]) error { return b.SetWeight(id, weight) })
}

// AddVertex returns a new vertex, which is a root until it gets an edge. It may
// have the number of one that was removed.
func (d *Dynamic[W]) AddVertex() (int, error) {
	v := graph.None
	_, err := d.Edit(func(b *Batch[W]) (err error) {
		v, err = b.AddVertex()
		return err
	})
	return v, err
}

// RemoveVertex removes a vertex with all its edges. A given root cannot be removed.
func (d *Dynamic[W]) RemoveVertex(v int) (Change[W], error) {
	return d.Edit(func(b *Batch[W]) error { return b.RemoveVertex(v) })
}

// Edit applies all the edits that the function makes on its batch, or, if it
// returns an error or panics, none. The forest is brought up to date once, at the
// end, so a large batch costs no more than a few fresh solves.
//
// Meanwhile d's queries on the graph see the edits so far, and those on the
// forest see it as it was. If the total would overflow, the error wraps [ErrOverflow].
func (d *Dynamic[W]) Edit(edits func(*Batch[W]) error) (Change[W], error) {
	if d.open != nil {
		return Change[W]{}, fmt.Errorf("%w: during a batch, edits must go through it", ErrInvalid)
	}
	d.open = &Batch[W]{d}
	defer func() {
		d.open = nil
		d.solver.Set.Undo()
	}()
	if err := edits(d.open); err != nil {
		return Change[W]{}, err
	}
	d.solver.Update()
	change := d.journal()
	if len(change.Added)+len(change.Removed) > 0 {
		d.account(change.Added, change.Removed)
		weight, err := d.weights.total()
		if err != nil {
			d.account(change.Removed, change.Added)
			d.solver.Undo()
			return Change[W]{}, err
		}
		d.weight = weight
	}
	d.solver.Accept()
	return change, nil
}

func (d *Dynamic[W]) journal() (change Change[W]) {
	for _, former := range d.solver.Forest.Journal {
		now := d.solver.Forest.Arcs[former.Vertex]
		if now != former.Arc && now != edgeset.NoArc {
			change.Added = append(change.Added, d.publish(former.Vertex, now))
		}
		if now != former.Arc && former.Arc != edgeset.NoArc {
			change.Removed = append(change.Removed, d.publish(former.Vertex, former.Arc))
		}
	}
	for _, edges := range [][]DynamicEdge[W]{change.Added, change.Removed} {
		slices.SortFunc(edges, func(a, b DynamicEdge[W]) int { return cmp.Compare(a.Target, b.Target) })
	}
	return change
}

func (d *Dynamic[W]) account(added, removed []DynamicEdge[W]) {
	for _, e := range added {
		d.weights.add(e.Weight)
	}
	for _, e := range removed {
		d.weights.remove(e.Weight)
	}
}

// A Batch collects edits during [Dynamic.Edit], and is of no use afterwards. Its
// methods are those of [Dynamic]. One that fails has changed nothing, and the
// batch may go on.
type Batch[W any] struct{ graph *Dynamic[W] }

// check refuses a batch that has ended, and vertices that do not exist.
func (b *Batch[W]) check(vertices ...int) error {
	if b.graph == nil || b.graph.open != b {
		return fmt.Errorf("%w: the batch has ended", ErrInvalid)
	}
	for _, v := range vertices {
		if !b.graph.Contains(v) {
			return fmt.Errorf("%w: %d is not a vertex", ErrInvalid, v)
		}
	}
	return nil
}

// AddEdge adds an edge, and returns its handle.
func (b *Batch[W]) AddEdge(source, target int, weight W) (EdgeID, error) {
	if err := b.check(source, target); err != nil {
		return EdgeID{}, err
	}
	d := b.graph
	key, err := d.weights.key(weight)
	if listed, _ := d.solver.Set.Size(); err == nil {
		err = checkSize(0, listed+1)
	}
	if err != nil {
		return EdgeID{}, err
	}
	parent, child := d.orient(source, target)
	return EdgeID{parent, child, d.solver.Set.AddEdge(parent, child, key).Serial, d.owner}, nil
}

// RemoveEdge removes an edge.
func (b *Batch[W]) RemoveEdge(id EdgeID) error {
	if err := b.check(); err != nil {
		return err
	}
	if id.owner != b.graph.owner || !b.graph.solver.Set.RemoveEdge(id.child, id.arc()) {
		return ErrStaleEdge
	}
	return nil
}

// SetWeight changes the weight of an edge.
func (b *Batch[W]) SetWeight(id EdgeID, weight W) error {
	if err := b.check(); err != nil {
		return err
	}
	key, err := b.graph.weights.key(weight)
	if err != nil {
		return err
	}
	set := b.graph.solver.Set
	arc, found := set.Find(id.child, id.arc())
	if !found || id.owner != b.graph.owner {
		return ErrStaleEdge
	}
	if arc.Key != key {
		set.RemoveEdge(id.child, arc)
		arc.Key = key
		set.Insert(id.child, arc)
	}
	return nil
}

// AddVertex returns a new vertex.
func (b *Batch[W]) AddVertex() (int, error) {
	err := b.check()
	if err == nil {
		err = checkSize(b.graph.Len()+1, 0)
	}
	if err != nil {
		return graph.None, err
	}
	return int(b.graph.solver.Set.AddVertex()), nil
}

// RemoveVertex removes a vertex with all its edges.
func (b *Batch[W]) RemoveVertex(v int) error {
	if err := b.check(v); err != nil {
		return err
	}
	if b.graph.solver.Set.States[v] == edgeset.Root {
		return fmt.Errorf("%w: %d is a given root", ErrInvalid, v)
	}
	b.graph.solver.Set.RemoveVertex(int32(v))
	return nil
}
