package experiment

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/internal/unionfind"
)

const editsPerRound = 10

// editKind names the figures of a round: the mean seconds for a deletion and for an insertion.
type editKind struct {
	deletion, insertion string
	ofTree              bool
}

var editKinds = []editKind{{"random deletion", "random insertion", false}, {"tree deletion", "tree insertion", true}}

// answer is a forest that a Dynamic had.
type answer struct {
	weight  int
	parents []int32
}

// round deletes edges and then inserts them again, the last first.
type round struct {
	edges []arbor.Edge[int, int]
	// without holds, for each k, the answers on the graph that lacks the first k edges.
	without [editsPerRound + 1][]answer
}

func (o order) edit(m matrix, figures Figures) (check func() error, err error) {
	d, err := arbor.NewDynamicMatrix[int](m, arbor.WithRepair(map[string]arbor.Repair{atree: arbor.ATree, local: arbor.LocalRepair}[o.Method]))
	if err != nil {
		return nil, err
	}
	rounds := make([]round, len(editKinds))
	for i, kind := range editKinds {
		r := rand.New(rand.NewPCG(uint64(o.Instance), uint64(o.Run*len(editKinds)+i)))
		if figures[kind.deletion], figures[kind.insertion], err = rounds[i].play(d, r, kind.ofTree); err != nil {
			return nil, err
		}
	}
	return func() error {
		optimum, err := provenWeight(m)
		for i := 0; i < len(rounds) && err == nil; i++ {
			err = rounds[i].check(m, optimum)
		}
		return err
	}, nil
}

func (ro *round) play(d *arbor.Dynamic[int], r *rand.Rand, ofTree bool) (deletion, insertion float64, err error) {
	note := func(k int) {
		a := answer{d.Weight(), make([]int32, d.Len())}
		for v := range a.parents {
			a.parents[v] = int32(d.Parent(v))
		}
		ro.without[k] = append(ro.without[k], a)
	}
	for len(ro.edges) < editsPerRound {
		source, target := r.IntN(d.Len()), r.IntN(d.Len())
		if ofTree {
			source = d.Parent(target)
		}
		for _, e := range d.Between(source, target) {
			start := time.Now()
			_, err := d.RemoveEdge(e.ID)
			if deletion += time.Since(start).Seconds(); err != nil {
				return 0, 0, err
			}
			ro.edges = append(ro.edges, e.Edge)
			note(len(ro.edges))
		}
	}
	for k, e := range slices.Backward(ro.edges) {
		start := time.Now()
		_, _, err := d.AddEdge(e.Source, e.Target, e.Weight)
		if insertion += time.Since(start).Seconds(); err != nil {
			return 0, 0, err
		}
		note(k)
	}
	return deletion / editsPerRound, insertion / editsPerRound, nil
}

// check holds every answer to a proven optimum. No deletion lowers that, so a tree of the same weight needs no new proof.
func (ro *round) check(m matrix, optimum int) (err error) {
	m.Cells = slices.Clone(m.Cells)
	for k, answers := range ro.without {
		if k > 0 {
			m.Cells[ro.edges[k-1].Source*m.N+ro.edges[k-1].Target] = absent
		}
		if answers[0].weight != optimum {
			if optimum, err = provenWeight(m); err != nil {
				return err
			}
		}
		for _, a := range answers {
			if weight, spans := weighTree(m, a.parents); !spans || weight != optimum || a.weight != optimum {
				return fmt.Errorf("without %d edges the answer weighs %d, and is no tree of weight %d", k, a.weight, optimum)
			}
		}
	}
	return nil
}

func weighTree(m matrix, parents []int32) (weight int, spans bool) {
	parts, joined := unionfind.New(m.N), 0
	for v, parent := range parents {
		if parent >= 0 && m.Cells[int(parent)*m.N+v] != absent && parts.Union(parent, int32(v)) {
			weight, joined = weight+int(m.Cells[int(parent)*m.N+v]), joined+1
		}
	}
	return weight, joined == m.N-1
}

func provenWeight(m matrix) (int, error) {
	forest, err := arbor.SolveMatrix[int](m)
	if err != nil {
		return 0, err
	}
	if len(forest.Roots()) != 1 {
		return 0, errors.New("the graph has no spanning tree")
	}
	return forest.Weight(), arbor.VerifyMatrix(m, forest.Certificate())
}
