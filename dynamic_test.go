package arbor_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
	"github.com/arbor/arbor/internal/realdata"
)

var repairs = map[string]arbor.Repair{"local": arbor.LocalRepair, "atree": arbor.ATree}

// model is a plain record of what a Dynamic should hold, kept from its replies alone.
type model[W weight] struct {
	*rand.Rand
	d     *arbor.Dynamic[W]
	mode  arbor.Mode
	draw  func(*rand.Rand) W
	edges []arbor.DynamicEdge[W]
	gone  []arbor.EdgeID
	live  []int
	tree  map[arbor.DynamicEdge[W]]bool
}

func newModel[W weight](t *testing.T, r *rand.Rand, n int, edges []arbor.Edge[int, W], mode arbor.Mode, draw func(*rand.Rand) W, repair arbor.Repair, dense bool) *model[W] {
	t.Helper()
	mode.Unreachable = arbor.AddRoots
	options := optionsFor(mode, arbor.WithRepair(repair))
	d, err := arbor.NewDynamic(n, edges, options...)
	if dense {
		matrix, _ := asMatrix(n, edges)
		d, err = arbor.NewDynamicMatrix[W](matrix, options...)
	}
	if errors.Is(err, arbor.ErrOverflow) {
		return nil
	} else if err != nil {
		t.Fatal(err)
	}
	m := &model[W]{Rand: r, d: d, mode: mode, draw: draw, edges: slices.Collect(d.GraphEdges()), live: r.Perm(n), tree: map[arbor.DynamicEdge[W]]bool{}}
	for _, e := range m.edges {
		if !dense && (len(m.edges) != len(edges) || edges[e.ID.InputIndex()] != e.Edge) {
			t.Fatalf("%v is not the input's edge", e)
		}
	}
	for e := range d.Edges() {
		m.tree[e] = true
	}
	return m
}

// someEdge prefers the forest's edges, which are the ones that matter.
func (m *model[W]) someEdge() int {
	if e, ok := m.d.Edge(pick(m.Rand, m.live...)); ok && m.IntN(3) > 0 {
		if i := slices.IndexFunc(m.edges, func(other arbor.DynamicEdge[W]) bool { return other.ID == e.ID }); i >= 0 {
			return i
		}
	}
	return m.IntN(len(m.edges))
}

func (m *model[W]) randomEdit(b *arbor.Batch[W]) error {
	switch kind := m.IntN(40); {
	case kind < 2 || len(m.live) == 0:
		v, err := b.AddVertex()
		m.live = append(m.live, v)
		return err
	case kind < 4:
		v := pick(m.Rand, m.live...)
		if slices.Contains(m.mode.Roots, v) {
			return nil
		}
		m.live = slices.DeleteFunc(m.live, func(u int) bool { return u == v })
		m.edges = slices.DeleteFunc(m.edges, func(e arbor.DynamicEdge[W]) bool {
			if e.Source == v || e.Target == v {
				m.gone = append(m.gone, e.ID)
			}
			return e.Source == v || e.Target == v
		})
		return b.RemoveVertex(v)
	case kind < 23 || len(m.edges) == 0:
		e := arbor.Edge[int, W]{pick(m.Rand, m.live...), pick(m.Rand, m.live...), m.draw(m.Rand)}
		id, err := b.AddEdge(e.Source, e.Target, e.Weight)
		m.edges = append(m.edges, arbor.DynamicEdge[W]{e, id})
		return err
	case kind < 32:
		i := m.someEdge()
		id := m.edges[i].ID
		m.edges, m.gone = slices.Delete(m.edges, i, i+1), append(m.gone, id)
		return b.RemoveEdge(id)
	}
	e := &m.edges[m.someEdge()]
	if e.Weight = m.draw(m.Rand); W(1)/2 != 0 && m.IntN(10) == 0 {
		if e.Weight = W(math.Inf(1)); m.mode.Maximize {
			e.Weight = -e.Weight
		}
	}
	return b.SetWeight(e.ID, e.Weight)
}

// step makes an edit or a batch, some of which fail, and follows the reported change.
func (m *model[W]) step() error {
	abandon := errors.New("abandoned")
	edges, live, gone := slices.Clone(m.edges), slices.Clone(m.live), len(m.gone)
	change, err := m.d.Edit(func(b *arbor.Batch[W]) error {
		for range pick(m.Rand, 1, 1, 1, 1, 2, 8) {
			if err := m.randomEdit(b); err != nil {
				return err
			}
		}
		if len(m.gone) > 0 && !errors.Is(b.RemoveEdge(pick(m.Rand, m.gone...)), arbor.ErrStaleEdge) {
			return errors.New("a stale handle was accepted")
		}
		if m.IntN(15) == 0 {
			return abandon
		}
		return nil
	})
	if errors.Is(err, abandon) || errors.Is(err, arbor.ErrOverflow) {
		m.edges, m.live, m.gone, err = edges, live, m.gone[:gone], nil
	}
	for _, e := range change.Removed {
		if !m.tree[e] {
			return fmt.Errorf("%v was not in the tree", e)
		}
		delete(m.tree, e)
	}
	for _, e := range change.Added {
		m.tree[e] = true
	}
	return err
}

