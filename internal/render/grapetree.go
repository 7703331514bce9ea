package render

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"
)

// GrapeTree writes a tree of samples as GrapeTree's viewer saves one: nodes,
// links between their positions, and metadata by name.
func GrapeTree(out io.Writer, t *Tree) error {
	type link struct {
		Source   int         `json:"source"`
		Target   int         `json:"target"`
		Distance json.Number `json:"distance"`
	}
	type category struct {
		Label       string `json:"label"`
		Type        string `json:"coltype"`
		Grouping    string `json:"grouptype"`
		ColorScheme string `json:"colorscheme"`
	}
	var file struct {
		Links      []link                       `json:"links"`
		Nodes      []string                     `json:"nodes"`
		Metadata   map[string]map[string]string `json:"metadata"`
		Categories map[string]category          `json:"metadata_options"`
		Initial    string                       `json:"initial_category,omitempty"`
		Newick     string                       `json:"newickTree"`
	}
	var newick bytes.Buffer
	if err := Newick(&newick, t); err != nil {
		return err
	}
	file.Links, file.Newick = []link{}, strings.TrimSpace(newick.String())
	file.Metadata, file.Categories = map[string]map[string]string{}, map[string]category{}
	// The viewer keeps these keys for itself.
	columns := distinct([]string{"ID", "__Node", "__selected", "nothing"}, t.Samples.Columns)
	for i, column := range columns {
		if file.Categories[column] = (category{column, "character", "size", "category"}); t.Samples.Columns[i] == t.Samples.Color {
			file.Initial = column
		}
	}
	// The root comes first, and every link after the one into its source.
	position := make([]int, t.Vertices)
	for i, v := range t.preorder() {
		name := string(t.AppendName(nil, v))
		position[v], file.Nodes, file.Metadata[name] = i, append(file.Nodes, name), map[string]string{"ID": name}
		for j, value := range t.metadata(v) {
			file.Metadata[name][columns[j]] = value
		}
		if parent := t.Parent(v); parent >= 0 {
			file.Links = append(file.Links, link{position[parent], i, json.Number(t.AppendWeight(nil, v))})
		}
	}
	return json.NewEncoder(out).Encode(file)
}
