package planes

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/arbor/arbor/internal/alleles"
)

// familyTable has 400 samples that each copy one of the last few, or now and then none.
func familyTable(r *rand.Rand, loci, mostAlleles, reach int, missing float64) *alleles.Table {
	t := randomTable(r, 0, loci, mostAlleles)
	var genomes [][]uint32
	for sample := range 400 {
		genome := make([]uint32, loci)
		if sample > 0 && r.IntN(80) > 0 {
			copy(genome, genomes[sample-1-r.IntN(min(sample, reach))])
		}
		for locus, code := range genome {
			if code == alleles.Missing || r.IntN(loci) < 3 {
				genome[locus] = uint32(1 + r.IntN(t.Alleles(locus)))
			}
		}
		genomes = append(genomes, slices.Clone(genome))
		for range int(2 * r.Float64() * missing * float64(loci)) {
			genome[r.IntN(loci)] = alleles.Missing
		}
		t.Append(strconv.Itoa(sample), genome)
	}
	return t
}

func TestDerivedCountsAreThoseCompared(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i, table := range []*alleles.Table{
		familyTable(r, 128, 30_000, 400, 0.02),
		familyTable(r, 333, 600, 1, 0),
		familyTable(r, 1000, 300, 20, 0.05),
		familyTable(r, 200, 200, 400, 0.001),
	} {
		set, err := Pack(t.Context(), table, []Missing{Ignore, Ignore, Scale, AsAllele}[i], 0)
		// The last rows stay out of the pedigree.
		if err != nil || set.TraceKin(NewRun(t.Context(), 0, nil), Sequence(390)) != nil || set.kin.Load() == nil {
			t.Fatalf("table %d has no pedigree: %v", i, err)
		}
		shuffled := Sequence(400)
		r.Shuffle(400, func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
		var block Block
		for _, k := range kernels {
			for _, block.SameOnly = range []bool{false, true} {
				held := shuffled[r.IntN(200):][:MaxLanes-r.IntN(2)*r.IntN(100)]
				block.Hold(set, held)
				block.kernel = k
				for _, rows := range [][]int32{set.ByKin(Sequence(400)), shuffled, shuffled[:3]} {
					next := 0
					block.StreamKin(rows, func(at int, differ, both []int32) {
						for lane, row := range held {
							wantDiffer, wantBoth := set.Compare(rows[next], row)
							if at != next || both[lane]-differ[lane] != wantBoth-wantDiffer || !block.SameOnly && both[lane] != wantBoth {
								t.Fatalf("%s on table %d: got %d of %d, want %d of %d", k.name, i, differ[lane], both[lane], wantDiffer, wantBoth)
							}
						}
						next++
					})
					if next != len(rows) || len(block.codes) == 0 {
						t.Fatalf("%s on table %d: %d of %d rows were visited, or none derived", k.name, i, next, len(rows))
					}
				}
			}
		}
	}
}
