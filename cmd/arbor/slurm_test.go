//go:build unix

package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/arbor/arbor/internal/simulate"
)

// cluster is a test's folder, with a table, beside a real Slurm.
type cluster struct {
	*testing.T
	folder string
}

func newCluster(t *testing.T, samples int) cluster {
	if os.Getenv("ARBOR_TEST_SLURM") == "" {
		t.Skip("there is no Slurm to test on, so this is skipped; .ci/with-slurm starts one")
	}
	t.Parallel()
	c := cluster{t, t.TempDir()}
	var table bytes.Buffer
	model := simulate.Model{Members: samples, Loci: 300, Mutations: 3, Founders: 0.02, Missing: 0.01}
	c.check(model.Grow(rand.New(rand.NewPCG(1, 1))).Write(&table))
	c.check(os.WriteFile(filepath.Join(c.folder, "table.tsv"), table.Bytes(), 0o600))
	return c
}

func (c cluster) check(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func (c cluster) start(args ...string) *process {
	p := &process{Cmd: exec.CommandContext(c.Context(), args[0], args[1:]...)}
	p.Dir, p.Stdout, p.Stderr = c.folder, &p.stdout, &p.stderr
	c.check(p.Start())
	return p
}

func (c cluster) finish(p *process, status int) *process {
	c.Helper()
	if err := p.Wait(); p.ProcessState.ExitCode() != status {
		c.Fatalf("%q: %v, want status %d\n%s", p.Args, err, status, &p.stderr)
	}
	return p
}

func (c cluster) output(args ...string) string {
	c.Helper()
	return c.finish(c.start(args...), 0).stdout.String()
}

// tree is a command whose jobs go by the test's name.
func (c cluster) tree(more ...string) []string {
	return append([]string{"arbor", "tree", "table.tsv", "--to", "json", "--slurm", "3", "--sbatch-arg=--job-name=" + c.Name()}, more...)
}

// await returns the test's jobs in some states, once there are so many.
func (c cluster) await(count int, states string) []string {
	c.Helper()
	for range 600 {
		if jobs := strings.Fields(c.output("squeue", "-h", "-r", "-o%i", "--name="+c.Name(), "--states="+states)); len(jobs) == count {
			return jobs
		}
		time.Sleep(100 * time.Millisecond)
	}
	c.Fatalf("there were never %d jobs in the states %s", count, states)
	return nil
}

// expect sees that a run gives the local tree, says certain things, and cleans up.
func (c cluster) expect(p *process, messages ...string) {
	c.Helper()
	if c.finish(p, 0).stdout.String() != c.output("arbor", "tree", "table.tsv", "--to", "json") {
		c.Error("the tree is not the local one")
	}
	for _, message := range messages {
		if !strings.Contains(p.stderr.String(), message) {
			c.Errorf("%q is not in:\n%s", message, &p.stderr)
		}
	}
	if left := must(filepath.Glob(filepath.Join(c.folder, "*", "*"))); left != nil {
		c.Errorf("%q are left", left)
	}
}

const hold = "--sbatch-arg=--hold"

func TestSlurmKeepsTextAsText(t *testing.T) {
	c := newCluster(t, 700)
	const odd = `a b'"$(touch x) %j\y`
	c.expect(c.start(c.tree("--slurm", "6", "--workdir", odd, "--sbatch-arg", "--comment="+odd)...), "of 4 tasks", "of 2 tasks")
	if comments := c.output("squeue", "-h", "-tall", "-o%k", "--name="+c.Name()); !strings.HasPrefix(comments, odd+"\n") {
		t.Errorf("the comments are %q", comments)
	}
}

func TestSlurmGivesTheLocalGoeBURSTAndDatabase(t *testing.T) {
	c := newCluster(t, 400)
	for _, args := range [][]string{{"arbor", "tree", "table.tsv", "--method", "goeburst"}, {"arbor", "db", "add", "lab.db", "table.tsv", "--at", "4,15"}} {
		local := c.output(args...)
		c.check(os.RemoveAll(filepath.Join(c.folder, "lab.db")))
		if p := c.finish(c.start(append(args, "--slurm", "2")...), 0); p.stdout.String() != local || !strings.Contains(p.stderr.String(), "submitted") {
			t.Errorf("%q gave another result:\n%s", args, &p.stderr)
		}
	}
	c.output("arbor", "db", "check", "lab.db")
}

// release lets the run's held jobs go until it has ended.
func (c cluster) release(p *process) *process {
	go func() {
		for p.Process.Signal(syscall.Signal(0)) == nil {
			// It fails whenever nothing is held.
			_ = exec.CommandContext(c.Context(), "scontrol", "release", "jobname="+c.Name()).Run()
			time.Sleep(100 * time.Millisecond)
		}
	}()
	return p
}

func TestSlurmTriesAKilledTaskAgain(t *testing.T) {
	c := newCluster(t, 400)
	p := c.start(c.tree(hold)...)
	victim := c.await(3, "PD")[1]
	// A pipe in place of the order keeps the task running until it is killed.
	order := must(filepath.Glob(filepath.Join(c.folder, "arbor-work", "*", "*", "order")))[0]
	c.check(os.Rename(order, order+".kept"))
	c.check(syscall.Mkfifo(order, 0o600))
	c.output("scontrol", "release", victim)
	c.await(1, "R")
	c.output("scancel", "--full", "--signal=KILL", victim)
	c.await(0, "R,CG")
	c.check(os.Rename(order+".kept", order))
	c.expect(c.release(p), "1 Slurm task is tried again: job "+victim+" ended as")
}

func TestSlurmResumesAfterCtrlC(t *testing.T) {
	c := newCluster(t, 400)
	bystander := strings.TrimSpace(c.output("sbatch", "--parsable", "--hold", "--array=0", "--job-name=arbor", "--wrap=true"))
	p := c.start(c.tree(hold, "-o", "tree.json")...)
	c.output("scontrol", "release", c.await(3, "PD")[0])
	c.await(1, "CD")
	c.check(p.Process.Signal(os.Interrupt))
	c.finish(p, 130)
	c.await(0, "PD,R")
	if state := c.output("squeue", "-h", "-o%T", "--jobs="+bystander); state != "PENDING\n" {
		t.Errorf("another job is now %q", state)
	}
	c.output("scancel", bystander)
	c.expect(c.start(c.tree()...), "1 of the 3 results of a pass are there", "of 2 tasks")
}

func TestSlurmAdoptsTheJobsOfAKilledRun(t *testing.T) {
	c := newCluster(t, 400)
	p := c.start(c.tree(hold)...)
	orphans := c.await(3, "PD")
	c.check(p.Process.Kill())
	c.finish(p, -1)
	p = c.start(c.tree()...)
	for _, job := range orphans[:2] {
		c.output("scontrol", "release", job)
	}
	// Had they been submitted again, there would be more.
	c.await(2, "CD")
	c.await(3, "all")
	c.expect(c.release(p))
}

func TestSlurmReportsATaskThatKeepsFailing(t *testing.T) {
	c := newCluster(t, 50)
	// No Go program starts with this setting.
	message := c.finish(c.start(c.tree("--sbatch-arg=--export=ALL,GOMEMLIMIT=none")...), 1).stderr.String()
	if !strings.Contains(message, "failed 3 times") || !strings.Contains(message, "malformed GOMEMLIMIT") {
		t.Error(message)
	}
	c.await(0, "PD,R")
	if message := c.finish(c.start(c.tree("--sbatch-arg=--partition=none")...), 1).stderr.String(); !strings.Contains(message, "invalid partition") {
		t.Error(message)
	}
}
