package sampledb_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/internal/simulate"
	"github.com/arbor/arbor/phylo"
	"github.com/arbor/arbor/profile"
	"github.com/arbor/arbor/sampledb"
)

var seeds = flag.Int("seeds", 24, "how many random sequences of edits to try")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func describe(tree *phylo.Tree) string {
	var text strings.Builder
	for v := range tree.Len() {
		fmt.Fprintln(&text, tree.Name(v), tree.Branch(v))
	}
	return fmt.Sprint(text.String(), tree.Optimum(), tree.NumLoci(), tree.Root())
}

// ledger is a plain record of what a database should hold.
type ledger struct {
	*rand.Rand
	path       string
	settings   sampledb.Settings
	population *simulate.Population
	names      []string
	rows       [][]string
	arrived    int
}

// step adds, replaces or removes a few samples or many.
func (l *ledger) step() (*sampledb.Report, error) {
	count := 1 + l.IntN([]int{2, 8, len(l.population.Rows) / 2}[l.IntN(3)])
	if len(l.names) > count && l.IntN(3) == 0 {
		var names []string
		for range count {
			i := l.IntN(len(l.names))
			names, l.names, l.rows = append(names, l.names[i]), slices.Delete(l.names, i, i+1), slices.Delete(l.rows, i, i+1)
		}
		return sampledb.Remove(l.path, names, sampledb.Options{})
	}
	columns := l.Perm(len(l.population.Loci))
	shuffled := func(cells []string) (row []string) {
		for _, column := range columns {
			row = append(row, cells[column])
		}
		return row
	}
	var names []string
	var rows [][]string
	for range count {
		row, i := l.population.Rows[l.IntN(len(l.population.Rows))], l.IntN(10*len(l.names)+1)
		if i >= len(l.names) || slices.Contains(names, l.names[i]) {
			l.arrived++
			i, l.names, l.rows = len(l.names), append(l.names, fmt.Sprint(l.IntN(99), "-", l.arrived)), append(l.rows, nil)
		}
		l.rows[i], names, rows = row, append(names, l.names[i]), append(rows, shuffled(row))
	}
	return sampledb.Add(l.path, must(profile.New(shuffled(l.population.Loci), names, rows)), sampledb.AddOptions{Settings: l.settings, Replace: true})
}

func (l *ledger) check(report *sampledb.Report) error {
	db, table, options := must(sampledb.Open(l.path, sampledb.Options{})), must(profile.New(l.population.Loci, l.names, l.rows)), distance.Options{Missing: l.settings.Missing}
	for _, method := range []phylo.Method{phylo.MSTreeV2, phylo.Arborescence, phylo.GoeBURST} {
		if describe(must(db.Tree(method))) != describe(must(phylo.Build(table, method, options))) {
			return fmt.Errorf("method %d gives another tree", method)
		}
	}
	if !slices.Equal(must(db.Clusters([]int{5}))[0], must(phylo.Clusters(table, []int{5}, options))[0]) {
		return errors.New("other clusters at a threshold that is not stored")
	}
	distances := must(distance.New(table, options))
	for _, arrival := range report.Arrivals {
		v := slices.Index(l.names, arrival.Name)
		for u, name := range l.names {
			if d := distances.Between(u, v); u != v && (d < arrival.Distance || name == arrival.Nearest && d != arrival.Distance) {
				return fmt.Errorf("%+v, but %s is at %d", arrival, name, d)
			}
		}
	}
	return sampledb.Check(l.path, sampledb.Options{})
}

func TestEditsGiveTheTreeOfAFreshRun(t *testing.T) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(uint64(seed), 1))
			model := simulate.Varied(r, []int{20, 150, 900}[seed%3])
			l := &ledger{Rand: r, path: filepath.Join(t.TempDir(), "db"), settings: sampledb.Settings{Missing: distance.Missing(seed / 3 % 4), Thresholds: []int{3, 1}}}
			if l.settings.Missing == distance.DropLoci {
				model.Loci, model.Missing = 70, 0.0005
			}
			l.population = model.Grow(r)
			for step := range 12 {
				report, err := l.step()
				if err == nil {
					err = l.check(report)
				}
				if err != nil {
					t.Fatalf("%+v, step %d: %v", model, step, err)
				}
			}
		})
	}
}

