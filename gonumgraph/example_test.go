package gonumgraph_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/gonumgraph"
)

func Example() {
	g := simple.NewWeightedDirectedGraph(0, 0)
	for _, e := range [][3]int{{10, 20, 5}, {10, 30, 9}, {20, 30, 2}} {
		g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(e[0]), simple.Node(e[1]), float64(e[2])))
	}
	names, edges := gonumgraph.Edges(g)
	root, _ := names.Vertex(10)
	forest, err := arbor.Solve(names.Len(), edges, arbor.Root(root))
	if err != nil {
		log.Fatal(err)
	}
	tree := simple.NewWeightedDirectedGraph(0, 0)
	gonumgraph.Copy(tree, forest, names)
	fmt.Println(forest.Weight(), tree.HasEdgeFromTo(20, 30), tree.HasEdgeFromTo(10, 30))
	// Output: 7 true false
}

func ExampleEdges() {
	g := multi.NewWeightedUndirectedGraph()
	g.SetWeightedLine(g.NewWeightedLine(multi.Node(7), multi.Node(4), 3))
	g.SetWeightedLine(g.NewWeightedLine(multi.Node(7), multi.Node(4), 1))
	g.AddNode(multi.Node(9))
	names, edges := gonumgraph.Edges(g)
	fmt.Println(names.Len(), edges)
	// Output: 3 [{0 1 3} {0 1 1} {1 0 3} {1 0 1}]
}