// check holds the Dynamic to the model, a fresh solve and its certificate.
func (m *model[W]) check() error {
	tree := map[arbor.DynamicEdge[W]]bool{}
	for e := range m.d.Edges() {
		tree[e] = true
	}
	if !maps.Equal(tree, m.tree) {
		return errors.New("the changes do not lead to the forest")
	}
	var edges []arbor.Edge[int, W]
	for _, e := range m.edges {
		delete(tree, e)
		edges = append(edges, e.Edge)
	}
	fresh, err := arbor.Solve(m.d.Len(), edges, optionsFor(m.mode)...)
	if err != nil {
		return err
	}
	snapshot, listed := m.d.Snapshot()
	if fresh.Weight() != m.d.Weight() || len(tree) > 0 || len(listed) != len(edges) || m.d.NumRoots() != len(m.live)-len(m.tree) {
		return fmt.Errorf("weight %v for %v, %d edges for %d, stray tree edges %v", m.d.Weight(), fresh.Weight(), len(listed), len(edges), tree)
	}
	for v := range snapshot.Len() {
		if e, ok := snapshot.Edge(v); ok && listed[snapshot.EdgeIndex(v)] != e {
			return fmt.Errorf("the snapshot misplaces %v", e)
		}
	}
	return arbor.Verify(m.d.Len(), edges, snapshot.Certificate())
}

func (m *model[W]) run(t *testing.T, name string, steps int, checkInvariant bool) {
	t.Helper()
	for step := 0; m != nil && step < steps; step++ {
		err := m.step()
		if err == nil {
			err = m.check()
		}
		if err == nil && checkInvariant {
			err = m.d.CheckInvariant()
		}
		if err != nil {
			t.Fatalf("%s, %+v, step %d: %v", name, m.mode, step, err)
		}
	}
}

func TestRandomEdits(t *testing.T) {
	t.Run("two weights", func(t *testing.T) { randomEdits(t, func(r *rand.Rand) int64 { return r.Int64N(2) }) })
	t.Run("three weights", func(t *testing.T) { randomEdits(t, fewValues) })
	t.Run("integers", func(t *testing.T) { randomEdits(t, manyValues) })
	t.Run("extreme integers", func(t *testing.T) { randomEdits(t, extremeInts) })
	t.Run("decimals", func(t *testing.T) { randomEdits(t, decimals) })
	t.Run("extreme floats", func(t *testing.T) { randomEdits(t, extremeFloats) })
}

var seeds = flag.Int("seeds", 40, "how many sequences of random edits to try for each kind of weight")

func randomEdits[W weight](t *testing.T, draw func(*rand.Rand) W) {
	t.Parallel()
	for seed := range *seeds {
		for name, repair := range repairs {
			r := seeded(seed)
			n := pick(r, 2, 5, 12, 30)
			edges := randomEdges(r, n, n*pick(r, 0, 2, 4, n), draw)
			newModel(t, r, n, edges, randomMode(r, n), draw, repair, seed%3 == 0).run(t, fmt.Sprint(name, " seed ", seed), 60, true)
		}
	}
}

// Long paths need the link-cut tree, and long repairs a fresh solve.
func TestEditsOnDeepTrees(t *testing.T) {
	t.Parallel()
	freshSolves := 0
	for seed := range *seeds / 4 {
		r := seeded(seed)
		n, draw := pick(r, 200, 700), pick(r, fewValues, manyValues)
		edges := randomEdges(r, n, n/2, draw)
		for v := 1; v < n; v++ {
			edges = append(edges, intEdges{{v - 1, v, draw(r) - 1}, {v, v - 1, draw(r)}}...)
		}
		m := newModel(t, r, n, edges, arbor.Mode{Roots: r.Perm(n)[:seed%2]}, draw, arbor.LocalRepair, false)
		m.run(t, fmt.Sprint("seed ", seed), 150, false)
		if err := m.d.CheckInvariant(); err != nil {
			t.Fatal(err)
		}
		freshSolves += m.d.FreshSolves()
	}
	if steps := 150 * (*seeds / 4); freshSolves == 0 || freshSolves > steps/4 {
		t.Errorf("%d of %d steps were fresh solves", freshSolves, steps)
	}
}

