package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/arbor/arbor/bench/internal/family"
	"github.com/arbor/arbor/bench/internal/measure"
	"github.com/arbor/arbor/bench/internal/report"
)

// job is one command of arbor, and perhaps a peer's that does the same.
type job struct {
	name       string
	args, peer []string
	// sameOutput says that the peer must print what arbor does, after its first line.
	sameOutput bool
}

func peerCommand(variable string, args ...string) []string {
	if path := os.Getenv(variable); path != "" {
		return append([]string{path}, args...)
	}
	return nil
}

func compareTyping(w *workbench) error {
	simulated := family.Profiles{Samples: 10_000, Loci: 3002}
	if w.quick {
		simulated.Samples = 200
	}
	table := w.path("profiles.tsv")
	if err := writeFile(table, simulated.Write); err != nil {
		return err
	}
	jobs := []job{{"dist, " + simulated.String(), []string{"dist", table}, peerCommand("CGMLST_DISTS_RS", "-i", table, "-t", "2", "-s"), true}}
	if folder := os.Getenv("ARBOR_TESTDATA"); folder != "" && !w.quick {
		yersinia, salmonella := w.path("yersinia.tsv"), filepath.Join(folder, "profiles", "salmonella.txt")
		if err := unpack(filepath.Join(folder, "profiles", "enterobase_yersinia.profile.gz"), yersinia); err != nil {
			return err
		}
		jobs = append(jobs,
			job{name: "tree, Yersinia", args: []string{"tree", yersinia}, peer: peerCommand("GRAPETREE_RS", "-p", yersinia, "-n", "2", "--native")},
			job{name: "goeBURST, Yersinia", args: []string{"tree", yersinia, "--method", "goeburst"}},
			job{name: "tree, Salmonella", args: []string{"tree", salmonella}},
			job{name: "goeBURST, Salmonella", args: []string{"tree", salmonella, "--method", "goeburst"}})
	}
	report.Header("Job", "arbor s", "with AVX2", "in plain Go", "arbor MB", "Peer s", "Peer MB", "Speed", "Memory")
	for _, j := range jobs {
		if err := w.compareJob(j); err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
	}
	return nil
}

func unpack(from, to string) error {
	packed, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	content, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	return writeFile(to, func(out io.Writer) error {
		_, err := io.Copy(out, content)
		return err
	})
}

// fingerprint hashes a file, or for a matrix all but its first line, whose corner is each program's own.
func fingerprint(path string, matrix bool) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	content, hash := bufio.NewReader(file), sha256.New()
	if matrix {
		_, err = content.ReadString('\n')
	}
	if err == nil {
		_, err = io.Copy(hash, content)
	}
	return string(hash.Sum(nil)), err
}

// compareJob runs a job with each kernel, and its peer, and sees that the outputs agree.
func (w *workbench) compareJob(j job) error {
	want := ""
	timed := func(runs int, compared bool, command ...string) (measure.Usage, error) {
		var usages []measure.Usage
		for range runs {
			usage, err := measure.Run(w.path("output"), command...)
			if err != nil {
				return usage, err
			}
			got, err := fingerprint(w.path("output"), j.sameOutput)
			if want == "" {
				want = got
			}
			if usages = append(usages, usage); err != nil || compared && got != want {
				return usage, fmt.Errorf("%s gave another result: %w", strings.Join(command, " "), err)
			}
		}
		return measure.Median(usages), nil
	}
	var ours [3]measure.Usage
	for i, kernel := range []string{"", "avx2", "go"} {
		var err error
		if ours[i], err = timed(max(1, w.runs>>i), true, append([]string{"env", "ARBOR_KERNEL=" + kernel, w.arbor, "--quiet", "--threads", "2"}, j.args...)...); err != nil {
			return err
		}
	}
	row := []string{j.name, report.Figure(ours[0].Seconds), report.Figure(ours[1].Seconds), report.Figure(ours[2].Seconds), report.Figure(ours[0].Megabytes)}
	if j.peer == nil {
		report.Row(append(row, "", "", "", "")...)
		return nil
	}
	theirs, err := timed(1, j.sameOutput, j.peer...)
	if err == nil {
		report.Row(append(row, report.Figure(theirs.Seconds), report.Figure(theirs.Megabytes),
			report.Times(theirs.Seconds/ours[0].Seconds), report.Times(ours[0].Megabytes/theirs.Megabytes))...)
	}
	return err
}
