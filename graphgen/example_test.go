package graphgen_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphgen"
)

func ExampleErdosRenyi() {
	edges, err := graphgen.ErdosRenyi(1000, 0.02, 1)
	if err != nil {
		log.Fatal(err)
	}
	tree, err := arbor.Solve(1000, slices.Collect(edges))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(tree.Roots()), "root")
	// Output: 1 root
}
