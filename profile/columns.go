package profile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/numeral"
	"github.com/arbor/arbor/internal/text"
)

// plainName reduces a column's name to lower-case letters, digits and "%", for looking it up.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _.-#()", r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

// sampleColumns are the usual names of the column that names the samples.
var sampleColumns = []string{"file", "name", "strain", "sample", "sampleid", "samplename", "id", "isolate", "isolateid", "genome", "st", "stid", "geneid"}

// otherColumns are what typing programs, and people, put beside the loci.
var otherColumns = strings.Fields(`scheme cc clonalcomplex species genus lineage sublineage clade mlstclade rst ct complextype clustertype
	clusterid cluster serotype serovar serogroup aliases barcode uberstrain accession index country region continent city zip state
	source host date year month day collectiondate isolationdate isolationyear countryofisolation cityofisolation lastchanged
	created project note notes comment comments remark remarks description status epiinfo`)

var otherPrefixes = []string{"cgst", "lincode", "percgood", "%", "stmlst", "ccmlst", "cgmlstcomplextype", "missingvalues", "avgcoverage", "unnamed:"}

// isNotALocus reports whether a column is known, by its name, to hold something else.
func isNotALocus(name string) bool {
	plain := plainName(name)
	level, isHierCC := strings.CutPrefix(strings.Fields(name + " x")[0], "HC")
	return name == "" || name[0] == '#' || slices.Contains(sampleColumns, plain) || slices.Contains(otherColumns, plain) ||
		slices.ContainsFunc(otherPrefixes, func(prefix string) bool { return strings.HasPrefix(plain, prefix) }) ||
		isHierCC && numeral.IsCount(level) && strings.Contains(name, " (") || strings.HasPrefix(name, "ST (") || strings.HasPrefix(name, "clonal_complex (")
}

// locusName drops the ending with which chewBBACA names a locus after its file.
func locusName(column string) string { return strings.TrimSuffix(column, ".fasta") }

// selection decides which columns are loci, and sees that the options name real ones.
type selection struct {
	// wanted and ignored say of each name whether it has been seen. wanted is nil without a list of loci.
	wanted, ignored map[string]bool
	// lines holds the line of each locus taken.
	lines    map[string]int
	loci     []string
	setAside []string
}

func newSelection(options *Options) *selection {
	unseen := func(names []string) map[string]bool {
		set := map[string]bool{}
		for _, name := range names {
			set[locusName(name)] = false
		}
		return set
	}
	s := &selection{ignored: unseen(options.Ignore), lines: map[string]int{}}
	if options.Loci != nil {
		s.wanted = unseen(options.Loci)
	}
	return s
}

// take reports whether a column is a locus, and lists it as that or as set aside.
func (s *selection) take(column string, line int, suspect bool) (bool, error) {
	name := locusName(column)
	_, ignored := s.ignored[name]
	_, wanted := s.wanted[name]
	if ignored {
		s.ignored[name] = true
	}
	if wanted {
		s.wanted[name] = true
	}
	if ignored || !wanted && (s.wanted != nil || suspect || isNotALocus(column)) {
		if column != "" {
			s.setAside = append(s.setAside, column)
		}
		return false, nil
	}
	switch earlier, repeated := s.lines[name]; {
	case repeated && earlier == line:
		return false, text.Errorf(line, "two columns are named %s; the first row must name each locus once", text.Quote(name))
	case repeated:
		return false, text.Errorf(line, "the locus %s is also on line %d", text.Quote(name), earlier)
	case len(s.loci) == maxLoci:
		return false, text.Errorf(line, "the table is past the limit of %d loci", maxLoci)
	}
	s.lines[name], s.loci = line, append(s.loci, name)
	return true, nil
}

// check ends the selection.
func (s *selection) check(line int) error {
	for _, option := range []struct {
		flag  string
		names map[string]bool
	}{{"--loci", s.wanted}, {"--ignore", s.ignored}} {
		var unseen []string
		for name, seen := range option.names {
			if !seen {
				unseen = append(unseen, name)
			}
		}
		if slices.Sort(unseen); unseen != nil {
			return text.Errorf(line, "the table lacks %s of %s: %s", text.Count(len(unseen), "name", "names"), option.flag, text.List(unseen))
		}
	}
	if len(s.loci) == 0 {
		return &text.Error{Line: line, Err: fmt.Errorf("no column is a locus; set aside were %s", text.List(s.setAside))}
	}
	return nil
}
