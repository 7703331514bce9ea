package graphio_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/graphio"
)

func Example() {
	file := strings.NewReader("From;To;Cost\nplant;mill;2,5\nplant;school;9\nmill;school;4\n")
	g, err := graphio.Read(file, graphio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	plant, _ := g.Vertex("plant")
	tree, err := graphio.Solve[float64](g, arbor.Root(plant))
	if err != nil {
		log.Fatal(err)
	}
	for e := range tree.Edges() {
		fmt.Println(g.Name(e.Source), g.Name(e.Target), e.Weight)
	}
	// Output:
	// plant mill 2.5
	// mill school 4
}

func ExampleParseError() {
	_, err := graphio.Read(strings.NewReader("a b 1\nb c two\n"), graphio.Options{Name: "edges.txt"})
	fmt.Println(err)
	// Output: edges.txt: line 2: the weight "two" is not a number
}
