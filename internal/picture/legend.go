package picture

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// Column is one of metadata, with its legend.
type Column struct {
	Name    string   `json:"name"`
	Values  []string `json:"values"`
	Classes []Class  `json:"classes"`
	// ClassOf runs beside Values.
	ClassOf []int `json:"classOf"`
}

// Class is a line of a legend.
type Class struct {
	Label string `json:"label"`
	Color string `json:"color"`
	Count int    `json:"count"`
}

// Both palettes are made for colour-blind readers: Paul Tol's "muted", and steps of viridis.
var (
	distinctColors = []string{"#332288", "#88ccee", "#cc6677", "#ddcc77", "#117733", "#882255", "#44aa99", "#999933", "#aa4499"}
	orderedColors  = []string{"#440154", "#443983", "#31688e", "#21918c", "#35b779", "#90d743", "#fde725"}
)

const otherColor, emptyColor, plainColor = "#bbbbbb", "#ffffff", "#cfe3f3"

var (
	// Under these headings a number names something, and near numbers are not alike.
	namingColumn = regexp.MustCompile(`(?i)(^|[^a-z])(id|[cgrw]*st|cc|ct|hc|mlst)([^a-z]|$)|cluster|type|complex|lineage|group`)
	dateLayouts  = []string{"2006-01-02", "2006-01", "2006", "2006/01/02", "2.1.2006", "2006-01-02 15:04:05", time.RFC3339}
	emptyWords   = []string{"", "-", "?", "na", "n/a", "nd", "nan", "null", "unknown", "missing"}
)

func newColumn(name string, values []string) Column {
	c, counts := Column{Name: name, Values: values, Classes: []Class{}, ClassOf: make([]int, len(values))}, map[string]int{}
	for i, value := range values {
		// An accent can be spelled in two ways that look the same.
		values[i] = norm.NFC.String(value)
		counts[values[i]]++
	}
	var known, empty []string
	for _, value := range slices.Sorted(maps.Keys(counts)) {
		if slices.Contains(emptyWords, strings.ToLower(value)) {
			empty = append(empty, value)
		} else {
			known = append(known, value)
		}
	}
	groups := categories
	if !namingColumn.MatchString(name) && (sortAs(known, asNumber) || sortAsDates(known)) {
		groups = ranges
	} else if slices.Contains(empty, "NA") {
		// Among categories, that may be Namibia or North America.
		known, empty = append(known, "NA"), slices.DeleteFunc(empty, func(value string) bool { return value == "NA" })
	}
	classOf := map[string]int{}
	for _, g := range append(groups(known, counts), group{"No value", emptyColor, empty}) {
		class := Class{Label: g.label, Color: g.color}
		for _, value := range g.values {
			classOf[value], class.Count = len(c.Classes), class.Count+counts[value]
		}
		if class.Count > 0 {
			c.Classes = append(c.Classes, class)
		}
	}
	for i, value := range values {
		c.ClassOf[i] = classOf[value]
	}
	return c
}

type group struct {
	label, color string
	values       []string
}

func asNumber(value string) (float64, bool) {
	number, err := strconv.ParseFloat(strings.Replace(value, ",", ".", 1), 64)
	return number, err == nil && !math.IsInf(number, 0)
}

func asDate(layouts ...string) func(string) (float64, bool) {
	layouts = slices.Concat(layouts, dateLayouts)
	return func(value string) (float64, bool) {
		for _, layout := range layouts {
			if date, err := time.Parse(layout, value); err == nil {
				return float64(date.Unix()), true
			}
		}
		return 0, false
	}
}

// sortAsDates reads dates with slashes only if the column shows whether day or month comes first.
func sortAsDates(values []string) bool {
	return sortAs(values, asDate()) || sortAs(values, asDate("2/1/2006")) != sortAs(values, asDate("1/2/2006"))
}

// sortAs sorts the values if there are any, and all can be read.
func sortAs(values []string, read func(string) (float64, bool)) (ok bool) {
	keys := map[string]float64{}
	for _, value := range values {
		if keys[value], ok = read(value); !ok {
			return false
		}
	}
	slices.SortStableFunc(values, func(a, b string) int { return cmp.Compare(keys[a], keys[b]) })
	return ok
}

// categories gives the commonest values a colour each, and all others one.
func categories(values []string, counts map[string]int) (groups []group) {
	slices.SortStableFunc(values, func(a, b string) int { return counts[b] - counts[a] })
	for i, value := range values {
		switch rest := values[i:]; {
		case i < len(distinctColors):
			groups = append(groups, group{value, distinctColors[i], rest[:1]})
		case len(rest) == 1:
			return append(groups, group{value, otherColor, rest})
		default:
			return append(groups, group{fmt.Sprintf("%d others", len(rest)), otherColor, rest})
		}
	}
	return groups
}

// ranges cuts sorted values into runs with about as many samples each.
func ranges(values []string, counts map[string]int) (groups []group) {
	samples := 0
	for _, value := range values {
		samples += counts[value]
	}
	total := min(len(orderedColors), len(values))
	for left := total; left > 0; left-- {
		end := 0
		for share := (samples + left - 1) / left; share > 0 && end <= len(values)-left; end++ {
			share, samples = share-counts[values[end]], samples-counts[values[end]]
		}
		label := values[0]
		if end > 1 {
			label += " to " + values[end-1]
		}
		color := orderedColors[(total-left)*(len(orderedColors)-1)/max(1, total-1)]
		groups, values = append(groups, group{label, color, values[:end]}), values[end:]
	}
	return groups
}
