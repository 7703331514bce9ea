// Command arbor finds optimal arborescences and proves them optimal. Run
// "arbor help" for its manual.
package main

import (
	"os"

	"github.com/arbor/arbor/internal/cli"
)

func main() { os.Exit(cli.Main()) }
