package arbor_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/arbor/arbor"
)

func Example() {
	edges := []arbor.Edge[int, int]{{3, 0, 1}, {0, 1, 6}, {2, 1, 10}, {3, 2, 8}, {1, 2, 10}, {1, 3, 12}}
	tree, err := arbor.Solve(4, edges, arbor.Root(3))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("weight", tree.Weight())
	for e := range tree.Edges() {
		fmt.Println(e.Source, "→", e.Target)
	}
	// Output:
	// weight 15
	// 3 → 0
	// 0 → 1
	// 3 → 2
}

// Without a root, Solve chooses the best, and uses several only where no single tree exists.
func ExampleSolve() {
	edges := []arbor.Edge[int, float64]{{0, 1, 2.5}, {1, 0, 0.5}, {2, 3, 1}}
	forest, err := arbor.Solve(4, edges)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(forest.Roots(), forest.Weight(), forest.Parent(0))
	// Output: [1 2] 1.5 1
}

func ExampleSolveMatrix() {
	const no = 255
	distances := arbor.Matrix[uint8]{N: 3, Absent: new(uint8(no)), Cells: []uint8{
		0, 200, no,
		no, 0, 150,
		no, 90, 0,
	}}
	tree, err := arbor.SolveMatrix[int](distances)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Weight())
	// Output: 350
}

func ExampleBranching() {
	gains := []arbor.Edge[int, int]{{0, 1, 5}, {1, 2, -3}, {2, 3, 4}}
	forest, err := arbor.Solve(4, gains, arbor.Branching(), arbor.Maximize())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(forest.Roots(), forest.Weight())
	// Output: [0 2] 9
}

func ExampleReverse() {
	drains := []arbor.Edge[int, int]{{1, 0, 4}, {2, 0, 9}, {2, 1, 3}}
	tree, err := arbor.Solve(3, drains, arbor.Root(0), arbor.Reverse())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Edge(2))
	// Output: {2 1 3} true
}

func ExampleUnreachableError() {
	edges := []arbor.Edge[int, int]{{0, 1, 1}, {2, 1, 1}}
	_, err := arbor.Solve(3, edges, arbor.Root(0))
	if unreachable, ok := errors.AsType[*arbor.UnreachableError](err); ok {
		fmt.Println("cannot reach", unreachable.Vertices)
	}
	tree, _ := arbor.Solve(3, edges, arbor.Root(0), arbor.OnUnreachable(arbor.Drop))
	fmt.Println(tree.Contains(1), tree.Contains(2))
	// Output:
	// cannot reach [2]
	// true false
}

func ExampleVerify() {
	edges := []arbor.Edge[int, int]{{0, 1, 5}, {0, 2, 9}, {1, 2, 6}}
	tree, err := arbor.Solve(3, edges, arbor.Root(0))
	if err != nil {
		log.Fatal(err)
	}
	certificate := tree.Certificate()
	fmt.Println(arbor.Verify(3, edges, certificate))

	edges[1].Weight = 4
	fmt.Println(arbor.Verify(3, edges, certificate))
	// Output:
	// <nil>
	// arbor: proof fails: edge 0 → 2 of weight 4 is better than the proof allows
}

// A network loses a link and gains a site, and each time learns which links to switch.
func ExampleDynamic() {
	links := []arbor.Edge[int, int]{{0, 1, 4}, {0, 2, 9}, {1, 2, 3}}
	network, err := arbor.NewDynamic(3, links, arbor.Root(0))
	if err != nil {
		log.Fatal(err)
	}
	change, err := network.RemoveEdge(network.Between(1, 2)[0].ID)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(network.Weight(), change.Removed[0].Edge, "gave way to", change.Added[0].Edge)

	change, err = network.Edit(func(b *arbor.Batch[int]) error {
		site, err := b.AddVertex()
		if err != nil {
			return err
		}
		_, errIn := b.AddEdge(1, site, 1)
		_, errOut := b.AddEdge(site, 2, 1)
		return errors.Join(errIn, errOut)
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(network.Weight(), len(change.Added), "came and", len(change.Removed), "went")

	forest, edges := network.Snapshot()
	fmt.Println(arbor.Verify(forest.Len(), edges, forest.Certificate()))
	// Output:
	// 13 {1 2 3} gave way to {0 2 9}
	// 6 2 came and 1 went
	// <nil>
}

func ExampleVerifyMatrix() {
	distances := arbor.Matrix[uint8]{N: 3, Cells: []uint8{0, 4, 9, 4, 0, 2, 9, 2, 0}}
	tree, err := arbor.SolveMatrix[int](distances)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Weight(), arbor.VerifyMatrix(distances, tree.Certificate()))
	// Output: 6 <nil>
}

// A link of a network fails, and the tree takes another.
func ExampleNewDynamicMatrix() {
	network, err := arbor.NewDynamicMatrix[int](arbor.Matrix[uint8]{N: 3, Cells: []uint8{0, 4, 9, 4, 0, 2, 9, 2, 0}}, arbor.Root(0))
	if err != nil {
		log.Fatal(err)
	}
	change, err := network.RemoveEdge(network.Between(1, 2)[0].ID)
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range change.Added {
		fmt.Println(e.Edge)
	}
	// Output:
	// {2 1 2}
	// {0 2 9}
}
