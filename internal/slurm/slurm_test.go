package slurm

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestArraySize(t *testing.T) {
	for config, want := range map[string]int{
		"": 1001,
		"MailProg = x\nMaxArraySize            = 40\n":                                         40,
		"MaxArraySize = 100001\nSchedulerParameters = bf_window=9,max_array_tasks=500,defer\n": 500,
		"MaxArraySize = 0\n": 1,
	} {
		if got := arraySizeIn(config); got != want {
			t.Errorf("%q gives %d, want %d", config, got, want)
		}
	}
}

func TestIndexList(t *testing.T) {
	if got := indexList([]int{0, 1, 2, 4, 7, 8}); got != "0-2,4,7-8" {
		t.Error(got)
	}
}

func TestArguments(t *testing.T) {
	for arguments, allowed := range map[string]bool{
		"--mem=8G -p short --job-name=mine --exclusive": true,
		"--comment --time=5":                            true,
		"short":                                         false,
		"--mem=8G short":                                false,
		"--":                                            false,
		"--array=1-3":                                   false,
		"-o log":                                        false,
		"-Mother":                                       false,
	} {
		if err := CheckArguments(strings.Fields(arguments)); (err == nil) != allowed {
			t.Errorf("%s: %v", arguments, err)
		}
	}
}

func TestOnlyOwnJobsAreTracked(t *testing.T) {
	p := &pass{folder: "/w/a b/pass", shares: make([]share, 6)}
	p.shares[1].job.array, p.shares[2].job = "7", job{array: "7", state: "RUNNING"}
	p.track(parseJobs("CLUSTER: x\n3 0 FAILED /w/a b/pass/from-0\n7 1 PREEMPTED /w/a b/pass/from-0\n" +
		"8 1 SUSPENDED /w/a b/pass/from-4\n9 3 RUNNING /w/a b/pass2/from-0\n10 N/A RUNNING /w/a b/pass/from-0\n11 9 PENDING /w/a b/pass/from-4\n"))
	var got []string
	for _, s := range p.shares {
		got = append(got, s.job.array+s.job.state)
	}
	if want := []string{"", "7PREEMPTED", "7", "", "", "8SUSPENDED"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLateResultsAreAwaited(t *testing.T) {
	for state, want := range map[string][2]bool{
		completed: {false, true}, "": {false, true}, "NODE_FAIL": {true, true}, "PENDING": {false, false}, "COMPLETING": {false, false},
	} {
		s := share{job: job{array: "1", state: state}}
		atOnce := s.fate(false) != ""
		s.awaited = s.awaited.Add(-lateness - time.Second)
		if got := [2]bool{atOnce, s.fate(false) != ""}; got != want {
			t.Errorf("%q has failed at once and later: %v, want %v", state, got, want)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestResultsAreTiedToTheirInput(t *testing.T) {
	c := &Cluster{Options: Options{Workdir: t.TempDir(), Purpose: "test"}}
	defer c.Finish()
	run, order := must(c.Stock(t.Context(), literally([]byte("profiles")))), smallFile(orderName, []byte("order"))
	if _, err := (&Cluster{Options: c.Options}).Stock(t.Context(), literally([]byte("profiles"))); err == nil {
		t.Error("the same run started twice")
	}
	p := &pass{Cluster: c, folder: filepath.Join(run, passName(filepath.Base(run), order.sum)), shares: make([]share, 3)}
	join := func(stock, order io.Reader, out io.Writer) error {
		_, err := io.Copy(out, io.MultiReader(stock, order))
		return err
	}
	if err := errors.Join(os.Mkdir(p.folder, 0o700), c.ensure(p.folder, order), Task(p.folder, 0, join), Task(p.folder, 1, join)); err != nil {
		t.Fatal(err)
	}
	result := func(share int) string { return filepath.Join(p.folder, resultName(share)) }
	if err := errors.Join(os.Link(result(0), result(2)), os.Truncate(result(1), 30), os.Truncate(filepath.Join(run, stockName), 3)); err != nil {
		t.Fatal(err)
	}
	if spoilt := must(p.collect()); p.done != 1 || string(p.shares[0].result) != "profilesorder" || !spoilt[1] || !spoilt[2] {
		t.Errorf("%d results were taken, and %v refused", p.done, spoilt)
	}
	if err := Task(p.folder, 1, join); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("damaged profiles gave %v", err)
	}
}

func FuzzReplies(f *testing.F) {
	f.Add("7 1 RUNNING /w/from-0\nMaxArraySize = 4\n")
	f.Fuzz(func(t *testing.T, reply string) {
		p := &pass{folder: "/w", shares: make([]share, 3)}
		p.track(parseJobs(reply))
		for _, s := range p.shares {
			if s.job.ended() && s.job.array != "" {
				t.Errorf("adopted the ended job %v", s.job)
			}
		}
		if arraySizeIn(reply) < 1 {
			t.Error("no array is possible")
		}
	})
}
