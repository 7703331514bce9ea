package phylo_test

import (
	"cmp"
	"slices"
	"testing"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/recraft"
	"github.com/arbor/arbor/internal/simulate"
)

// plain is the methods as docs/typing.md words them, on a full matrix of strings.
type plain struct {
	names   []string
	rows    [][]string
	samples []int
	// standsFor holds the name of each sample's representative.
	standsFor map[string]string
	loci      int
	missing   distance.Missing
}

func newPlain(p *simulate.Population, missing distance.Missing) *plain {
	m := &plain{standsFor: map[string]string{}, missing: missing}
	order := indices(len(p.Names))
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(len(p.Names[a]), len(p.Names[b])), cmp.Compare(p.Names[a], p.Names[b]))
	})
	for _, sample := range order {
		var row []string
		for locus, allele := range p.Rows[sample] {
			if missing == distance.AsAllele && allele == "0" {
				allele = "none"
			}
			if missing != distance.DropLoci || !slices.ContainsFunc(p.Rows, func(other []string) bool { return other[locus] == "0" }) {
				row = append(row, allele)
			}
		}
		v := slices.IndexFunc(m.rows, func(other []string) bool { return slices.Equal(other, row) })
		if v < 0 {
			v, m.rows, m.names, m.samples = len(m.rows), append(m.rows, row), append(m.names, p.Names[sample]), append(m.samples, 0)
		}
		m.standsFor[p.Names[sample]], m.loci = m.names[v], len(row)
		m.samples[v]++
	}
	return m
}

func indices(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

func rounded(numerator, denominator int) int { return (2*numerator + denominator) / (2 * denominator) }

func (m *plain) distance(u, v int) int {
	differ, both := 0, 0
	for locus, a := range m.rows[u] {
		if b := m.rows[v][locus]; a != "0" && b != "0" {
			if both++; a != b {
				differ++
			}
		}
	}
	switch {
	case both == 0:
		return m.loci
	case m.missing == distance.Scale:
		return rounded(differ*m.loci, both)
	}
	return differ
}

// directed returns the distance as a fraction.
func (m *plain) directed(u, v int) (numerator, called int) {
	for locus, b := range m.rows[v] {
		if b != "0" {
			if called++; m.rows[u][locus] != b {
				numerator += m.loci
			}
		}
	}
	return numerator, called
}

// parentsByName adds the samples that others stand for.
func (m *plain) parentsByName(parents []int) map[string]string {
	byName := map[string]string{}
	for name, first := range m.standsFor {
		if v := slices.Index(m.names, name); v < 0 {
			byName[name] = first
		} else if parents[v] >= 0 {
			byName[name] = m.names[parents[v]]
		}
	}
	return byName
}

func hangFrom(root int, neighbours [][]int32) []int {
	parents := make([]int, len(neighbours))
	var visit func(v, parent int)
	visit = func(v, parent int) {
		parents[v] = parent
		for _, w := range neighbours[v] {
			if int(w) != parent {
				visit(int(w), v)
			}
		}
	}
	visit(root, -1)
	return parents
}

func (m *plain) ranks() []int32 {
	n := len(m.rows)
	centrality := make([]int64, n)
	for u := range n {
		for v := range n {
			if numerator, called := m.directed(u, v); u != v {
				centrality[u] += int64(10 * (1 << 36) * float64(called) / float64(10*numerator+called))
			}
		}
	}
	order, ranks := indices(n), make([]int32, n)
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(centrality[b], centrality[a]), cmp.Compare(m.samples[b], m.samples[a]))
	})
	for rank, v := range order {
		ranks[v] = int32(rank)
	}
	return ranks
}

// nameHash is the top 32 bits of SplitMix64's finaliser over the mixed FNV-1a hashes of two names.
func nameHash(source, target string) int64 {
	mix := func(x uint64) uint64 {
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		return x ^ x>>31
	}
	fnv := func(name string) uint64 {
		h := uint64(14695981039346656037)
		for _, b := range []byte(name) {
			h = (h ^ uint64(b)) * 1099511628211
		}
		return mix(h)
	}
	return int64(mix(3*fnv(source)+fnv(target)) >> 32)
}

// triple is a weight of three parts, added and compared in order.
type triple [3]int64

