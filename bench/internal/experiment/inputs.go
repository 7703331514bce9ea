package experiment

import (
	"bufio"
	encoding "encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math"
	"os"
	"slices"

	"github.com/arbor/arbor"
	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/graphgen"
	"github.com/arbor/arbor/profile"
)

// matrix is a complete graph, from which a cell of absent has been deleted.
type matrix = arbor.Matrix[uint16]

const absent = math.MaxUint16

func newMatrix(n int) matrix {
	return matrix{N: n, Cells: make([]uint16, n*n), Absent: new(uint16(absent))}
}

func generate(t Trial) (iter.Seq[graphgen.Edge], error) {
	switch seed := uint64(t.Instance + 1); t.Input {
	case erdosRenyi:
		return graphgen.ErdosRenyi(t.Size, 0.02, seed)
	case scaleFree:
		return graphgen.ScaleFree(t.Size, seed)
	case duplication:
		return graphgen.Duplication(t.Size, 0.5, seed)
	default:
		return graphgen.Complete(t.Size, seed)
	}
}

// loadEdges counts the edges first, so that a growing list leaves no garbage to be measured.
func loadEdges(t Trial) ([]graphgen.Edge, error) {
	edges, err := generate(t)
	if err != nil {
		return nil, err
	}
	count := 0
	for range edges {
		count++
	}
	return slices.AppendSeq(make([]graphgen.Edge, 0, count), edges), nil
}

func loadMatrix(o order) (matrix, error) {
	if o.Matrix != "" {
		return readCorner(o.Matrix, o.Size)
	}
	edges, err := generate(o.Trial)
	if err != nil {
		return matrix{}, err
	}
	m := newMatrix(o.Size)
	for e := range edges {
		m.Cells[int(e.Source)*m.N+int(e.Target)] = uint16(e.Weight)
	}
	return m, nil
}

// readCorner returns the distances among the first percent of a matrix file's rows.
func readCorner(path string, percent int) (matrix, error) {
	file, err := os.Open(path)
	if err != nil {
		return matrix{}, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return matrix{}, err
	}
	rows := int(math.Sqrt(float64(info.Size() / 2)))
	m := newMatrix((rows*percent + 50) / 100)
	row := make([]byte, 2*m.N)
	for u := 0; u < m.N && err == nil; u++ {
		if _, err = file.ReadAt(row, int64(2*u*rows)); err == nil {
			_, err = encoding.Decode(row, encoding.LittleEndian, m.Cells[u*m.N:][:m.N])
		}
	}
	return m, err
}

// matrixFile returns the file of a real table's distances, which it writes once, or nothing for a random graph.
func (s *Suite) matrixFile(input string) (string, error) {
	i := slices.IndexFunc(tables, func(t table) bool { return t.name == input })
	if i < 0 {
		return "", nil
	}
	path := s.scratch(tables[i].file + ".matrix")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	samples, err := profile.ReadFile(s.tablePath(tables[i]), profile.Options{})
	if err != nil {
		return "", err
	}
	if samples.NumLoci() >= absent {
		return "", fmt.Errorf("%s has too many loci", tables[i].file)
	}
	profiles, err := distance.New(samples, distance.Options{})
	if err != nil {
		return "", err
	}
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	w, rows := bufio.NewWriter(file), min(samples.Len(), s.rows(tables[i]))
	err = profiles.Rows(false, func(sample int, distances []int32) error {
		if sample >= rows {
			return nil
		}
		cells := w.AvailableBuffer()
		for _, d := range distances[:rows] {
			cells = encoding.LittleEndian.AppendUint16(cells, uint16(d))
		}
		_, err := w.Write(cells)
		return err
	})
	return path, errors.Join(err, w.Flush(), file.Close())
}

func (s *Suite) rows(t table) int {
	if s.Quick {
		return min(t.rows, quickRows)
	}
	return t.rows
}
