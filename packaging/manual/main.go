// Command manual writes arbor's man pages into the folder that it is given.
package main

import (
	"log"
	"os"

	"github.com/spf13/cobra/doc"

	"github.com/arbor/arbor/internal/cli"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: manual FOLDER VERSION")
	}
	root := cli.Describe()
	root.DisableAutoGenTag = true
	if err := doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "arbor " + os.Args[2], Manual: "arbor manual"}, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}
