package edgeset

import "github.com/arbor/arbor/internal/graph"

// Forest is a choice of one edge, or NoArc, for each vertex. It remembers how it has changed.
type Forest struct {
	// Arcs must be changed through Set.
	Arcs []Arc
	// Edges counts the arcs other than NoArc.
	Edges int
	// Journal holds the former arc of each vertex that was Set since Forget.
	Journal []Former
	noted   []bool
}

// Former is the edge that a vertex had.
type Former struct {
	Vertex int32
	Arc    Arc
}

// Resize adds roots, or drops them from the end, until there are n vertices.
func (f *Forest) Resize(n int) {
	for len(f.Arcs) < n {
		f.Arcs, f.noted = append(f.Arcs, NoArc), append(f.noted, false)
	}
	f.Arcs, f.noted = f.Arcs[:n], f.noted[:n]
}

// Set gives v another edge.
func (f *Forest) Set(v int32, a Arc) {
	old := f.Arcs[v]
	if a == old {
		return
	}
	if !f.noted[v] {
		f.noted[v], f.Journal = true, append(f.Journal, Former{v, old})
	}
	if old.Source == graph.None {
		f.Edges++
	}
	if a.Source == graph.None {
		f.Edges--
	}
	f.Arcs[v] = a
}

// Forget empties the journal.
func (f *Forest) Forget() {
	for _, former := range f.Journal {
		f.noted[former.Vertex] = false
	}
	const worthKeeping = 1 << 12
	if f.Journal = f.Journal[:0]; cap(f.Journal) > worthKeeping {
		f.Journal = nil
	}
}

// Undo restores what the journal holds.
func (f *Forest) Undo() {
	for _, former := range f.Journal {
		f.Set(former.Vertex, former.Arc)
	}
	f.Forget()
}
