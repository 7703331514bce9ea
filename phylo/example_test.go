package phylo_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/phylo"
	"github.com/arbor/arbor/profile"
)

const isolates = `FILE,abcZ,adk,gyrB,recA
ann,1,1,1,1
bob,1,1,1,INF-2
cat,1,1,LNF,2
dan,5,4,3,1
`

func ExampleBuild() {
	table, err := profile.Read(strings.NewReader(isolates), profile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	tree, err := phylo.Build(table, phylo.GoeBURST, distance.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for sample := range tree.Len() {
		if branch := tree.Branch(sample); sample != tree.Root() {
			fmt.Println(tree.Name(branch.Parent), "→", tree.Name(sample), branch.Differ, "of", branch.Compared)
		}
	}
	// Output:
	// cat → bob 0 of 3
	// ann → cat 1 of 3
	// ann → dan 3 of 4
}

func ExampleClusters() {
	table, err := profile.Read(strings.NewReader(isolates), profile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(phylo.Clusters(table, []int{0, 1}, distance.Options{}))
	// Output: [[2 1 1 3] [1 1 1 2]] <nil>
}