func TestEditsOnRealGraphs(t *testing.T) {
	for file := range realdata.Answers(t).Graphs {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			g, err := graphio.ReadFile(realdata.Path(t, "graphs", file), graphio.Options{})
			if err != nil {
				t.Fatal(err)
			}
			read, _ := graphio.Edges[float64](g)
			var edges floatEdges
			for _, e := range read {
				edges = append(edges, arbor.Edge[int, float64]{int(e.Source), int(e.Target), e.Weight})
			}
			draw := func(r *rand.Rand) float64 { return pick(r, edges...).Weight }
			for name, repair := range repairs {
				newModel(t, seeded(1), g.Len(), edges, arbor.Mode{}, draw, repair, false).run(t, name, 25, false)
			}
		})
	}
}

var longEdits = flag.Int("edits", 5000, "how many steps TestNoDrift takes")

func TestNoDrift(t *testing.T) {
	t.Run("integers", func(t *testing.T) { noDrift(t, manyValues) })
	t.Run("floats", func(t *testing.T) {
		noDrift(t, func(r *rand.Rand) float64 { return r.NormFloat64() * math.Pow(10, r.Float64()*6) })
	})
}

func noDrift[W weight](t *testing.T, draw func(*rand.Rand) W) {
	t.Parallel()
	const n = 300
	for name, repair := range repairs {
		r := seeded(1)
		m := newModel(t, r, n, randomEdges(r, n, 3*n, draw), arbor.Mode{Roots: []int{0}}, draw, repair, false)
		for step := range *longEdits / 50 {
			for range 49 {
				if err := m.step(); err != nil {
					t.Fatal(err)
				}
			}
			m.run(t, fmt.Sprint(name, " after ", 50*step), 1, step%20 == 0)
			m.gone = nil
		}
	}
}

func TestRefusedEditsChangeNothing(t *testing.T) {
	edges := floatEdges{{0, 1, math.MaxFloat64}, {1, 2, 1}}
	d, _ := arbor.NewDynamic(3, edges, arbor.Root(0))
	other, _ := arbor.NewDynamic(3, edges)
	id := d.Between(1, 2)[0].ID
	var ended *arbor.Batch[float64]
	errorOf := func(_ any, err error) error { return err }
	add := func(source, target int, weight float64) error {
		_, _, err := d.AddEdge(source, target, weight)
		return err
	}
	nested := errorOf(d.Edit(func(b *arbor.Batch[float64]) error {
		ended = b
		return errors.Join(b.RemoveEdge(id), add(0, 2, 1))
	}))
	func() {
		defer func() { _ = recover() }()
		_, _ = d.Edit(func(b *arbor.Batch[float64]) error { panic(b.RemoveVertex(1)) })
	}()
	for name, test := range map[string]struct{ got, want error }{
		"NaN":            {add(0, 2, math.NaN()), arbor.ErrInvalid},
		"-Inf":           {errorOf(d.SetWeight(id, math.Inf(-1))), arbor.ErrInvalid},
		"no vertex":      {add(0, 3, 1), arbor.ErrInvalid},
		"given root":     {errorOf(d.RemoveVertex(0)), arbor.ErrInvalid},
		"zero handle":    {errorOf(d.RemoveEdge(arbor.EdgeID{})), arbor.ErrStaleEdge},
		"foreign handle": {errorOf(d.SetWeight(other.Between(1, 2)[0].ID, 5)), arbor.ErrStaleEdge},
		"overflow":       {errorOf(d.SetWeight(id, math.MaxFloat64)), arbor.ErrOverflow},
		"nested":         {nested, arbor.ErrInvalid},
		"ended batch":    {ended.RemoveEdge(id), arbor.ErrInvalid},
		"Drop":           {errorOf(arbor.NewDynamic(3, edges, arbor.Root(0), arbor.OnUnreachable(arbor.Drop))), arbor.ErrInvalid},
	} {
		if !errors.Is(test.got, test.want) {
			t.Errorf("%s: got %v", name, test.got)
		}
	}
	if forest, listed := d.Snapshot(); !slices.Equal(listed, edges) || !slices.Equal(parents(forest), []int{-1, 0, 1}) {
		t.Errorf("the graph became %v", listed)
	}
}

func TestMemoryFollowsTheLiveGraph(t *testing.T) {
	const n = 200
	r := seeded(1)
	d, _ := arbor.NewDynamic(n, randomEdges(r, n, 5*n, manyValues))
	heapAfter := func(rounds int) uint64 {
		for range rounds {
			// Each vertex in turn is a hub for a while, and a guest comes and goes.
			hub := r.IntN(n)
			guest, _ := d.AddVertex()
			_, err := d.Edit(func(b *arbor.Batch[int64]) (err error) {
				for range 500 {
					_, err = b.AddEdge(guest, hub, manyValues(r))
				}
				return err
			})
			if _, removal := d.RemoveVertex(guest); err != nil || removal != nil {
				t.Fatal(err, removal)
			}
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	if early, late := heapAfter(10), heapAfter(1000); late > early+200_000 || d.Len() > n+1 {
		t.Errorf("the heap grew from %d to %d bytes, with %d vertex numbers", early, late, d.Len())
	}
}
