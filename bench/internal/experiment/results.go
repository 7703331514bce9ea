package experiment

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// memory is a second view of the experiment updates, beside the paper's tables.
const memory = "memory"

// point is the values of one figure over the trials of one method and size.
type point struct {
	experiment, input, method, figure string
	size                              int
	values                            []float64
}

func (p point) mean() float64 { return stat.Mean(p.values, nil) }

func (p point) deviation() float64 {
	if len(p.values) < 2 {
		return 0
	}
	return stat.StdDev(p.values, nil)
}

// results is in the order of the plan.
type results []point

func summarise(trials []Trial, entries map[Trial]entry) (r results) {
	type key struct {
		Trial
		figure string
	}
	index := map[key]int{}
	add := func(t Trial, figure string, value float64) {
		t.Instance, t.Run = 0, 0
		i, known := index[key{t, figure}]
		if !known {
			i = len(r)
			index[key{t, figure}], r = i, append(r, point{t.Experiment, t.Input, t.Method, figure, t.Size, nil})
		}
		r[i].values = append(r[i].values, value)
	}
	for _, t := range trials {
		figures := entries[t].Figures
		for _, figure := range slices.Sorted(maps.Keys(figures)) {
			filed := t
			if t.Experiment == updates && figure == megabytes {
				filed.Experiment = memory
			}
			add(filed, figure, figures[figure])
		}
		if published := publishedMegabytes[t.Input]; published != nil && t.Experiment == updates && t.Method == local && t.Run == 0 {
			for _, method := range []string{paperStatic, paperDynamic} {
				add(Trial{Experiment: memory, Input: t.Input, Size: t.Size, Method: method}, megabytes, published[method][t.Size/10-1])
			}
		}
	}
	return r
}

// where returns the points that match, an empty word matching all.
func (r results) where(experiment, input, method, figure string) results {
	return slices.DeleteFunc(slices.Clone(r), func(p point) bool {
		return p.experiment != cmp.Or(experiment, p.experiment) || p.input != cmp.Or(input, p.input) ||
			p.method != cmp.Or(method, p.method) || p.figure != cmp.Or(figure, p.figure)
	})
}

func (r results) bySize() results {
	return slices.SortedStableFunc(slices.Values(r), func(a, b point) int { return cmp.Compare(a.size, b.size) })
}

func (r results) distinct(field func(point) string) (names []string) {
	for _, p := range r {
		if !slices.Contains(names, field(p)) {
			names = append(names, field(p))
		}
	}
	return names
}

func (r results) inputs() []string  { return r.distinct(func(p point) string { return p.input }) }
func (r results) methods() []string { return r.distinct(func(p point) string { return p.method }) }

func (r results) writeTables(folder string) error {
	for _, experiment := range r.distinct(func(p point) string { return p.experiment }) {
		table := bytes.NewBufferString("input\tsize\tmethod\tfigure\tmean\tdeviation\tleast\tgreatest\ttrials\n")
		for _, p := range r.where(experiment, "", "", "") {
			fmt.Fprintf(table, "%s\t%d\t%s\t%s\t%.8g\t%.3g\t%.8g\t%.8g\t%d\n", p.input, p.size, p.method, p.figure,
				p.mean(), p.deviation(), slices.Min(p.values), slices.Max(p.values), len(p.values))
		}
		if err := os.WriteFile(filepath.Join(folder, experiment+".tsv"), table.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}
