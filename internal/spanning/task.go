package spanning

import (
	"bufio"
	"context"
	"encoding/gob"
	"io"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/arbor/arbor/internal/exact"
	"github.com/arbor/arbor/internal/planes"
)

// This file has what goes to and from the tasks of a Farm. Both ends are the same binary, so it is no
// lasting format. It holds no maps, so that an interrupted run that is repeated gives the same orders.

// order describes a scan.
type order struct {
	Targets, Sources []int32
	Keep, Shares     int
	Limit            int64
	Census           census
	// Order is empty for a scan without duals.
	Order, Gaps      []int32
	Value, Potential []int64
	// One of these is nil.
	Arborescence *arborescenceState
	MinimumTree  *minimumTreeState
}

// summary is what a task has found for its targets.
type summary struct {
	Harvests []harvest
	Ways     []way
	// A census gives one of these for each target.
	Centrality     []int64
	Neighbourhoods []Neighbourhood
	// Unsure lists the types whose ties are open.
	Unsure []int32
}

// portable is a method's part in that.
type portable interface {
	// brief adds the method's state to an order.
	brief(o *order)
	// report adds to a summary what a scan of the targets has changed, and absorb makes the same changes.
	report(r *summary, kind census, targets []int32)
	absorb(r *summary, kind census, targets []int32)
}

func (s *scan) order(shares int) *order {
	o := &order{Targets: s.targets, Sources: s.sources, Keep: s.keep, Shares: shares, Limit: s.limit, Census: s.census}
	if d := s.duals; d != nil {
		o.Order, o.Gaps, o.Value, o.Potential = d.order, d.least[0], d.value, d.potential
	}
	s.method.brief(o)
	return o
}

// Serve scans one share of a pass, from what a Farm was given.
func Serve(ctx context.Context, threads int, stock, encodedOrder io.Reader, share int, out io.Writer) error {
	var o order
	if err := gob.NewDecoder(encodedOrder).Decode(&o); err != nil {
		return err
	}
	types, err := readTypes(stock)
	if err != nil {
		return err
	}
	s := scan{targets: shareOf(o.Targets, types.Set.Lanes(), share, o.Shares), sources: o.Sources, keep: o.Keep, limit: o.Limit, census: o.Census}
	if search := (Search{Types: types, Run: planes.NewRun(ctx, threads, nil)}); o.Arborescence != nil {
		s.Search = o.Arborescence.revive(search)
	} else {
		s.Search = o.MinimumTree.revive(search)
	}
	if o.Order != nil {
		s.duals = newDuals(o.Order, o.Gaps, o.Value, o.Potential)
	}
	var r summary
	ways, err := s.runHere(func(_ int32, h *harvest) {
		r.Harvests = append(r.Harvests, harvest{slices.Clone(h.Picks), slices.Clone(h.PerLevel), h.Margin})
	})
	if err != nil {
		return err
	}
	r.Ways = slices.Collect(maps.Values(ways))
	s.method.report(&r, s.census, s.targets)
	return gob.NewEncoder(out).Encode(&r)
}

type stockedTypes struct {
	Rows, Counts []int32
	Names        []string
}

func (t *Types) write(out io.Writer) error {
	if err := gob.NewEncoder(out).Encode(stockedTypes{t.Rows, t.Counts, t.Names}); err != nil {
		return err
	}
	return t.Set.Write(out)
}

func readTypes(in io.Reader) (*Types, error) {
	var stocked stockedTypes
	buffered := bufio.NewReader(in)
	if err := gob.NewDecoder(buffered).Decode(&stocked); err != nil {
		return nil, err
	}
	set, err := planes.Read(buffered)
	return &Types{Set: set, Rows: stocked.Rows, Counts: stocked.Counts, Names: stocked.Names}, err
}

type arborescenceState struct {
	Rank             []int32
	Potential, Value []exact.Int128
}

func (a *Arborescence) brief(o *order) {
	o.Arborescence = &arborescenceState{a.Rank, a.potential, a.value}
}

func (state *arborescenceState) revive(search Search) *Search {
	t := search.Types
	a := &Arborescence{Search: search, Centrality: make([]int64, t.Len()), Rank: state.Rank, potential: state.Potential, value: state.Value}
	a.method, a.tables, a.weights = a, newClosenessTables(t.Set.Loci), newWeights(t)
	return &a.Search
}

func (a *Arborescence) report(r *summary, kind census, targets []int32) {
	for i := 0; kind != noCensus && i < len(targets); i++ {
		r.Centrality = append(r.Centrality, a.Centrality[targets[i]])
	}
}

func (a *Arborescence) absorb(r *summary, _ census, targets []int32) {
	for i, sum := range r.Centrality {
		a.Centrality[targets[i]] += sum
	}
}

type minimumTreeState struct {
	// Neighbourhoods is what a near census adds to, or else what is known.
	Neighbourhoods []Neighbourhood
	Singles        []int32
	Links          []Link
	AnyTies        bool
}

// filedUnder returns the neighbourhoods that a scan uses.
func (m *MinimumTree) filedUnder(kind census) []Neighbourhood {
	if kind == nearCensus || m.known == nil {
		return m.Neighbourhoods
	}
	return m.known
}

func (m *MinimumTree) brief(o *order) {
	o.MinimumTree = &minimumTreeState{m.filedUnder(o.Census), m.singles, m.Links, m.AnyTies}
}

func (state *minimumTreeState) revive(search Search) *Search {
	m := &MinimumTree{Search: search, Neighbourhoods: state.Neighbourhoods, AnyTies: state.AnyTies, Links: state.Links}
	m.method, m.known, m.singles, m.unsure = m, state.Neighbourhoods, state.Singles, make([]atomic.Bool, search.Types.Len())
	return &m.Search
}

func (m *MinimumTree) report(r *summary, kind census, targets []int32) {
	for i := 0; kind != noCensus && i < len(targets); i++ {
		r.Neighbourhoods = append(r.Neighbourhoods, m.filedUnder(kind)[targets[i]])
	}
	r.Unsure = m.takeUnsure()
}

func (m *MinimumTree) absorb(r *summary, kind census, targets []int32) {
	for i, h := range r.Neighbourhoods {
		m.filedUnder(kind)[targets[i]] = h
	}
	for _, v := range r.Unsure {
		m.unsure[v].Store(true)
	}
}
