package experiment

import (
	"bytes"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// panel is one pair of axes, with a curve for each method.
type panel struct {
	title, x, y string
	points      results
	logarithmic bool
}

func (r results) writePlots(folder string) error {
	pictures := map[string][]panel{}
	add := func(picture string, p panel) { pictures[picture] = append(pictures[picture], p) }
	for _, experiment := range []string{solvers, heaps} {
		for _, figure := range []string{seconds, megabytes} {
			for _, input := range r.where(experiment, "", "", "").inputs() {
				add(experiment, panel{input, "vertices", figure, r.where(experiment, input, "", figure), experiment == solvers && figure == seconds})
			}
		}
	}
	for _, input := range r.where(updates, "", "", "").inputs() {
		x := "% of the table"
		if input == complete {
			x = "vertices"
		}
		for _, kind := range editKinds {
			for _, figure := range []string{kind.deletion, kind.insertion} {
				points := slices.Concat(r.where(updates, input, "", seconds), r.where(updates, input, "", figure))
				add(strings.Fields(figure)[0]+"-edits", panel{input + ", " + strings.Fields(figure)[1], x, seconds, points, true})
			}
		}
		add(memory, panel{input, x, megabytes, r.where(memory, input, "", ""), true})
	}
	for _, figure := range []string{precision, recall} {
		for _, input := range r.where(accuracy, "", "", "").inputs() {
			add(accuracy, panel{input, "% of calls missing", figure + " of splits, %", r.where(accuracy, input, "", figure), false})
		}
	}
	for name, panels := range pictures {
		if err := writePicture(filepath.Join(folder, name+".png"), panels); err != nil {
			return err
		}
	}
	return nil
}

func writePicture(path string, panels []panel) error {
	const width, height, legendHeight, gap = 11 * vg.Inch, 2.6 * vg.Inch, 0.4 * vg.Inch, 0.15 * vg.Inch
	columns := max(2, min(4, len(panels)/2))
	var grid [][]*plot.Plot
	var all results
	for row := range slices.Chunk(panels, columns) {
		plots := make([]*plot.Plot, columns)
		for i, p := range row {
			var err error
			if plots[i], err = p.draw(); err != nil {
				return err
			}
			all = append(all, p.points...)
		}
		grid = append(grid, plots)
	}
	image := vgimg.NewWith(vgimg.UseWH(width, vg.Length(len(grid))*height+legendHeight), vgimg.UseDPI(100))
	whole := draw.New(image)
	tiles := draw.Tiles{Rows: len(grid), Cols: columns, PadX: gap, PadY: gap, PadLeft: gap, PadRight: gap, PadBottom: gap, PadTop: legendHeight}
	for i, row := range plot.Align(grid, tiles, whole) {
		for j, canvas := range row {
			if grid[i][j] != nil {
				grid[i][j].Draw(canvas)
			}
		}
	}
	left := 4 * gap
	for _, method := range all.methods() {
		legend := plot.NewLegend()
		legend.Top, legend.Left, legend.XOffs, legend.YOffs = true, true, left, -gap/2
		line, marks := curve(method, nil)
		legend.Add(method, line, marks)
		legend.Draw(whole)
		left += legend.ThumbnailWidth + legend.TextStyle.Width(method) + 2*gap
	}
	var png bytes.Buffer
	if _, err := (vgimg.PngCanvas{Canvas: image}).WriteTo(&png); err != nil {
		return err
	}
	return os.WriteFile(path, png.Bytes(), 0o666)
}

// leastShown stands in on a logarithmic axis for what was too small to measure.
var leastShown = map[string]float64{seconds: 1e-8, megabytes: 0.1}

func (p panel) draw() (*plot.Plot, error) {
	axes := plot.New()
	axes.Title.TextStyle.Font.Size = 11
	axes.Title.Text, axes.X.Label.Text, axes.Y.Label.Text = p.title, p.x, p.y
	axes.Add(&plotter.Grid{Horizontal: draw.LineStyle{Color: color.Gray{Y: 225}, Width: 0.5}})
	for _, method := range p.points.methods() {
		var spread plotutil.ErrorPoints
		for _, at := range p.points.where("", "", method, "").bySize() {
			shown := func(value float64) float64 { return max(value, leastShown[p.y]) }
			mean := shown(at.mean())
			spread.XYs = append(spread.XYs, plotter.XY{X: float64(at.size), Y: mean})
			spread.YErrors = append(spread.YErrors, struct{ Low, High float64 }{mean - shown(slices.Min(at.values)), shown(slices.Max(at.values)) - mean})
		}
		bars, err := plotter.NewYErrorBars(spread)
		if err != nil {
			return nil, err
		}
		line, marks := curve(method, spread.XYs)
		bars.Color, bars.Width, bars.CapWidth = line.Color, 0.5, 3
		axes.Add(bars, line, marks)
	}
	axes.X.Tick.Marker = sizeTicks(p.points.where("", "", p.points[0].method, "").bySize())
	switch {
	case p.logarithmic:
		useDecades(&axes.Y)
	case strings.HasSuffix(p.y, "%"):
		axes.Y.Min, axes.Y.Max = 0, 100
	default:
		axes.Y.Min = 0
	}
	return axes, nil
}

// sizeTicks marks every size, and labels those that have room, from the greatest down.
func sizeTicks(points results) (ticks plot.ConstantTicks) {
	const mostLabels = 5
	span, labelled := points[len(points)-1].size-points[0].size, math.Inf(1)
	for _, at := range slices.Backward(points) {
		tick := plot.Tick{Value: float64(at.size)}
		if labelled-tick.Value > float64(span)/mostLabels {
			tick.Label, labelled = strconv.Itoa(at.size), tick.Value
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// useDecades stands in for plot.LogTicks, which labels 0.0001 as 9.999999999999999e-05.
func useDecades(axis *plot.Axis) {
	var ticks plot.ConstantTicks
	least, greatest := int(math.Floor(math.Log10(axis.Min))), int(math.Floor(math.Log10(axis.Max)))+1
	for power := least; power <= greatest; power++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: strconv.FormatFloat(math.Pow10(power), 'g', -1, 64)})
	}
	axis.Scale, axis.Tick.Marker, axis.Min, axis.Max = plot.LogScale{}, ticks, math.Pow10(least), math.Pow10(greatest)
}

// colours are from the palette of Okabe and Ito, which colour-blind readers can tell apart.
var colours = []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {230, 159, 0, 255}, {204, 121, 167, 255}, {0, 0, 0, 255}, {130, 130, 130, 255}}

// styles gives a method the same colour and mark in every picture.
var styles = map[string]int{
	tuned: 0, binary: 1, binomial: 2, pairing: 3, edmonds: 4, local: 2, atree: 4, paperDynamic: 5, paperStatic: 6,
	msTreeV2: 0, goeBURST: 1, unrecrafted: 2, scaled: 3, grapeTree: 4,
}

func curve(method string, points plotter.XYs) (*plotter.Line, *plotter.Scatter) {
	style := styles[method]
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colours[style], Width: 1.2}}
	if method == paperStatic || method == paperDynamic {
		line.Dashes = plotutil.Dashes(2)
	}
	return line, &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: colours[style], Radius: 2.5, Shape: plotutil.Shape(style)}}
}
