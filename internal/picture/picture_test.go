package picture

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/arbor/arbor/internal/render"
)

func forest(parents []int) *render.Tree {
	t := &render.Tree{
		Vertices:     len(parents),
		Parent:       func(v int) int { return parents[v] },
		AppendName:   func(dst []byte, v int) []byte { return fmt.Append(dst, strings.Repeat("n", v%9), v) },
		AppendWeight: func(dst []byte, v int) []byte { return fmt.Append(dst, v*v*v%97%(1+v%40)) },
		Summary:      []render.Figure{{Name: "weight", Value: "0"}},
	}
	for v, parent := range parents {
		if parent < 0 {
			t.Roots = append(t.Roots, v)
		}
	}
	return t
}

func side(a, b, p complex128) float64 { return imag(cmplx.Conj(b-a) * (p - a)) }

func distanceToSegment(a, b, p complex128) float64 {
	return cmplx.Abs(a + (b-a)*complex(min(1, max(0, real((p-a)/(b-a)))), 0) - p)
}

func checkLayout(s *Scene) error {
	at := func(i int) complex128 { return complex(s.Circles[i].X, s.Circles[i].Y) }
	for i, c := range s.Circles {
		if !(c.X >= c.Radius && c.Y >= c.Radius && c.X+c.Radius <= s.Width && c.Y+c.Radius <= s.Height) {
			return fmt.Errorf("circle %d is outside", i)
		}
		for j := range i {
			if cmplx.Abs(at(i)-at(j)) < c.Radius+s.Circles[j].Radius {
				return fmt.Errorf("circles %d and %d overlap", i, j)
			}
		}
		for _, l := range s.Links {
			if l.Source != i && l.Target != i && distanceToSegment(at(l.Source), at(l.Target), at(i)) < c.Radius {
				return fmt.Errorf("%v runs through circle %d", l, i)
			}
		}
	}
	for i, l := range s.Links {
		for _, m := range s.Links[:i] {
			a, b, c, d := at(l.Source), at(l.Target), at(m.Source), at(m.Target)
			if side(a, b, c)*side(a, b, d) < -1e-3 && side(c, d, a)*side(c, d, b) < -1e-3 {
				return fmt.Errorf("%v crosses %v", l, m)
			}
		}
	}
	return nil
}

func TestNothingCrossesOrOverlaps(t *testing.T) {
	for seed := range 240 {
		r := rand.New(rand.NewPCG(uint64(seed), 6))
		parents := slices.Repeat([]int{-1}, r.IntN(300))
		for v := 1; v < len(parents); v++ {
			parents[v] = []int{r.IntN(v), max(0, v-1-r.IntN(3)), r.IntN(min(v, 4)), (v - 1) / 2, r.IntN(v+20) - 20, r.IntN(1 + r.IntN(v))}[seed%6]
		}
		tree := forest(parents)
		if tree.Reverse = seed%5 == 0; seed/6%2 == 0 {
			tree.Samples = &render.Samples{
				Compared:  func(int) int { return 7 },
				Identical: func(v int) bool { return parents[v] >= 0 && v%3 > 0 && !slices.Contains(parents, v) },
			}
		}
		s, err := New(tree)
		if err == nil {
			err = checkLayout(s)
		}
		if err != nil || len(s.Names) != len(parents) || len(s.Links) != len(s.Circles)-len(tree.Roots) {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestDeepTreesStayInProportion(t *testing.T) {
	parents := make([]int, 40_000)
	for v := range parents {
		parents[v] = (v+1)/2*2 - 2
	}
	s, err := New(forest(parents))
	if err != nil || !(math.Hypot(s.Width, s.Height) < 300*float64(len(parents))) {
		t.Errorf("%g × %g, %v", s.Width, s.Height, err)
	}
	if _, err := New(&render.Tree{Vertices: MaxVertices + 1}); err == nil {
		t.Error("no limit")
	}
}

func TestLegends(t *testing.T) {
	for column, want := range map[string]string{
		"country:b,a,b,,NA,unknown":               "b 2|a 1|NA 1|No value 2",
		"town:a,b,c,d,e,f,g,h,i,j,k,k,l":          "k 2|a 1|b 1|c 1|d 1|e 1|f 1|g 1|h 1|3 others 3",
		"age:10,9,-1.5,NaN,NA":                    "-1.5 1|9 1|10 1|No value 2",
		"age:1,2,3,4,5,6,7,8,9,9,9,9,9,10":        "1 to 2 2|3 to 4 2|5 to 6 2|7 1|8 1|9 5|10 1",
		"ST:11,2,11":                              "11 2|2 1",
		"date:2026-02-01,2025,2026-01,31.12.2025": "2025 1|31.12.2025 1|2026-01 1|2026-02-01 1",
		"date:01/03/2021,21/02/2021":              "21/02/2021 1|01/03/2021 1",
		"date:01/21/2022,12/01/2021":              "12/01/2021 1|01/21/2022 1",
		"town:Malm\u00f6,Malmo\u0308":             "Malmö 2",
		"empty:,":                                 "No value 2",
	} {
		name, values, _ := strings.Cut(column, ":")
		var got []string
		for _, class := range newColumn(name, strings.Split(values, ",")).Classes {
			got = append(got, class.Label+" "+strconv.Itoa(class.Count))
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%s: got %q", column, got)
		}
	}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	names := []string{"</title><script>x()</script>", `"a" & 'b'`, "東京]]>", "bell\a"}
	tree := forest([]int{-1, 0, 0, 0})
	tree.AppendName = func(dst []byte, v int) []byte { return append(dst, names[v]...) }
	tree.Samples = &render.Samples{
		Compared: func(int) int { return 7 }, Identical: func(v int) bool { return v == 1 },
		Columns: []string{"<b>"}, Color: "<b>", Values: func(v int) []string { return names[v : v+1] },
	}
	var out, again bytes.Buffer
	var got struct {
		Legend  []string `xml:"text"`
		Circles []struct {
			Title   string     `xml:"title"`
			Sectors []struct{} `xml:"path"`
		} `xml:"g>g>g"`
	}
	if SVG(&out, tree) != nil || SVG(&again, tree) != nil || out.String() != again.String() || xml.Unmarshal(out.Bytes(), &got) != nil {
		t.Fatal(out.String())
	}
	if len(got.Circles) != 3 || got.Circles[0].Title != names[0]+", "+names[1] || len(got.Circles[0].Sectors) != 1 || got.Circles[2].Title != "bell\uFFFD" ||
		got.Legend[0] != "<b>" || !slices.Contains(got.Legend, names[0]+" (1)") {
		t.Errorf("%+v", got)
	}
}