// onALine returns samples whose distance is the difference of their places.
func onALine(places ...any) *profile.Table {
	var loci, names []string
	var rows [][]string
	for locus := range 20 {
		loci = append(loci, fmt.Sprint("l", locus))
	}
	for pair := range slices.Chunk(places, 2) {
		place := pair[1].(int)
		names, rows = append(names, pair[0].(string)), append(rows, slices.Concat(slices.Repeat([]string{"2"}, place), slices.Repeat([]string{"1"}, 20-place)))
	}
	return must(profile.New(loci, names, rows))
}

func TestClusterNumbersLast(t *testing.T) {
	path := filepath.Join(t.TempDir(), "db")
	add := func(places ...any) *sampledb.Report {
		return must(sampledb.Add(path, onALine(places...), sampledb.AddOptions{Settings: sampledb.Settings{Thresholds: []int{1}}, Replace: true}))
	}
	remove := func(names ...string) *sampledb.Report { return must(sampledb.Remove(path, names, sampledb.Options{})) }
	var all []string
	for i, step := range []struct {
		do              func() *sampledb.Report
		numbers, events string
	}{
		{func() *sampledb.Report { return add("a", 0, "z", 15) }, "[1 2]", "[]"},
		{func() *sampledb.Report { return add("c", 2, "d", 3) }, "[1 2 3 3]", "[]"},
		{func() *sampledb.Report { return add("a", 0, "b", 1) }, "[1 2 1 1 1]", "[[1 3]→[1] by [b]]"},
		{func() *sampledb.Report { return remove("b") }, "[1 2 4 4]", "[[1]→[1 4] by [b]]"},
		{func() *sampledb.Report { return add("z", 19) }, "[1 2 4 4]", "[]"},
		{func() *sampledb.Report { return add("c", 10) }, "[1 2 5 4]", "[[4]→[4 5] by [c]]"},
		{func() *sampledb.Report { return remove("a", "z", "c", "d") }, "[]", "[]"},
		{func() *sampledb.Report { return add("a", 0) }, "[6]", "[]"},
	} {
		var events []string
		for _, e := range step.do().Events {
			events = append(events, fmt.Sprintf("%v→%v by %v", e.From, e.To, e.Cause))
		}
		db := must(sampledb.Open(path, sampledb.Options{}))
		all = append(all, events...)
		if numbers := must(db.Clusters([]int{1}))[0]; fmt.Sprint(numbers) != step.numbers || fmt.Sprint(events) != step.events || len(must(db.History())) != len(all) {
			t.Errorf("step %d: got %v and %v", i, numbers, events)
		}
	}
}

func Example() {
	folder := must(os.MkdirTemp("", "example"))
	defer os.RemoveAll(folder)
	path, options := filepath.Join(folder, "isolates.db"), sampledb.AddOptions{Settings: sampledb.Settings{Thresholds: []int{1}}}
	for _, day := range []string{"id,x,y,z\nann,1,1,1\nbob,2,2,1\n", "id,z,y,x\ncat,1,1,2\n"} {
		table := must(profile.Read(strings.NewReader(day), profile.Options{}))
		report := must(sampledb.Add(path, table, options))
		for _, arrival := range report.Arrivals {
			fmt.Println(arrival.Name, "is", arrival.Distance, "from", arrival.Nearest, "in cluster", arrival.Clusters[0])
		}
		for _, event := range report.Events {
			fmt.Println(event.From, "became", event.To)
		}
	}
	// Output:
	// ann is 2 from bob in cluster 1
	// bob is 2 from ann in cluster 2
	// cat is 1 from ann in cluster 1
	// [1 2] became [1]
}
