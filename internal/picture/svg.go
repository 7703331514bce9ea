package picture

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/arbor/arbor/internal/render"
)

// The tree is scaled to fit these, so that the legend beside it stays legible.
const (
	frameWidth, frameHeight = 1120, 800
	greatestScale           = 1.6
	legendLine              = 22
	ink, glowColor          = "#222222", "#4a7fb0"
)

// SVG writes a tree as a picture.
func SVG(out io.Writer, t *render.Tree) error {
	s, err := New(t)
	if err != nil {
		return err
	}
	d := &drawing{Scene: s, out: bufio.NewWriter(out), scale: min(greatestScale, frameWidth/s.Width, frameHeight/s.Height)}
	d.document()
	return d.out.Flush()
}

type drawing struct {
	*Scene
	out   *bufio.Writer
	scale float64
}

// printf leaves errors to Flush.
func (d *drawing) printf(format string, args ...any) { _, _ = fmt.Fprintf(d.out, format, args...) }

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder takes every write
	return escaped.String()
}

func (d *drawing) document() {
	const longestLabel = 40
	treeWidth, treeHeight := d.Width*d.scale, d.Height*d.scale
	width, height, legend := treeWidth, treeHeight, []string{}
	if d.Color >= 0 {
		legend = append(legend, abridge(d.Columns[d.Color].Name, longestLabel))
		for _, class := range d.Columns[d.Color].Classes {
			legend = append(legend, fmt.Sprintf("%s (%d)", abridge(class.Label, longestLabel), class.Count))
		}
	}
	for i, line := range legend {
		width, height = max(width, treeWidth+50+1.25*textWidth(line)), max(height, float64(legendLine*(i+2)))
	}
	width, height = math.Ceil(max(width, 2*margin+textWidth(d.Caption))), math.Ceil(height+30)
	d.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g" font-family="Helvetica, Arial, sans-serif">`+"\n", width, height)
	d.printf("<rect width=\"100%%\" height=\"100%%\" fill=\"#ffffff\"/>\n<g transform=\"scale(%.6g)\">\n", d.scale)
	d.glow()
	d.links()
	d.circles()
	d.labels()
	d.printf("</g>\n")
	for i, line := range legend {
		x, y, weight := treeWidth+12, legendLine*(i+1), "bold"
		if i > 0 {
			d.printf(`<circle cx="%.1f" cy="%d" r="7" fill="%s" stroke="%s" stroke-width="0.7"/>`, x+7, y-4, d.Columns[d.Color].Classes[i-1].Color, ink)
			x, weight = x+20, "normal"
		}
		d.printf("<text x=\"%.1f\" y=\"%d\" font-size=\"13\" font-weight=\"%s\" fill=\"%s\">%s</text>\n", x, y, weight, ink, escape(line))
	}
	d.printf("<text x=\"%d\" y=\"%g\" font-size=\"12\" fill=\"#555555\">%s</text>\n</svg>\n", margin, height-12, escape(d.Caption))
}

// rims returns where a link leaves its source and meets its target, and its direction.
func (s *Scene) rims(l Link) (from, to, along complex128) {
	a, b := s.Circles[l.Source], s.Circles[l.Target]
	along = complex(b.X-a.X, b.Y-a.Y) / complex(math.Hypot(b.X-a.X, b.Y-a.Y), 0)
	return complex(a.X, a.Y) + along*complex(a.Radius, 0), complex(b.X, b.Y) - along*complex(b.Radius, 0), along
}

func point(p complex128) string { return fmt.Sprintf("%.1f %.1f", real(p), imag(p)) }

