// Package picture lays a tree out and colours it, once for both the SVG and the page.
package picture

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/arbor/arbor/internal/render"
)

// MaxVertices is the size of the largest tree that is drawn.
const MaxVertices = 500_000

// Scene is all that is drawn. The page reads it as JSON, with the types of scene.js.
type Scene struct {
	// Plain says that the tree is a graph's and not of samples.
	Plain   bool    `json:"plain"`
	Caption string  `json:"caption"`
	Width   float64 `json:"width"`
	Height  float64 `json:"height"`
	// Names are those of the samples or vertices.
	Names   []string `json:"names"`
	Circles []Circle `json:"circles"`
	Links   []Link   `json:"links"`
	Columns []Column `json:"columns"`
	// Color is the column that is shown first, or -1.
	Color int `json:"color"`
}

// Circle is a distinct profile, or a vertex.
type Circle struct {
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
	Radius  float64 `json:"r"`
	Members []int   `json:"members"`
	// Label and Root are for plain graphs.
	Label string `json:"label,omitempty"`
	Root  bool   `json:"root,omitempty"`
}

// Link is an edge between two circles.
type Link struct {
	Source    int    `json:"source"`
	Target    int    `json:"target"`
	Label     string `json:"label"`
	Compared  int    `json:"compared,omitempty"`
	Shortened bool   `json:"shortened,omitempty"`
	// At is where the label stands, as a fraction of the way from rim to rim.
	At float64 `json:"at"`
	// gap is the least length between the circles' rims.
	gap float64
}

const sampleRadius = 9

// New draws a tree.
func New(t *render.Tree) (*Scene, error) {
	if t.Vertices > MaxVertices {
		return nil, fmt.Errorf("a picture holds up to %d vertices, and this graph has %d", MaxVertices, t.Vertices)
	}
	s := &Scene{Plain: t.Samples == nil, Names: []string{}, Circles: []Circle{}, Links: []Link{}, Columns: []Column{}, Color: -1}
	vertices := s.addCircles(t)
	s.addColumns(t, vertices)
	if s.Plain {
		s.sizeGraph()
		s.Caption = fmt.Sprintf("Vertices: %d. Total weight: %s. A double ring marks a root.", len(s.Names), t.Summary[0].Value)
	} else {
		s.Caption = fmt.Sprintf("Samples: %d. Distinct profiles: %d. Numbers are allele differences; lengths are not to scale.", len(s.Names), len(s.Circles))
		s.sizeSamples()
	}
	s.layOut()
	s.placeLabels()
	return s, nil
}

// addCircles adds the names, circles and links, and returns the vertex of each name.
func (s *Scene) addCircles(t *render.Tree) (vertices []int) {
	isRoot, circleOf := make([]bool, t.Vertices), make([]int, t.Vertices)
	for _, root := range t.Roots {
		isRoot[root] = true
	}
	identical := func(v int) bool { return !s.Plain && t.Samples.Identical(v) }
	for v := range t.Vertices {
		if isRoot[v] || t.Parent(v) >= 0 {
			if !identical(v) {
				circleOf[v], s.Circles = len(s.Circles), append(s.Circles, Circle{Root: isRoot[v] && s.Plain})
			}
			vertices, s.Names = append(vertices, v), append(s.Names, string(t.AppendName(nil, v)))
		}
	}
	for i, v := range vertices {
		if identical(v) {
			circleOf[v] = circleOf[t.Parent(v)]
		} else if !isRoot[v] {
			link := Link{Source: circleOf[t.Parent(v)], Target: circleOf[v], Label: string(t.AppendWeight(nil, v))}
			if t.Reverse {
				link.Source, link.Target = link.Target, link.Source
			}
			if !s.Plain {
				link.Compared = t.Samples.Compared(v)
			}
			s.Links = append(s.Links, link)
		}
		s.Circles[circleOf[v]].Members = append(s.Circles[circleOf[v]].Members, i)
	}
	return vertices
}

// addColumns takes the metadata of samples, or for a graph the columns of each vertex's edge.
func (s *Scene) addColumns(t *render.Tree, vertices []int) {
	names, valuesOf := t.Columns, t.Values
	if !s.Plain {
		names, valuesOf = t.Samples.Columns, t.Samples.Values
	}
	if len(names) == 0 {
		return
	}
	columns := make([][]string, len(names))
	for c := range columns {
		columns[c] = make([]string, len(vertices))
	}
	for i, v := range vertices {
		if !s.Plain || t.Parent(v) >= 0 {
			for c, value := range valuesOf(v) {
				columns[c][i] = value
			}
		}
	}
	for c, name := range names {
		if s.Columns = append(s.Columns, newColumn(name, columns[c])); !s.Plain && t.Samples.Color != "" && name == t.Samples.Color {
			s.Color = c
		}
	}
}

// sizeGraph makes room for each name in its circle, and each weight on its edge.
func (s *Scene) sizeGraph() {
	const longestName = 16
	for i := range s.Circles {
		c := &s.Circles[i]
		c.Label = abridge(s.Names[c.Members[0]], longestName)
		c.Radius = max(14, textWidth(c.Label)/2+7)
	}
	for i := range s.Links {
		s.Links[i].gap = 45 + textWidth(s.Links[i].Label)
	}
}

// sizeSamples gives circles an area by their samples, and links a length by their differences up to a limit.
func (s *Scene) sizeSamples() {
	const leastGap, greatestGap, leastLimit = 20, 130, 10
	for i := range s.Circles {
		s.Circles[i].Radius = tenths(sampleRadius * math.Sqrt(float64(len(s.Circles[i].Members))))
	}
	if len(s.Links) == 0 {
		return
	}
	differences := make([]float64, len(s.Links))
	for i, link := range s.Links {
		differences[i], _ = strconv.ParseFloat(link.Label, 64)
	}
	limit := max(leastLimit, 3*slices.Sorted(slices.Values(differences))[len(differences)*3/4])
	for i, d := range differences {
		s.Links[i].gap, s.Links[i].Shortened = leastGap+(greatestGap-leastGap)*min(d, limit)/limit, d > limit
	}
	if slices.Max(differences) > limit {
		s.Caption += fmt.Sprintf(" Dashed branches, over %.0f, are shortened.", limit)
	}
}

// placeLabels keeps them in the middle, but away from a hub, where they would cover each other.
func (s *Scene) placeLabels() {
	const hubLinks = 7
	links := make([]int, len(s.Circles))
	for _, l := range s.Links {
		links[l.Source]++
		links[l.Target]++
	}
	for i, l := range s.Links {
		from, to, _ := s.rims(l)
		near := math.Round(1000*min(0.5, (12+textWidth(l.Label)/2)/cmplx.Abs(to-from))) / 1000
		switch source, target := links[l.Source], links[l.Target]; {
		case source >= hubLinks && target < hubLinks:
			s.Links[i].At = 1 - near
		case target >= hubLinks && source < hubLinks:
			s.Links[i].At = near
		default:
			s.Links[i].At = 0.5
		}
	}
}

func tenths(x float64) float64 { return math.Round(10*x) / 10 }

func abridge(text string, longest int) string {
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return text
}

// textWidth estimates that of a label, since the reader's font is unknown.
func textWidth(text string) (width float64) {
	const firstWide = 0x2E80
	for _, r := range text {
		if width += 6.2; r >= firstWide {
			width += 4.8
		}
	}
	return width
}
