package spanning

import (
	"sync"

	"github.com/arbor/arbor/internal/planes"
)

const centralityUnit = 1 << 36

// closeness is one term of a centrality: that of a target with so many called
// loci, of which same have the source's allele.
func closeness(same, called int32, loci int) int64 {
	return int64(10 * centralityUnit * float64(called) / float64(10*int64(loci)*int64(called-same)+int64(called)))
}

// closenessTables saves a division for every pair. It has a table for each number
// of called loci up to mostTabled, which is made when it is first needed.
type closenessTables []func() []int64

const mostTabled = 8192

func newClosenessTables(loci int) closenessTables {
	tables := make(closenessTables, min(loci, mostTabled)+1)
	for called := range int32(len(tables)) {
		tables[called] = sync.OnceValue(func() []int64 {
			table := make([]int64, called+1)
			for same := range table {
				table[same] = closeness(int32(same), called, loci)
			}
			return table
		})
	}
	return tables
}

type closenessSums struct {
	*Arborescence
	sums [planes.MaxLanes]int64
}

func (a *Arborescence) observer(census, []int32) observer { return &closenessSums{Arborescence: a} }

func (c *closenessSums) observe(row int32, differ, both []int32) {
	set, sums := c.Types.Set, c.sums[:len(differ)]
	called, both := set.Called[row], both[:len(differ)]
	if int(called) >= len(c.tables) {
		for i := range sums {
			sums[i] += closeness(both[i]-differ[i], called, set.Loci)
		}
		return
	}
	table := c.tables[called]()
	for i := range sums {
		sums[i] += table[both[i]-differ[i]]
	}
}

func (c *closenessSums) close(targets []int32, heardThemselves bool) {
	set := c.Types.Set
	for i, v := range targets {
		if c.Centrality[v] += c.sums[i]; heardThemselves {
			called := set.Called[c.Types.Rows[v]]
			c.Centrality[v] -= closeness(called, called, set.Loci)
		}
	}
}
