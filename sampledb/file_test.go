package sampledb_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	bolt "go.etcd.io/bbolt"

	"github.com/arbor/arbor/distance"
	"github.com/arbor/arbor/phylo"
	"github.com/arbor/arbor/profile"
	"github.com/arbor/arbor/sampledb"
)

// testdata/version1.db stands for the databases that users keep. It must never be rewritten.
func fixture(t *testing.T) (path string, content []byte) {
	t.Helper()
	path, content = filepath.Join(t.TempDir(), "db"), must(os.ReadFile("testdata/version1.db"))
	write(t, path, content)
	return path, content
}

func write(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
}

func addOne(path string) error {
	table := must(profile.ReadFile("testdata/version1.tsv", profile.Options{}))
	var loci, alleles []string
	for locus := range table.NumLoci() {
		loci, alleles = append(loci, table.Locus(locus)), append(alleles, table.Allele(0, locus))
	}
	alleles[0] = "999"
	_, err := sampledb.Add(path, must(profile.New(loci, []string{"new"}, [][]string{alleles})), sampledb.AddOptions{})
	return err
}

func TestVersion1OpensWhole(t *testing.T) {
	path, _ := fixture(t)
	db, want := must(sampledb.Open(path, sampledb.Options{})), must(profile.ReadFile("testdata/version1.tsv", profile.Options{}))
	table := must(db.Table())
	for sample := range want.Len() {
		for locus := range want.NumLoci() {
			if table.Name(sample) != want.Name(sample) || table.Locus(locus) != want.Locus(locus) || table.Allele(sample, locus) != want.Allele(sample, locus) {
				t.Fatalf("sample %d differs at locus %d", sample, locus)
			}
		}
	}
	if describe(must(db.Tree(phylo.MSTreeV2))) != describe(must(phylo.Build(want, phylo.MSTreeV2, distance.Options{}))) {
		t.Error("another tree")
	}
	if got := fmt.Sprint(db.Settings(), must(db.Clusters([]int{2, 7})), must(db.History())); got+"\n" != string(must(os.ReadFile("testdata/version1.txt"))) {
		t.Error(got)
	}
	if err := errors.Join(addOne(path), sampledb.Check(path, sampledb.Options{})); err != nil {
		t.Error(err)
	}
}

func TestForeignAndNewerFilesStayUntouched(t *testing.T) {
	edit := func(path, bucket, key, value string) {
		db := must(bolt.Open(path, 0o600, &bolt.Options{NoFreelistSync: true}))
		err := db.Update(func(tx *bolt.Tx) error {
			return must(tx.CreateBucketIfNotExists([]byte(bucket))).Put([]byte(key), []byte(value))
		})
		if err := errors.Join(err, db.Close()); err != nil {
			t.Fatal(err)
		}
	}
	newer, _ := fixture(t)
	other, table, empty := newer+".bolt", newer+".tsv", newer+".empty"
	edit(newer, "arbor", "version", "2")
	edit(other, "things", "a", "b")
	write(t, table, []byte("sample\tlocus\nsomething\t1\n"))
	write(t, empty, nil)
	for path, want := range map[string]error{newer: sampledb.ErrNewer, other: sampledb.ErrForeign, table: sampledb.ErrForeign, empty: sampledb.ErrForeign} {
		before := must(os.ReadFile(path))
		_, openErr := sampledb.Open(path, sampledb.Options{})
		if err := addOne(path); !errors.Is(err, want) || !errors.Is(openErr, want) || !bytes.Equal(before, must(os.ReadFile(path))) {
			t.Errorf("%s: got %v and %v", path, err, openErr)
		}
	}
}

// Damage may fall on bytes that hold nothing. Otherwise it must be an error.
func TestDamageNeverGivesAnotherAnswer(t *testing.T) {
	t.Parallel()
	path, sound := fixture(t)
	answer := func() (string, error) {
		db, err := sampledb.Open(path, sampledb.Options{})
		if err != nil {
			return "", err
		}
		return fmt.Sprint(describe(must(db.Tree(phylo.GoeBURST))), db.Settings(), must(db.History())), nil
	}
	want, r, refused := must(answer()), rand.New(rand.NewPCG(1, 1)), 0
	const pageSize = 4096
	for trial := range 40 * *seeds {
		damaged, page := slices.Clone(sound), pageSize*r.IntN(len(bytes.TrimRight(sound, "\x00"))/pageSize)
		switch trial % 4 {
		case 0:
			damaged = damaged[:r.IntN(len(damaged))]
		case 1:
			clear(damaged[page:][:pageSize])
		case 2:
			damaged[page+r.IntN(96)] ^= 1 << r.IntN(8)
		default:
			damaged[page+r.IntN(pageSize)] = byte(r.IntN(256))
		}
		write(t, path, damaged)
		got, err := answer()
		if err == nil && got != want || err != nil && !errors.Is(err, sampledb.ErrDamaged) && !errors.Is(err, sampledb.ErrForeign) && !errors.Is(err, sampledb.ErrNewer) {
			t.Fatalf("trial %d: another answer, or %v", trial, err)
		}
		if addOne(path) != nil {
			refused++
		} else if err := sampledb.Check(path, sampledb.Options{}); err != nil {
			t.Fatalf("trial %d: a write went through, and then: %v", trial, err)
		}
	}
	if refused == 0 {
		t.Error("no damage was noticed")
	}
}
