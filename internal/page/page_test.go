package page_test

import (
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/arbor/arbor/internal/render"
)

// The middle of the canvas, where a circle that was searched for comes to lie.
const middleX, middleY = 400, 450

// graph has five vertices. As samples, the first two are identical.
func graph(names ...string) *render.Tree {
	return &render.Tree{
		Vertices:     len(names),
		Roots:        []int{0},
		Parent:       func(v int) int { return []int{-1, 0, 0, 2, 3}[v] },
		AppendName:   func(dst []byte, v int) []byte { return append(dst, names[v]...) },
		AppendWeight: func(dst []byte, v int) []byte { return fmt.Append(dst, []int{0, 0, 2, 40, 1}[v]) },
		Summary:      []render.Figure{{Name: "weight", Value: "43"}},
	}
}

func samples(names []string, column string, values []string) *render.Tree {
	tree := graph(names...)
	tree.Samples = &render.Samples{
		Compared: func(int) int { return 99 }, Identical: func(v int) bool { return v == 1 },
		Columns: []string{column, "year"}, Color: column, Values: func(v int) []string { return []string{values[v], fmt.Sprint(2020 + v)} },
	}
	return tree
}

func outbreak() *render.Tree {
	return samples([]string{"ash", "beech", "cedar", "elm", "fir"}, "source", []string{"cheese", "patient", "patient", "fish", ""})
}

func typing(selector, text string) step {
	return chromedp.Steps(chromedp.Evaluate[chromedp.Void](`document.querySelector("`+selector+`").select()`), chromedp.SendKeys(selector, text))
}

func TestMovingTheView(t *testing.T) {
	r := open(t, outbreak())
	position := func() string { return r.value(`document.getElementById("view").__zoom`) }
	fitted := position()
	r.changesPicture("zooming in", chromedp.Click("#zoom-in"))
	r.changesPicture("zooming out", chromedp.Click("#zoom-out"))
	r.changesPicture("dragging", drag(100, 100, 160, 130, chromedp.ModifierNone))
	r.changesPicture("the wheel", wheel(middleX, middleY))
	if r.do(chromedp.Click("#fit")); position() != fitted {
		t.Error("Fit did not restore the view")
	}
	for _, key := range []string{kb.ArrowLeft, kb.ArrowUp, "+", "-", "0"} {
		r.changesPicture(key, chromedp.Focus("#view"), chromedp.KeyEvent(key))
	}
	r.do(chromedp.EmulateViewport(360, 700))
	if got := r.value(`[document.documentElement.scrollWidth, document.getElementById("view").width, document.querySelector("aside").offsetWidth]`); got != "360,360,360" {
		t.Error("widths in a narrow window:", got)
	}
}

func TestFindingAndSelecting(t *testing.T) {
	r := open(t, outbreak())
	r.changesPicture("searching", typing("#search", "patient"))
	r.sees("#found", "2 samples found")
	r.do(typing("#search", "CEDAR"), chromedp.Click("#clear"), chromedp.MouseEvent(chromedp.MouseMoved, middleX, middleY))
	r.sees("#selected", "0 samples")
	r.sees("#tip", "cedar", "source: patient", "2 of 99 loci")
	r.changesPicture("a click", chromedp.MouseClickXY(middleX, middleY))
	r.sees("#details", "cedar", "2022", "ash and 1 identical: 2 of 99", "elm: 40 of 99")
	r.do(chromedp.Focus("#details button"), chromedp.KeyEvent(kb.Enter))
	r.sees("#details h2", "ash,beech")
	r.do(chromedp.MouseClickXY(middleX, middleY, chromedp.ButtonModifiers(chromedp.ModifierShift)))
	r.sees("#selected", "0 samples")
	r.do(chromedp.Focus("#view"), chromedp.KeyEvent(kb.Enter))
	r.sees("#selected", "2 samples")
	if got := r.saves("#save-tsv", "selection.tsv"); got != "\uFEFFsample\tsource\tyear\nash\tcheese\t2020\nbeech\tpatient\t2021\n" {
		t.Errorf("%q", got)
	}
	r.do(chromedp.Focus("#view"), chromedp.KeyEvent(kb.Escape))
	r.sees("#selected", "0 samples")
	r.do(chromedp.Click("#fit"), drag(795, 895, 2, 60, chromedp.ModifierShift))
	r.sees("#selected", "5 samples")
}

