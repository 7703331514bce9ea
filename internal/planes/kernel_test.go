package planes

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/arbor/arbor/internal/alleles"
)

func randomTable(r *rand.Rand, samples, loci, mostAlleles int) *alleles.Table {
	t := alleles.New(make([]string, loci))
	for locus := range loci {
		for range 1 + r.IntN(mostAlleles)>>r.IntN(8) {
			t.AddLabel(locus, "")
		}
	}
	codes := make([]uint32, loci)
	for sample := range samples {
		for locus := range codes {
			if sample == 0 || r.IntN(3) == 0 {
				codes[locus] = uint32(r.IntN(t.Alleles(locus) + 1))
			}
		}
		t.Append(strconv.Itoa(sample), codes)
	}
	return t
}

func naive(t *alleles.Table, a, b int, missing Missing) (differ, both int32) {
	for locus := range t.Width() {
		if x, y := t.Code(a, locus), t.Code(b, locus); missing == AsAllele || x != alleles.Missing && y != alleles.Missing {
			if both++; x != y {
				differ++
			}
		}
	}
	return differ, both
}

func TestEveryKernelAgainstTheNaiveCount(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, shape := range [][2]int{{1, 1}, {7, 3000}, {8, 200_000}, {9, 40}, {17, 900}, {32, 5}, {33, 70_000}, {64, 2}, {65, 300}, {700, 20}} {
		for _, missing := range []Missing{Ignore, AsAllele} {
			samples := 1 + r.IntN(50)
			table := randomTable(r, samples, shape[0], shape[1])
			set, err := Pack(t.Context(), table, missing, 0)
			if err != nil {
				t.Fatal(err)
			}
			for _, k := range kernels {
				var block Block
				block.Hold(set, Sequence(samples))
				block.kernel = k
				block.Stream(Sequence(samples), func(a int, differ, both []int32) {
					for b := range samples {
						wantDiffer, wantBoth := naive(table, a, b, missing)
						pairDiffer, pairBoth := set.Compare(int32(a), int32(b))
						if differ[b] != wantDiffer || both[b] != wantBoth || pairDiffer != wantDiffer || pairBoth != wantBoth {
							t.Fatalf("%s on %v: got %d of %d, alone %d of %d, want %d of %d", k.name, shape, differ[b], both[b], pairDiffer, pairBoth, wantDiffer, wantBoth)
						}
					}
				})
				block.SameOnly = true
				block.Stream(Sequence(samples), func(a int, differ, both []int32) {
					for b := range samples {
						if wantDiffer, wantBoth := naive(table, a, b, missing); both[b]-differ[b] != wantBoth-wantDiffer {
							t.Fatalf("%s on %v: %d loci are the same, not %d", k.name, shape, wantBoth-wantDiffer, both[b]-differ[b])
						}
					}
				})
			}
		}
	}
	for _, k := range kernels {
		t.Log("tested the kernel", k.name)
	}
}

func TestEveryKernelSiftsAlike(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		var differ, both [MaxLanes]int32
		s := &Sieve{Shift: r.IntN(8)}
		for i := range MaxLanes {
			differ[i], both[i], s.Called[i], s.Scale[i], s.Offset[i], s.Bound[i] = r.Int32N(9), r.Int32N(9), r.Int32N(9), r.Int32N(99), r.Int32N(9)-4, r.Int32N(19)-4
		}
		lanes, left, right, less := 1+r.IntN(MaxLanes), r.Int32N(9)-4, r.Int32N(9)-4, r.Int32N(5)
		split := r.IntN(lanes + 1)
		var want Lanes
		for i := range lanes {
			if offset := map[bool]int32{true: left, false: right}[i < split]; (differ[i]+max(0, s.Called[i]-both[i])-less)*s.Scale[i]>>s.Shift+min(s.Offset[i], offset) <= s.Bound[i] {
				want[i/64] |= 1 << (i % 64)
			}
		}
		for _, k := range kernels {
			if got := (&Block{kernel: k}).Sift(s, differ[:lanes], both[:lanes], split, left, right, less); got != want {
				t.Fatalf("%s: got %x, want %x", k.name, got, want)
			}
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	for _, loci := range []int{7, 3002} {
		set, _ := Pack(b.Context(), randomTable(rand.New(rand.NewPCG(1, 1)), 2000, loci, 1000), Ignore, 0)
		for _, k := range kernels {
			b.Run(k.name+"/"+strconv.Itoa(loci), func(b *testing.B) {
				var block Block
				block.Hold(set, Sequence(set.Lanes()))
				block.kernel = k
				for rows := Sequence(2000); b.Loop(); {
					block.Stream(rows, func(int, []int32, []int32) {})
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*2000*set.Lanes()), "ns/pair")
			})
		}
	}
}
