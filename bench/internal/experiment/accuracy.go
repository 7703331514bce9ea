package experiment

import (
	"bytes"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/arbor/arbor/bench/internal/splits"
	"github.com/arbor/arbor/internal/simulate"
)

type outbreak struct {
	name  string
	model simulate.Model
}

// Each has about 300 samples.
var outbreaks = []outbreak{
	{"Outbreak, 80% sampled", simulate.Model{Members: 375, Loci: 2000, Mutations: 4, Founders: 0.02, Unsampled: 0.2}},
	{"Outbreak, 25% sampled", simulate.Model{Members: 1200, Loci: 2000, Mutations: 4, Founders: 0.02, Unsampled: 0.75}},
	{"Outbreak, a quarter poorly called", simulate.Model{Members: 600, Loci: 2000, Mutations: 4, Founders: 0.02, Unsampled: 0.5, Poor: 0.25}},
	{"Diverse population", simulate.Model{Members: 600, Loci: 2000, Mutations: 100, Founders: 0.02, Unsampled: 0.5}},
}

const (
	msTreeV2    = "MSTreeV2"
	unrecrafted = "MSTreeV2, no recrafting"
	goeBURST    = "goeBURST"
	scaled      = "goeBURST, --missing scale"
	grapeTree   = "grapetree-rs"
)

var treeFlags = map[string][]string{unrecrafted: {"--no-recraft"}, goeBURST: {"--method", "goeburst"}, scaled: {"--method", "goeburst", "--missing", "scale"}}

func (s *Suite) treeMethods() []string {
	methods := []string{msTreeV2, unrecrafted, goeBURST, scaled}
	if s.GrapeTree != "" {
		methods = append(methods, grapeTree)
	}
	return methods
}

// tryTree compares a method's tree with the true genealogy. Methods are deterministic, so each run has a new population.
func (s *Suite) tryTree(t Trial) (Figures, error) {
	model := outbreaks[slices.IndexFunc(outbreaks, func(o outbreak) bool { return o.name == t.Input })].model
	model.Missing = float64(t.Size) / 100
	population := model.Grow(rand.New(rand.NewPCG(uint64(t.Instance), uint64(t.Run))))
	truth, err := genealogy(population).Splits(population.Names)
	if err != nil {
		return nil, err
	}
	var content bytes.Buffer
	if err := population.Write(&content); err != nil {
		return nil, err
	}
	path := s.scratch("outbreak.tsv")
	if err := os.WriteFile(path, content.Bytes(), 0o600); err != nil {
		return nil, err
	}
	args := append([]string{s.Arbor, "tree", path}, treeFlags[t.Method]...)
	if t.Method == grapeTree {
		args = []string{s.GrapeTree, "-p", path, "--native"}
	}
	newick, _, err := s.capture(args...)
	if err != nil {
		return nil, err
	}
	tree, err := splits.ParseNewick(string(newick))
	if err != nil {
		return nil, err
	}
	found, err := tree.Splits(population.Names)
	return Figures{vertexCount: float64(len(population.Names)), precision: 100 * found.ShareIn(truth), recall: 100 * truth.ShareIn(found)}, err
}

func genealogy(p *simulate.Population) splits.Tree {
	tree := make(splits.Tree, len(p.Parents))
	for member, parent := range p.Parents {
		tree[member] = splits.Node{Parent: parent, Length: float64(p.Changes[member])}
	}
	for sample, member := range p.Members {
		tree[member].Sample = p.Names[sample]
	}
	return tree
}