func (d *drawing) links() {
	width := max(1.2, 0.5/d.scale)
	d.printf("<g stroke=\"#777777\" stroke-width=\"%.3g\" fill=\"#777777\">\n", width)
	for _, l := range d.Links {
		from, to, along := d.rims(l)
		d.printf(`<path d="M%sL%s"`, point(from), point(to))
		if l.Shortened {
			d.printf(` stroke-dasharray="%.3g"`, 4*width)
		}
		if d.printf("/>\n"); d.Plain {
			d.printf("<path d=\"M%sL%sL%sZ\" stroke=\"none\"/>\n", point(to), point(to+along*(-10+4i)), point(to+along*(-10-4i)))
		}
	}
	d.printf("</g>\n")
}

// shares counts a circle's samples in each class of the legend.
func (d *drawing) shares(c Circle) (classes []Class) {
	if d.Color < 0 {
		return []Class{{Color: plainColor, Count: len(c.Members)}}
	}
	column := d.Columns[d.Color]
	counts := make([]int, len(column.Classes))
	for _, member := range c.Members {
		counts[column.ClassOf[member]]++
	}
	for class, count := range counts {
		if count > 0 {
			classes = append(classes, Class{Color: column.Classes[class].Color, Count: count})
		}
	}
	return classes
}

// glow shows the colours of circles that are too small to see.
func (d *drawing) glow() {
	const leastRadius = 2.2
	d.printf("<g fill-opacity=\"0.55\">\n")
	for _, c := range d.Circles {
		if c.Radius*d.scale < leastRadius/2 {
			color := glowColor
			if d.Color >= 0 {
				color = slices.MaxFunc(d.shares(c), func(a, b Class) int { return a.Count - b.Count }).Color
			}
			d.printf("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"/>\n", c.X, c.Y, leastRadius/d.scale, color)
		}
	}
	d.printf("</g>\n")
}

func (d *drawing) circles() {
	d.printf("<g stroke=\"%s\" stroke-width=\"0.8\">\n", ink)
	for _, c := range d.Circles {
		names, shares := make([]string, len(c.Members)), d.shares(c)
		for i, member := range c.Members {
			names[i] = d.Names[member]
		}
		d.printf(`<g><title>%s</title><circle cx="%.1f" cy="%.1f" r="%.1f" fill="%s"/>`, escape(strings.Join(names, ", ")), c.X, c.Y, c.Radius, shares[0].Color)
		rim := func(samples int) string {
			sin, cos := math.Sincos(2 * math.Pi * float64(samples) / float64(len(c.Members)))
			return point(complex(c.X+c.Radius*sin, c.Y-c.Radius*cos))
		}
		done := shares[0].Count
		for _, share := range shares[1:] {
			d.printf(`<path d="M%s L%s A%.1f %.1[3]f 0 %d 1 %sZ" fill="%s" stroke-linejoin="round"/>`, point(complex(c.X, c.Y)), rim(done), c.Radius,
				(2*share.Count-1)/len(c.Members), rim(done+share.Count), share.Color)
			done += share.Count
		}
		if c.Root {
			d.printf(`<circle cx="%.1f" cy="%.1f" r="%.1f" fill="none"/>`, c.X, c.Y, c.Radius-3)
		}
		d.printf("</g>\n")
	}
	d.printf("</g>\n")
}

func (d *drawing) labels() {
	const baseline = 3.8
	d.printf("<g font-size=\"11\" text-anchor=\"middle\" fill=\"%s\">\n", ink)
	for _, l := range d.Links {
		from, to, _ := d.rims(l)
		at, width := from+(to-from)*complex(l.At, 0), textWidth(l.Label)+2
		d.printf("<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"11\" rx=\"4\" fill=\"#ffffff\"/><text x=\"%.1f\" y=\"%.1f\">%s</text>\n",
			real(at)-width/2, imag(at)-5.5, width, real(at), imag(at)+baseline, escape(l.Label))
	}
	for _, c := range d.Circles {
		if c.Label != "" {
			d.printf("<text x=\"%.1f\" y=\"%.1f\">%s</text>\n", c.X, c.Y+baseline, escape(c.Label))
		}
	}
	d.printf("</g>\n")
}
