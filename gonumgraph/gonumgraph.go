// Package gonumgraph joins arbor to the graphs of gonum.org/v1/gonum.
package gonumgraph

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/arbor/arbor"
)

// Edges returns a graph's edges, and its node IDs as the names of the vertices. Both are in the
// order of the IDs, so equal graphs give equal forests. An undirected edge goes both ways, and each
// line of a multigraph is an edge of its own.
func Edges(g graph.Weighted) (*arbor.Names[int64], []arbor.Edge[int, float64]) {
	names := &arbor.Names[int64]{}
	for _, id := range sortedIDs(g.Nodes()) {
		names.Add(id)
	}
	var edges []arbor.Edge[int, float64]
	for source := range names.Len() {
		for _, id := range sortedIDs(g.From(names.Name(source))) {
			for _, weight := range weights(g, names.Name(source), id) {
				edges = append(edges, arbor.Edge[int, float64]{Source: source, Target: names.Add(id), Weight: weight})
			}
		}
	}
	return names, edges
}

func sortedIDs(nodes graph.Nodes) (ids []int64) {
	for nodes.Next() {
		ids = append(ids, nodes.Node().ID())
	}
	slices.Sort(ids)
	return ids
}

func weights(g graph.Weighted, from, to int64) (weights []float64) {
	multi, ok := g.(graph.WeightedMultigraph)
	if !ok {
		return []float64{g.WeightedEdge(from, to).Weight()}
	}
	lines := graph.WeightedLinesOf(multi.WeightedLines(from, to))
	slices.SortFunc(lines, func(a, b graph.WeightedLine) int { return cmp.Compare(a.ID(), b.ID()) })
	for _, line := range lines {
		weights = append(weights, line.Weight())
	}
	return weights
}

// Copy adds a forest's vertices and edges to dst, under their IDs. Nodes that dst has are kept.
func Copy(dst interface {
	graph.Graph
	graph.WeightedBuilder
	graph.NodeWithIDer
}, forest *arbor.Forest[float64], names *arbor.Names[int64]) {
	for v := range forest.Len() {
		if node, isNew := dst.NodeWithID(names.Name(v)); isNew && forest.Contains(v) {
			dst.AddNode(node)
		}
	}
	for e := range forest.Edges() {
		dst.SetWeightedEdge(dst.NewWeightedEdge(dst.Node(names.Name(e.Source)), dst.Node(names.Name(e.Target)), e.Weight))
	}
}
