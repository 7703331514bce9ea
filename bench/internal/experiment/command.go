package experiment

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"slices"
)

// tryCommand measures a whole process of arbor, on the matrix that arbor dist writes for Salmonella.
func (s *Suite) tryCommand(t Trial) (Figures, error) {
	path, err := s.matrixFile(salmonella.name)
	if err != nil {
		return nil, err
	}
	m, err := readCorner(path, t.Size)
	if err != nil {
		return nil, err
	}
	optimum, err := provenWeight(m)
	if err != nil {
		return nil, err
	}
	content, err := os.ReadFile(s.tablePath(salmonella))
	if err != nil {
		return nil, err
	}
	lines := slices.Collect(bytes.Lines(content))[:m.N+1]
	rows, distances, edits := s.scratch("rows.tsv"), s.scratch("distances.tsv"), s.scratch("edits")
	if err := os.WriteFile(rows, bytes.Join(lines, nil), 0o600); err != nil {
		return nil, err
	}
	if _, _, err := s.capture(s.Arbor, "dist", rows, "-o", distances); err != nil {
		return nil, err
	}
	args := []string{s.Arbor, t.Method, distances, "--to", "json"}
	if t.Method == "update" {
		// Each of the first types gets a free edge, which changes the tree, and then its own again.
		var script []byte
		name := func(v int) []byte { return bytes.Fields(lines[v+1])[0] }
		for v := range editsPerRound {
			script = fmt.Appendf(script, "set %[1]s %[2]s 0\nset %[1]s %[2]s %[3]d\n", name(m.N-1), name(v), m.Cells[(m.N-1)*m.N+v])
		}
		if err := os.WriteFile(edits, script, 0o600); err != nil {
			return nil, err
		}
		args = append(args[:3], edits)
	}
	output, usage, err := s.capture(args...)
	if err != nil {
		return nil, err
	}
	var last struct{ Weight int }
	for replies := json.NewDecoder(bytes.NewReader(output)); replies.More() && err == nil; {
		err = replies.Decode(&last)
	}
	if err == nil && last.Weight != optimum {
		err = fmt.Errorf("the weight is %d, not %d", last.Weight, optimum)
	}
	return Figures{vertexCount: float64(m.N), "weight": float64(last.Weight), seconds: usage.Seconds, megabytes: usage.Megabytes}, err
}
