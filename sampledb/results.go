package sampledb

import (
	"slices"

	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/bulk"
	"github.com/arbor/arbor/internal/outbreak"
	"github.com/arbor/arbor/internal/spanning"
)

func encodeSearch(k *knowledge) []byte {
	w := writer(bulk.Reserve[byte](200 * k.types.Len()))
	w.uint(len(k.used))
	for _, locus := range k.used {
		w.uint(int(locus))
	}
	w.uint(k.types.Len())
	for _, v := range k.types.Of {
		w.uint(int(v))
	}
	for v, h := range k.minimumTree.Neighbourhoods {
		w.int(k.arborescence.Centrality[v])
		w.uint(int(h.Beyond))
		w.uint(len(h.Shells))
		for _, shell := range h.Shells {
			w.uint(int(shell.Distance))
			w.uint(int(shell.Count))
		}
	}
	for _, c := range []*spanning.Candidates{&k.arborescence.Candidates, &k.minimumTree.Candidates} {
		for v, edges := range c.Into {
			w.uint(int(c.Proof.Order[v]))
			w.int(c.Proof.Potentials[v])
			w.int(c.Proof.Shared[v])
			w.int(c.Margins[v])
			w.uint(len(edges))
			for _, e := range edges {
				w.uint(int(e.Source))
				w.uint(int(e.Distance))
			}
		}
	}
	return w
}

// pool hands out short slices, each with a little room to grow, from a few large ones.
type pool[T any] struct{ rest []T }

func (p *pool[T]) take(n int) []T {
	const spare, chunk = 2, 1 << 16
	if len(p.rest) < n+spare {
		p.rest = bulk.Make[T](max(chunk, n+spare))
	}
	s := p.rest[: n : n+spare]
	p.rest = p.rest[n+spare:]
	return s
}

// decodeSearch fills k's loci and what its searches keep, and returns the type of each stored sample.
func (c *collection) decodeSearch(k *knowledge) (typeOf []int32, err error) {
	if len(c.samples) == 0 {
		return nil, nil
	}
	r := reader{data: c.search}
	k.used = make([]int32, r.count())
	for i := range k.used {
		k.used[i] = r.small()
	}
	n, distances := r.count(), len(k.used)+1
	if n == 0 {
		return nil, errMalformed
	}
	for range c.samples {
		typeOf = append(typeOf, int32(r.below(n)))
	}
	var shells pool[spanning.Shell]
	k.arborescence.Centrality, k.minimumTree.Neighbourhoods = make([]int64, n), make([]spanning.Neighbourhood, n)
	for v := range n {
		k.arborescence.Centrality[v] = r.int()
		h := spanning.Neighbourhood{Beyond: r.small()}
		h.Shells = shells.take(r.count())
		for i := range h.Shells {
			h.Shells[i] = spanning.Shell{Distance: r.small(), Count: r.small()}
		}
		k.minimumTree.Neighbourhoods[v] = h
	}
	var edges pool[spanning.Edge]
	for _, c := range []*spanning.Candidates{&k.arborescence.Candidates, &k.minimumTree.Candidates} {
		proof := spanning.Proof{Order: make([]int32, n), Potentials: make([]int64, n), Shared: make([]int64, n)}
		*c = spanning.Candidates{Into: make([][]spanning.Edge, n), Margins: make([]int64, n), Proof: proof}
		for v := range n {
			proof.Order[v], proof.Potentials[v], proof.Shared[v], c.Margins[v] = int32(r.below(n)), r.int(), r.int(), r.int()
			c.Into[v] = edges.take(r.count())
			for i := range c.Into[v] {
				c.Into[v][i] = spanning.Edge{Source: int32(r.below(n)), Distance: int32(r.below(distances))}
			}
		}
	}
	return typeOf, r.end()
}

func encodeTree(t *outbreak.TreeData) []byte {
	var w writer
	w.uint(t.Loci)
	w.int(t.Optimum)
	for _, b := range t.Branches {
		w.uint(int(b.Parent) + 1)
		w.uint(int(b.Differ))
		w.uint(int(b.Compared))
		w.uint(map[bool]int{true: 1}[b.Identical])
	}
	w.uint(len(t.Parted))
	for _, pair := range t.Parted {
		w.uint(pair[0])
		w.uint(pair[1])
	}
	return w
}

func (c *collection) decodeTree() (*outbreak.Tree, error) {
	r, n, tree := reader{data: c.tree}, len(c.samples), &outbreak.Tree{}
	t := tree.Data()
	t.Loci, t.Optimum = int(r.small()), r.int()
	for i, s := range c.samples {
		b := outbreak.Branch{Parent: int32(r.below(n+1)) - 1, Differ: r.small(), Compared: r.small(), Identical: r.below(2) == 1}
		if t.Names, t.Branches = append(t.Names, s.name), append(t.Branches, b); b.Parent < 0 {
			t.Root = i
		}
	}
	slices.SortFunc(t.Names, alleles.CompareNames)
	for range r.count() {
		t.Parted = append(t.Parted, [2]int{r.below(n), r.below(n)})
	}
	if err := r.end(); err != nil {
		return nil, err
	}
	return tree, nil
}
