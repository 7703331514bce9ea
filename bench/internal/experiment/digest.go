package experiment

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/arbor/arbor/bench/internal/report"
)

// largest returns the mean at the greatest size.
func (r results) largest() float64 { return r.bySize()[len(r)-1].mean() }

// exponent returns the k that best fits r ∝ edges^k.
func (r results) exponent(edges results) string {
	var x, y []float64
	for i, p := range r {
		x, y = append(x, math.Log(edges[i].mean())), append(y, math.Log(p.mean()))
	}
	_, k := stat.LinearRegression(x, y, nil, false)
	return fmt.Sprintf("%.2f", k)
}

// printDigest prints the figures by which the paper's claims are judged, for the largest input of each kind.
func (r results) printDigest() {
	report.Header("Graph", "Solver", "ms", "MB", "Time grows as edges to the power", "Memory")
	for _, experiment := range []string{solvers, heaps} {
		for _, input := range r.where(experiment, "", "", "").inputs() {
			for _, method := range r.where(experiment, input, "", "").methods() {
				of := func(figure string) results { return r.where(experiment, input, method, figure) }
				report.Row(input, method, report.Figure(1000*of(seconds).largest()), report.Figure(of(megabytes).largest()),
					of(seconds).exponent(of(edgeCount)), of(megabytes).exponent(of(edgeCount)))
			}
		}
	}
	fmt.Println()
	r.printSpeedUps()
	fmt.Println()
	r.printMemory()
	fmt.Println()
	r.printAccuracy()
	fmt.Println()
}

func (r results) printSpeedUps() {
	report.Header("Graph", "Vertices", "Edges edited", "ATree against Tarjan", "ATree against tuned", "Local repair against tuned")
	for _, input := range r.where(updates, "", "", "").inputs() {
		of := func(method, figure string) float64 { return r.where(updates, input, method, figure).largest() }
		for _, kind := range editKinds {
			faster := func(repair, solver string) string {
				return report.Times(of(solver, seconds)/of(repair, kind.deletion)) + ", " + report.Times(of(solver, seconds)/of(repair, kind.insertion))
			}
			report.Row(input, fmt.Sprint(of(tuned, vertexCount)), map[bool]string{false: "random", true: "tree"}[kind.ofTree],
				faster(atree, binary), faster(atree, tuned), faster(local, tuned))
		}
	}
}

func (r results) printMemory() {
	methods := []string{paperStatic, paperDynamic, binary, atree, tuned, local}
	report.Header(append([]string{"MB"}, methods...)...)
	for _, input := range r.where(memory, "", "", "").inputs() {
		row := []string{input}
		for _, method := range methods {
			if points := r.where(memory, input, method, megabytes); len(points) > 0 {
				row = append(row, report.Figure(points.largest()))
			} else {
				row = append(row, "")
			}
		}
		report.Row(row...)
	}
	for _, method := range r.where(command, "", "", "").methods() {
		of := func(figure string) float64 { return r.where(command, "", method, figure).largest() }
		fmt.Printf("\narbor %s on Salmonella's matrix of %.0f vertices: weight %.0f, %s s, %s MB\n",
			method, of(vertexCount), of("weight"), report.Figure(of(seconds)), report.Figure(of(megabytes)))
	}
}

func (r results) printAccuracy() {
	r = r.where(accuracy, "", "", "")
	report.Header(slices.Concat([]string{"Precision / recall %", "Missing %"}, r.methods())...)
	for _, input := range r.inputs() {
		for i, level := range r.where("", input, msTreeV2, recall).bySize() {
			row := []string{input, strconv.Itoa(level.size)}
			for _, method := range r.methods() {
				of := func(figure string) float64 { return r.where("", input, method, figure).bySize()[i].mean() }
				row = append(row, fmt.Sprintf("%.0f / %.0f", of(precision), of(recall)))
			}
			report.Row(row...)
		}
	}
}
