package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/arbor/arbor/bench/internal/family"
	"github.com/arbor/arbor/bench/internal/report"
	"github.com/arbor/arbor/internal/unionfind"
)

// measureScale runs each command once, since the large ones take minutes.
func measureScale(w *workbench) error {
	report.Header("Table", "tree s", "MB", "goeBURST s", "MB", "cluster s", "MB", "dist --within s", "MB")
	for _, p := range []family.Profiles{
		{Samples: 10_000, Loci: 3002},
		{Samples: 30_000, Loci: 3002},
		{Samples: 100_000, Loci: 3002},
		{Samples: 100_000, Loci: 3002, Shape: family.Outbreak},
		{Samples: 100_000, Loci: 3002, Shape: family.Unrelated},
		{Samples: 100_000, Loci: 3002, Shape: family.PoorlyCalled},
		{Samples: 100_000, Loci: 7, Shape: family.Types},
	} {
		if w.quick {
			p.Samples /= 100
		}
		if err := w.measureTable(p); err != nil {
			return fmt.Errorf("%v: %w", p, err)
		}
	}
	return nil
}

// measureTable holds the commands to each other: the short branches of the minimum spanning
// tree, the clusters and the near pairs must all make the same groups.
func (w *workbench) measureTable(p family.Profiles) error {
	table, threshold := w.path("profiles.tsv"), 7
	if p.Shape != "" {
		// Further apart, most pairs of some shapes would be listed.
		threshold = map[family.Shape]int{family.Types: 1}[p.Shape]
	}
	if err := writeFile(table, p.Write); err != nil {
		return err
	}
	row, groups := []string{p.String()}, map[string]*unionfind.Sets{}
	for _, j := range []job{
		{name: "tree", args: []string{"tree", table, "--to", "tsv"}},
		{name: "goeBURST", args: []string{"tree", table, "--to", "tsv", "--method", "goeburst"}},
		{name: "cluster", args: []string{"cluster", table, "--at", strconv.Itoa(threshold)}},
		{name: "dist", args: []string{"dist", table, "--within", strconv.Itoa(threshold)}},
	} {
		output, usage, _, err := w.runArbor(j.args...)
		if err != nil {
			return err
		}
		limit := threshold
		if j.name == "tree" {
			limit = p.Loci
		}
		if groups[j.name], err = groupsIn(output, p.Samples, limit); err != nil {
			return err
		}
		row = append(row, report.Figure(usage.Seconds), report.Figure(usage.Megabytes))
	}
	for v := range int32(p.Samples) {
		if groups["tree"].Find(v) != groups["tree"].Find(0) {
			return errors.New("the tree does not join all samples")
		}
		for a, b := range map[string]string{"goeBURST": "cluster", "cluster": "dist", "dist": "goeBURST"} {
			if groups[b].Find(groups[a].Find(v)) != groups[b].Find(v) {
				return fmt.Errorf("%s and %s put sample %d in different groups", a, b, v)
			}
		}
	}
	report.Row(row...)
	return nil
}

// groupsIn joins the simulated samples that a file lists as at most limit apart, or in one cluster.
func groupsIn(path string, samples, limit int) (*unionfind.Sets, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	groups, lines, memberOf := unionfind.New(samples), bufio.NewScanner(file), map[int]int{}
	for lines.Scan(); lines.Scan(); {
		var numbers []int
		for field := range strings.SplitSeq(lines.Text(), "\t") {
			number, err := strconv.Atoi(strings.TrimPrefix(field, "S"))
			if numbers = append(numbers, number); err != nil {
				return nil, err
			}
		}
		if len(numbers) == 2 {
			if other, known := memberOf[numbers[1]]; known {
				groups.Union(int32(numbers[0]), int32(other))
			}
			memberOf[numbers[1]] = numbers[0]
		} else if numbers[2] <= limit {
			groups.Union(int32(numbers[0]), int32(numbers[1]))
		}
	}
	return groups, lines.Err()
}
