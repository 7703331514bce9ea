package spanning

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/arbor/arbor/internal/alleles"
	"github.com/arbor/arbor/internal/planes"
	"github.com/arbor/arbor/internal/simulate"
	"github.com/arbor/arbor/profile"
)

// localFarm serves every share itself, and notes the checksum of all that it is given.
type localFarm struct {
	tasks int
	stock bytes.Buffer
	given [][sha256.Size]byte
}

func (f *localFarm) Tasks() int { return f.tasks }

func (f *localFarm) Stock(_ context.Context, write func(io.Writer) error) (string, error) {
	err := write(&f.stock)
	f.given = append(f.given, sha256.Sum256(f.stock.Bytes()))
	return "", err
}

func (f *localFarm) Spread(ctx context.Context, _ string, order []byte, shares int, _ func(int)) (results [][]byte, err error) {
	f.given = append(f.given, sha256.Sum256(order))
	for share := 0; share < shares && err == nil; share++ {
		var out bytes.Buffer
		err = Serve(ctx, 1+share%2, bytes.NewReader(f.stock.Bytes()), bytes.NewReader(order), share, &out)
		results = append(results, out.Bytes())
	}
	return results, err
}

// everything returns all that both searches end with, which is more than their trees.
func everything(ctx context.Context, t *testing.T, p *simulate.Population, missing planes.Missing, threads int) string {
	table, err := profile.New(p.Loci, p.Names, p.Rows)
	if err != nil {
		t.Fatal(err)
	}
	set, err := planes.Pack(ctx, (*alleles.Table)(table), missing, threads)
	if err != nil {
		t.Fatal(err)
	}
	search := Search{Types: FindTypes(set, p.Names), Run: planes.NewRun(ctx, threads, nil)}
	a, m := Arborescence{Search: search}, MinimumTree{Search: search}
	if errA, errM := a.Solve(), m.Solve(); errA != nil || errM != nil {
		t.Fatal(errA, errM)
	}
	return fmt.Sprint(a.Candidates, a.Centrality, a.Parents, m.Candidates, m.Neighbourhoods, m.Links, m.Root)
}

func TestAFarmChangesNothing(t *testing.T) {
	for seed := range 45 {
		r := rand.New(rand.NewPCG(uint64(seed), 9))
		model := simulate.Varied(r, 1+r.IntN([]int{5, 200, 1800}[seed%3]))
		population, missing := model.Grow(r), planes.Missing(r.IntN(3))
		first, again := &localFarm{tasks: 1 + r.IntN(9)}, &localFarm{}
		again.tasks = first.tasks
		want := everything(t.Context(), t, population, missing, 2)
		if everything(WithFarm(t.Context(), first), t, population, missing, 1) != want || len(first.given) < 3 {
			t.Fatalf("seed %d, %+v: %d passes on %d tasks gave another result", seed, model, len(first.given)-1, first.tasks)
		}
		if everything(WithFarm(t.Context(), again), t, population, missing, 3); !slices.Equal(first.given, again.given) {
			t.Fatalf("seed %d, %+v: a second run gave other orders, and could not resume", seed, model)
		}
	}
}

func TestSharesAreBalanced(t *testing.T) {
	for _, n := range []int{7, 128, 1000, 4097} {
		var all []int32
		for share := range 7 {
			own := shareOf(planes.Sequence(n), 128, share, 7)
			if all = append(all, own...); len(own) != n/7 && len(own) != n/7+1 {
				t.Errorf("share %d has %d of %d", share, len(own), n)
			}
		}
		if slices.Sort(all); !slices.Equal(all, planes.Sequence(n)) {
			t.Errorf("the shares of %d overlap or leave a gap", n)
		}
	}
}