func TestColoursAndClusters(t *testing.T) {
	r := open(t, outbreak())
	r.sees("#legend li", "patient (2),cheese (1),fish (1),No value (1)")
	r.do(chromedp.Click("#legend li:first-child button"))
	r.sees("#selected", "2 samples")
	r.changesPicture("another column", chromedp.Focus("#color"), chromedp.KeyEvent(kb.ArrowDown))
	r.sees("#legend li", "2020 (1),2021 (1)")
	r.changesPicture("names", chromedp.Click("#names"))
	r.changesPicture("the slider", chromedp.Focus("#slider"), chromedp.KeyEvent(kb.ArrowRight))
	r.sees("#clusters", "1 cluster of")
	r.changesPicture("a typed threshold", typing("#threshold", "2"))
	r.sees("#clusters", "2 clusters of")
	r.do(typing("#search", "cedar"), chromedp.Click("#details button"))
	r.sees("#selected", "3 samples")
	image, err := png.Decode(strings.NewReader(r.saves("#save-png", "tree.png")))
	if err != nil || image.Bounds().Dx() != 2400 {
		t.Fatal("not a PNG of the view: ", err)
	}
	if image.At(3*middleX, 3*middleY) == image.At(2399, 0) {
		t.Error("the PNG lacks the circle in the middle")
	}
}

func TestPlainGraph(t *testing.T) {
	r := open(t, graph("plant", "a", "b", "c", "d"))
	r.do(typing("#search", "b"))
	r.sees("#details", "From plant: 2", "To c: 40")
	r.sees("#caption", "Total weight: 43")
	if svg := r.saves("#save-svg", "tree.svg"); !strings.Contains(svg, ">plant<") || strings.Count(svg, "<polygon") < 3 {
		t.Error("no names or arrows in", svg)
	}
}

func TestTextStaysText(t *testing.T) {
	names := []string{`</script><script>console.log(1)</script>`, "=1+1", `<img src=x onerror="console.log(2)">`, "<!--<script> @SCRIPT@", "東京 שלום 'q'\u2028"}
	values := []string{`<b>"bold"</b>`, "@SUM(A1)", "-5", "tab\tand\nline;=2", "bell\a"}
	r := open(t, samples(names, "<i>=", values))
	r.sees("#legend", values...)
	r.do(typing("#search", "onerror"), chromedp.MouseEvent(chromedp.MouseMoved, middleX, middleY))
	r.sees("#tip", names[2])
	r.sees("#details", names[0], names[2], names[3], "<i>=")
	if got := r.value(`document.querySelectorAll("img, b, i, script").length`); got != "2" {
		t.Error(got, "elements")
	}
	r.do(chromedp.Click("#names"), typing("#search", "202"))
	table := csv.NewReader(strings.NewReader(r.saves("#save-tsv", "selection.tsv")))
	table.Comma = '\t'
	rows, err := table.ReadAll()
	if err != nil || len(rows) != 6 {
		t.Fatal(rows, err)
	}
	for i, row := range rows[1:] {
		if apostrophe := map[int]string{1: "'"}[i]; row[0] != apostrophe+names[i] || row[1] != apostrophe+values[i] {
			t.Errorf("%q", row)
		}
	}
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(r.saves("#save-svg", "tree.svg")), &svg); err != nil || !slices.Contains(svg.Texts, names[2]) || !slices.Contains(svg.Texts, values[0]+" (1)") {
		t.Errorf("%q, %v", svg.Texts, err)
	}
}
