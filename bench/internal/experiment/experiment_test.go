package experiment

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/arbor/arbor"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAJournalResumesAfterHalfALine(t *testing.T) {
	path, want := filepath.Join(t.TempDir(), "new", "journal"), map[Trial]entry{}
	for run := range 3 {
		j, e := must(openJournal(path)), entry{Trial{Input: erdosRenyi, Run: run}, Figures{seconds: 0.25}, 7}
		if !reflect.DeepEqual(j.entries, want) {
			t.Fatalf("got %v, want %v", j.entries, want)
		}
		if err := j.add(e); err != nil {
			t.Fatal(err)
		}
		must(j.file.WriteString(`{"Experi`))
		j.file.Close()
		want[e.Trial] = e
	}
	if err := os.WriteFile(path, []byte("no trial\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := openJournal(path); err == nil {
		t.Error("a foreign file was taken for a journal")
	}
}

func TestWrongAnswersAreCaught(t *testing.T) {
	m := must(loadMatrix(order{Trial: Trial{Input: complete, Size: 30}}))
	for name, spoil := range map[string]func(without [][]answer){
		"":                  func([][]answer) {},
		"a stale tree":      func(without [][]answer) { without[3][0] = without[2][0] },
		"a wrong total":     func(without [][]answer) { without[5][1].weight++ },
		"a missing edge":    func(without [][]answer) { copy(without[0][0].parents, []int32{-1, -1}) },
		"a suboptimal tree": func(without [][]answer) { without[0][0] = without[editsPerRound][0] },
	} {
		var r round
		if _, _, err := r.play(must(arbor.NewDynamicMatrix[int](m)), rand.New(rand.NewPCG(1, 1)), true); err != nil {
			t.Fatal(err)
		}
		spoil(r.without[:])
		if err := r.check(m, must(provenWeight(m))); (err == nil) != (name == "") {
			t.Errorf("%q gives %v", name, err)
		}
	}
}
