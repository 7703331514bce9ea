//go:build unix

package main

import (
	"bufio"
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/arbor/arbor/internal/simulate"
	"github.com/arbor/arbor/sampledb"
)

var kills = flag.Int("kills", 40, "how often TestKillingLosesNothing kills arbor")

const batchSize = 30

// laboratory adds numbered batches of samples to one database.
type laboratory struct {
	*testing.T
	path       string
	population *simulate.Population
}

func newLaboratory(t *testing.T) *laboratory {
	model := simulate.Model{Members: 20 * batchSize, Loci: 200, Mutations: 3, Missing: 0.01}
	return &laboratory{t, filepath.Join(t.TempDir(), "lab.db"), model.Grow(rand.New(rand.NewPCG(1, 1)))}
}

func (l *laboratory) add(batch int, wrapper ...string) *exec.Cmd {
	part := *l.population
	part.Names, part.Rows = part.Names[batch*batchSize:][:batchSize], part.Rows[batch*batchSize:][:batchSize]
	var table bytes.Buffer
	if err := part.Write(&table); err != nil {
		l.Fatal(err)
	}
	words := append(wrapper, "arbor", "db", "add", l.path, "--at", "2,9") //nolint:gocritic // wrapper is this call's own
	command := exec.CommandContext(l.Context(), words[0], words[1:]...)
	command.Stdin = &table
	return command
}

// batches checks the database, and returns how many whole batches it holds.
func (l *laboratory) batches() int {
	l.Helper()
	if _, err := os.Stat(l.path); os.IsNotExist(err) {
		return 0
	}
	if err := sampledb.Check(l.path, sampledb.Options{}); err != nil {
		l.Fatal(err)
	}
	samples := must(sampledb.Open(l.path, sampledb.Options{})).Len()
	if samples%batchSize != 0 {
		l.Fatalf("%d samples are no number of whole batches", samples)
	}
	return samples / batchSize
}

func TestKillingLosesNothing(t *testing.T) {
	t.Parallel()
	l, stored, killed := newLaboratory(t), 0, 0
	// The window follows the length of a run, so that kills fall all over it, and mostly late.
	for window := 50 * time.Millisecond; killed < *kills; {
		if stored == 8 {
			l, stored = newLaboratory(t), 0
		}
		var report bytes.Buffer
		command := l.add(stored)
		if command.Stdout = &report; command.Start() != nil {
			t.Fatal("cannot start arbor")
		}
		timer := time.AfterFunc(window/2+rand.N(window/2), func() { _ = command.Process.Kill() })
		err := command.Wait()
		if timer.Stop(); err == nil {
			window -= window / 8
		} else if killed, window = killed+1, window+window/32; command.ProcessState.Exited() {
			t.Fatal(err)
		}
		now := l.batches()
		if acknowledged := err == nil || report.Len() > 0; now != stored+1 && (acknowledged || now != stored) {
			t.Fatalf("%d batches became %d, after %v and a report of %d bytes", stored, now, err, report.Len())
		}
		stored = now
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	t.Parallel()
	l, stored, refusals := newLaboratory(t), 0, 0
	// A limit on the size of files fails writes as a full disk does, and needs no privilege.
	for blocks := 8; stored < 8; {
		output, err := l.add(stored, "sh", "-c", fmt.Sprintf(`trap "" XFSZ; ulimit -f %d; exec "$@"`, blocks), "sh").CombinedOutput()
		if err == nil {
			stored++
		} else if refusals, blocks = refusals+1, blocks*3/2; !bytes.Contains(output, []byte("nothing was stored")) {
			t.Fatalf("%v: %s", err, output)
		}
		if l.batches() != stored {
			t.Fatalf("%d batches were acknowledged", stored)
		}
	}
	if left := must(os.ReadDir(filepath.Dir(l.path))); refusals < 3 || len(left) != 1 {
		t.Errorf("%d refusals, and the files %v", refusals, left)
	}
}

func TestWritersAndReadersTakeTurns(t *testing.T) {
	t.Parallel()
	l := newLaboratory(t)
	// All of them find no database at first.
	done := make(chan error)
	for batch := range 4 {
		go func() { done <- l.add(batch).Run() }()
	}
	for range 4 {
		if err := <-done; err != nil {
			t.Error(err)
		}
		l.batches()
	}
	held := must(os.Open(l.path))
	if err := syscall.Flock(int(held.Fd()), syscall.LOCK_EX); err != nil {
		t.Fatal(err)
	}
	waiting := []*exec.Cmd{l.add(4), exec.CommandContext(t.Context(), "arbor", "tree", l.path)}
	for _, command := range waiting {
		messages := bufio.NewScanner(must(command.StderrPipe()))
		if err := command.Start(); err != nil || !messages.Scan() || !strings.Contains(messages.Text(), "waiting for another process") {
			t.Fatal(err, messages.Text())
		}
	}
	held.Close()
	for _, command := range waiting {
		if err := command.Wait(); err != nil {
			t.Error(err)
		}
	}
	if l.batches() != 5 {
		t.Error("a batch was lost")
	}
}
