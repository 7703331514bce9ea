// Package report prints results as Markdown tables, a row as soon as it is known.
package report

import (
	"fmt"
	"strings"
)

// Header starts a table whose first column is text and whose others are figures.
func Header(names ...string) {
	Row(names...)
	fmt.Println("|---" + strings.Repeat("|--:", len(names)-1) + "|")
}

// Row prints one row.
func Row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// Figure rounds to three digits, or to a whole number where that has more.
func Figure(x float64) string {
	if x >= 99.95 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%#.3g", x)
}

// Times writes a ratio.
func Times(x float64) string { return Figure(x) + "×" }
