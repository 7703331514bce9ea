package slurm

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/arbor/arbor/internal/outfile"
)

const (
	stockName   = "profiles"
	binaryName  = "arbor"
	scriptName  = "task.sh"
	purposeName = "purpose"
	orderName   = "order"
)

type checksum = [sha256.Size]byte

// content is a file that can be written more than once.
type content struct {
	name  string
	write func(io.Writer) error
	sum   checksum
}

func literally(data []byte) func(io.Writer) error {
	return func(out io.Writer) error {
		_, err := out.Write(data)
		return err
	}
}

func smallFile(name string, data []byte) *content {
	return &content{name, literally(data), sha256.Sum256(data)}
}

func copyOf(path string) func(io.Writer) error {
	return func(out io.Writer) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		_, err = io.Copy(out, file)
		return err
	}
}

func sumOf(write func(io.Writer) error) (checksum, error) {
	hash := sha256.New()
	err := write(hash)
	return checksum(hash.Sum(nil)), err
}

func shortSum(parts ...any) string {
	sum := sha256.Sum256(fmt.Appendln(nil, parts...))
	return fmt.Sprintf("%x", sum[:12])
}

func runName(stock, binary checksum, purpose string) string {
	return "run-" + shortSum(stock, binary, purpose)
}

func passName(run string, order checksum) string { return "pass-" + shortSum(run, order) }

// ensure leaves a file alone if it is right, since a task of an earlier try may be reading it.
func (c *Cluster) ensure(folder string, f *content) error {
	path := filepath.Join(folder, f.name)
	if sum, err := sumOf(copyOf(path)); err == nil && sum == f.sum {
		return nil
	}
	c.writing.Lock()
	defer c.writing.Unlock()
	return writeWhole(&c.files, path, f.write)
}

func writeWhole(files *outfile.Set, path string, write func(io.Writer) error) error {
	out, err := files.Create(path)
	if err == nil {
		err = write(out)
	}
	if err != nil {
		return err
	}
	return files.Commit()
}

func resultName(share int) string { return strconv.Itoa(share) + ".result" }

// seal precedes a result, and ties it to its share of its pass.
func seal(pass string, share int, result []byte) []byte {
	return fmt.Appendln(nil, shortSum(filepath.Base(pass), share, sha256.Sum256(result)))
}

var errUnsealed = errors.New("a result that fails its checksum")

func readResult(pass string, share int) ([]byte, error) {
	sealed, err := os.ReadFile(filepath.Join(pass, resultName(share)))
	if err != nil {
		return nil, err
	}
	if _, result, _ := bytes.Cut(sealed, []byte("\n")); bytes.HasPrefix(sealed, seal(pass, share, result)) {
		return result, nil
	}
	return nil, errUnsealed
}

// Task does one share of the pass in a folder, once it has seen that the files there are those that gave it its name.
func Task(pass string, share int, serve func(stock, order io.Reader, out io.Writer) error) error {
	run := filepath.Dir(pass)
	stockSum, stockErr := sumOf(copyOf(filepath.Join(run, stockName)))
	binarySum, binaryErr := sumOf(copyOf(filepath.Join(run, binaryName)))
	purpose, purposeErr := os.ReadFile(filepath.Join(run, purposeName))
	order, orderErr := os.ReadFile(filepath.Join(pass, orderName))
	if err := errors.Join(stockErr, binaryErr, purposeErr, orderErr); err != nil {
		return err
	}
	if filepath.Base(pass) != passName(runName(stockSum, binarySum, string(purpose)), sha256.Sum256(order)) {
		return fmt.Errorf("the files in %s fail their checksum", run)
	}
	stock, err := os.Open(filepath.Join(run, stockName))
	if err != nil {
		return err
	}
	defer stock.Close()
	var result bytes.Buffer
	if err := serve(stock, bytes.NewReader(order), &result); err != nil {
		return err
	}
	var files outfile.Set
	defer files.Discard()
	return writeWhole(&files, filepath.Join(pass, resultName(share)), literally(append(seal(pass, share, result.Bytes()), result.Bytes()...)))
}
