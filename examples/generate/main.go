// Command generate writes the simulated outbreak of the manual: go run ./examples/generate.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

const loci = 300

// isolate is a simulated sample, and what a laboratory would know of it.
type isolate struct {
	genome          []int
	source, country string
	day             int
}

type simulation struct {
	*rand.Rand
	newest   []int
	isolates []isolate
}

func (s *simulation) mutate(genome []int, changes int) []int {
	genome = slices.Clone(genome)
	for _, locus := range s.Perm(loci)[:changes] {
		s.newest[locus]++
		genome[locus] = s.newest[locus]
	}
	return genome
}

// spread samples one strain, which drifts by up to so many alleles from case to case.
func (s *simulation) spread(strain []int, cases, drift, firstDay, days int, sources, countries []string) {
	pool := [][]int{strain, strain}
	for range cases {
		genome := s.mutate(pool[s.IntN(1+s.IntN(len(pool)))], s.IntN(drift+1))
		pool = append(pool, genome)
		s.isolates = append(s.isolates, isolate{genome, sources[s.IntN(len(sources))], countries[s.IntN(len(countries))], firstDay + s.IntN(days)})
	}
}

func main() {
	s := &simulation{Rand: rand.New(rand.NewPCG(2026, 3)), newest: slices.Repeat([]int{1}, loci)}
	ancestor := slices.Clone(s.newest)
	cheese, fish := s.mutate(ancestor, 12), s.mutate(ancestor, 45)
	s.spread(cheese, 38, 1, 120, 70, []string{"patient", "patient", "patient", "cheese"}, []string{"Norway", "Norway", "Sweden", "Denmark"})
	s.spread(s.mutate(cheese, 6), 7, 2, 60, 60, []string{"dairy"}, []string{"Norway"})
	s.spread(fish, 16, 2, 200, 90, []string{"patient", "patient", "smoked fish"}, []string{"Finland", "Estonia", "Finland"})
	s.spread(s.mutate(ancestor, 20), 19, 14, 0, 300, []string{"patient", "patient", "environment"}, []string{"Norway", "Sweden", "Denmark", "Finland", "Estonia"})
	slices.SortStableFunc(s.isolates, func(a, b isolate) int { return a.day - b.day })
	for name, content := range s.files() {
		if err := os.WriteFile("examples/"+name, []byte(content), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// files writes the alleles as chewBBACA would. The last few isolates are those of a later day.
func (s *simulation) files() map[string]string {
	const late = 3
	header, metadata := "FILE", "sample\tsource\tcountry\tdate\n"
	for locus := range loci {
		header += fmt.Sprintf("\tsim%03d.fasta", locus+1)
	}
	var rows []string
	seen := map[[2]int]bool{}
	for i, sample := range s.isolates {
		name := fmt.Sprintf("SIM-%03d", i+1)
		cells, poor := []string{name}, s.IntN(6) == 0
		for locus, allele := range sample.genome {
			switch cell := strconv.Itoa(allele); {
			case poor && s.IntN(60) == 0:
				cells = append(cells, []string{"LNF", "PLOT3", "NIPH"}[s.IntN(3)])
			case allele > 1 && !seen[[2]int{locus, allele}]:
				cells, seen[[2]int{locus, allele}] = append(cells, "INF-"+cell), true
			default:
				cells = append(cells, cell)
			}
		}
		rows = append(rows, strings.Join(cells, "\t")+"\n")
		date := time.Date(2026, 1, 1+sample.day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		if i < len(s.isolates)-late {
			metadata += strings.Join([]string{name, sample.source, sample.country, date}, "\t") + "\n"
		}
	}
	early := len(rows) - late
	return map[string]string{
		"simulated-outbreak.tsv": header + "\n" + strings.Join(rows[:early], ""),
		"simulated-today.tsv":    header + "\n" + strings.Join(rows[early:], ""),
		"simulated-metadata.tsv": metadata,
	}
}