func (a triple) minus(b triple) triple { return triple{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }
func (a triple) less(b triple) bool    { return slices.Compare(a[:], b[:]) < 0 }

// edmonds returns the parents in the least arborescence of a full matrix, from vertex 0.
func edmonds(w [][]triple) []int {
	n := len(w)
	parents := make([]int, n)
	for v := 1; v < n; v++ {
		for u := range n {
			if u != v && w[u][v].less(w[parents[v]][v]) {
				parents[v] = u
			}
		}
	}
	inCycle := make([]bool, n)
	for start := 1; start < n && !slices.Contains(inCycle, true); start++ {
		v := start
		for range n {
			v = parents[v]
		}
		for ; v != 0 && !inCycle[v]; v = parents[v] {
			inCycle[v] = true
		}
	}
	if !slices.Contains(inCycle, true) {
		return parents
	}
	outside := slices.DeleteFunc(indices(n), func(v int) bool { return inCycle[v] })
	last := len(outside)
	smaller, entry, exit := make([][]triple, last+1), make([]int, last), make([]int, last)
	smaller[last] = make([]triple, last+1)
	for i, u := range outside {
		smaller[i], entry[i] = make([]triple, last+1), -1
		for j, v := range outside {
			smaller[i][j] = w[u][v]
		}
		for v := range n {
			if !inCycle[v] {
				continue
			}
			if entry[i] < 0 || w[v][u].less(smaller[last][i]) {
				smaller[last][i], exit[i] = w[v][u], v
			}
			if reduced := w[u][v].minus(w[parents[v]][v]); entry[i] < 0 || reduced.less(smaller[i][last]) {
				smaller[i][last], entry[i] = reduced, v
			}
		}
	}
	inner := edmonds(smaller)
	for i, v := range outside {
		if inner[i] == last {
			parents[v] = exit[i]
		} else {
			parents[v] = outside[inner[i]]
		}
	}
	parents[entry[inner[last]]] = outside[inner[last]]
	return parents
}

func (m *plain) mstreeV2(t *testing.T, recrafted bool) (parents []int, optimum int64) {
	n, ranks := len(m.rows), m.ranks()
	w := [][]triple{slices.Repeat([]triple{{1 << 40}}, n+1)}
	for u := range n {
		w = append(w, []triple{{}})
		for v := range n {
			w[u+1] = append(w[u+1], triple{int64(rounded(m.directed(u, v))), int64(ranks[u]), nameHash(m.names[u], m.names[v])})
		}
	}
	var narrow []int32
	for v, parent := range edmonds(w)[1:] {
		if parents, narrow = append(parents, parent-1), append(narrow, int32(parent-1)); parent > 0 {
			optimum += w[parent][v+1][0]
		}
	}
	if !recrafted {
		return parents, optimum
	}
	unrounded := func(u, v int32) float64 {
		numerator, called := m.directed(int(u), int(v))
		return float64(numerator) / float64(called)
	}
	distances := func(u, v int32, _ float64) (there, back float64) { return unrounded(u, v), unrounded(v, u) }
	neighbours, _ := recraft.Tree(t.Context(), recraft.Profiles{Rank: ranks, Loci: m.loci, Distances: distances}, narrow)
	return hangFrom(slices.Index(parents, -1), neighbours), optimum
}

func (m *plain) goeBURST() (parents []int, optimum int64) {
	n := len(m.rows)
	counts := make([][]int, n)
	for u := range n {
		counts[u] = make([]int, m.loci+1)
		for v := range n {
			counts[u][m.distance(u, v)]++
		}
	}
	key := func(u, v int) []int {
		key := []int{m.distance(u, v)}
		for k := 1; k <= m.loci; k++ {
			key = append(key, -max(counts[u][k], counts[v][k]), -min(counts[u][k], counts[v][k]))
		}
		return append(key, -max(m.samples[u], m.samples[v]), -min(m.samples[u], m.samples[v]), u, v)
	}
	var edges [][]int
	for v := range n {
		for u := range v {
			edges = append(edges, key(u, v))
		}
	}
	slices.SortFunc(edges, slices.Compare)
	part, neighbours := indices(n), make([][]int32, n)
	for _, e := range edges {
		u, v := e[len(e)-2], e[len(e)-1]
		if joining := part[v]; joining != part[u] {
			neighbours[u], neighbours[v], optimum = append(neighbours[u], int32(v)), append(neighbours[v], int32(u)), optimum+int64(e[0])
			for w := range part {
				if part[w] == joining {
					part[w] = part[u]
				}
			}
		}
	}
	root := slices.MinFunc(indices(n), func(u, v int) int { return slices.Compare(key(u, u), key(v, v)) })
	return hangFrom(root, neighbours), optimum
}
