package arbor_test

import (
	"cmp"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/arbor/arbor"
)

func ExampleBest() {
	edges := []arbor.Edge[int, int]{{0, 1, 1}, {0, 1, 2}, {1, 2, 1}, {0, 2, 5}}
	for tree, err := range arbor.Best(3, edges, arbor.Root(0)) {
		if err != nil {
			log.Fatal(err)
		}
		if tree.Weight() > 6 {
			break
		}
		fmt.Println(tree.Weight(), slices.Collect(tree.Edges()))
	}
	// Output:
	// 2 [{0 1 1} {1 2 1}]
	// 3 [{0 1 2} {1 2 1}]
	// 6 [{0 1 1} {0 2 5}]
}

// A parser scores each word as the head of each other. One solver serves all its sentences.
func ExampleMatrixSolver() {
	words := []string{"ROOT", "dogs", "chase", "cats"}
	scores := arbor.Matrix[float32]{N: len(words), Cells: []float32{
		0, 7, 9, 1,
		0, 0, 2, 1,
		0, 6, 0, 8,
		0, 1, 3, 0,
	}}
	solver, err := arbor.NewMatrixSolver[float32](arbor.Root(0), arbor.Maximize(), arbor.SingleChild())
	if err != nil {
		log.Fatal(err)
	}
	heads, err := solver.AppendParents(nil, scores)
	if err != nil {
		log.Fatal(err)
	}
	for word, head := range heads[1:] {
		fmt.Println(words[head], "→", words[word+1])
	}
	// Output:
	// chase → dogs
	// ROOT → chase
	// chase → cats
}

// The cheapest tree, and among those the quickest.
func ExampleSolveGroup() {
	type cost struct{ euros, minutes int }
	costs := arbor.Group[cost]{
		Add:     func(a, b cost) cost { return cost{a.euros + b.euros, a.minutes + b.minutes} },
		Sub:     func(a, b cost) cost { return cost{a.euros - b.euros, a.minutes - b.minutes} },
		Compare: func(a, b cost) int { return cmp.Or(cmp.Compare(a.euros, b.euros), cmp.Compare(a.minutes, b.minutes)) },
	}
	tree, err := arbor.SolveGroup(3, []arbor.Edge[int, cost]{{0, 1, cost{2, 9}}, {0, 2, cost{3, 8}}, {1, 2, cost{3, 4}}}, costs)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Weight())
	// Output: {5 13}
}

func ExampleSolveOrder() {
	grades := []arbor.Edge[int, string]{{0, 1, "A"}, {1, 2, "D"}, {0, 2, "C"}, {2, 1, "B"}}
	tree, err := arbor.SolveOrder(3, grades, cmp.Compare[string], arbor.Root(0))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("worst:", tree.Weight(), slices.Collect(tree.Edges()))
	// Output: worst: C [{0 1 A} {0 2 C}]
}

func ExampleNumbered() {
	names, edges := arbor.Numbered([]arbor.Edge[string, int]{{"plant", "mill", 5}, {"plant", "school", 9}, {"mill", "school", 2}})
	plant, _ := names.Vertex("plant")
	tree, err := arbor.Solve(names.Len(), edges, arbor.Root(plant))
	if err != nil {
		log.Fatal(err)
	}
	for e := range tree.Edges() {
		fmt.Println(names.Name(e.Source), "→", names.Name(e.Target))
	}
	// Output:
	// plant → mill
	// mill → school
}

// Exact fractions, in a network that changes.
func ExampleNewDynamicGroup() {
	fractions := arbor.Group[*big.Rat]{
		Zero:    new(big.Rat),
		Add:     func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) },
		Sub:     func(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) },
		Compare: (*big.Rat).Cmp,
	}
	network, err := arbor.NewDynamicGroup(3, []arbor.Edge[int, *big.Rat]{{0, 1, big.NewRat(1, 3)}, {0, 2, big.NewRat(1, 2)}}, fractions)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(network.Weight())
	if _, _, err := network.AddEdge(1, 2, big.NewRat(1, 7)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(network.Weight())
	// Output:
	// 5/6
	// 10/21
}

func ExampleBottleneck() {
	edges := []arbor.Edge[int, int]{{0, 1, 11}, {1, 2, 1}, {0, 2, 9}, {2, 1, 10}}
	tree, err := arbor.Solve(3, edges, arbor.Root(0), arbor.Bottleneck())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.Collect(tree.Edges()))
	// Output: [{2 1 10} {0 2 9}]
}

// All parses of a sentence of two words, the likeliest first.
func ExampleBestMatrix() {
	scores := arbor.Matrix[float32]{N: 3, Cells: []float32{0, 9, 9, 0, 0, 1, 0, 2, 0}}
	for parse, err := range arbor.BestMatrix[float64](scores, arbor.Root(0), arbor.Maximize(), arbor.SingleChild()) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(parse.Weight(), parse.Parent(1), parse.Parent(2))
	}
	// Output:
	// 11 2 0
	// 10 0 1
}

func ExampleBestGroup() {
	wholes := arbor.Group[*big.Int]{
		Zero:    new(big.Int),
		Add:     func(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) },
		Sub:     func(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) },
		Compare: (*big.Int).Cmp,
	}
	edges := []arbor.Edge[int, *big.Int]{{0, 1, new(big.Int).Lsh(big.NewInt(1), 70)}, {1, 0, big.NewInt(3)}}
	for tree, err := range arbor.BestGroup(2, edges, wholes) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(tree.Roots(), tree.Weight())
	}
	// Output:
	// [1] 3
	// [0] 1180591620717411303424
}
