package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
)

// byteSize is a flag such as 8GB.
type byteSize int64

func (b *byteSize) Type() string { return "string" }

func (b *byteSize) String() string {
	if *b == 0 {
		return ""
	}
	return humanize.Bytes(uint64(*b))
}

func (b *byteSize) Set(value string) error {
	size, err := humanize.ParseBytes(value)
	if err != nil || size < 1e6 {
		return errors.New("it must be a size of at least 1MB, such as 8GB")
	}
	*b = byteSize(min(size, math.MaxInt64))
	return nil
}

func (s *session) addMemoryFlag(command *cobra.Command) {
	command.Flags().Var(&s.maxMemory, "max-memory", "refuse work that is expected to need more than `SIZE`, such as 8GB (default: all that the system allows)")
}

// systemMemory returns the least of the machine's memory and the limits on this process.
func systemMemory() int64 {
	limit := addressSpaceLeft()
	for _, provider := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if size, err := provider(); err == nil {
			limit = min(limit, size)
		}
	}
	return int64(min(limit, math.MaxInt64))
}

// admission refuses profiles that will not fit in memory.
type admission struct {
	limit int64
	// samples and bytes are the last that it has been asked about.
	samples int
	bytes   int64
}

func (s *session) newAdmission() *admission {
	a := &admission{limit: cmp.Or(int64(s.maxMemory), systemMemory())}
	// Near the limit, collecting garbage more often is better than being killed.
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), a.limit/10*9))
	return a
}

func (a *admission) refuse(which string, samples int, bytes int64) error {
	if bytes <= a.limit {
		return nil
	}
	need, limit, roughly := humanize.Bytes(uint64(bytes)), humanize.Bytes(uint64(a.limit)), "about"
	if need == limit {
		roughly = "over"
	}
	return fmt.Errorf("%s%d samples need %s %s of memory, and the limit is %s; use fewer samples, fewer --loci or a larger machine, or set another limit with --max-memory",
		which, samples, roughly, need, limit)
}

// all judges a whole collection.
func (a *admission) all(samples int, bytes int64) error { return a.refuse("", samples, bytes) }

// during judges a file by its size, as soon as enough has been read to tell. It is lenient before
// that, so as to name the need of the whole: a small file must then be judged at its end.
func (a *admission) during(in input) func(samples int, bytes int64) error {
	// Reading runs a few megabytes ahead of the samples that have been counted.
	const enoughToTell, harmless = 48 << 20, 256 << 20
	size := int64(0)
	if info, err := in.Stat(); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	return func(samples int, bytes int64) error {
		a.samples, a.bytes = samples, bytes
		offset, err := in.Seek(0, io.SeekCurrent)
		switch {
		case offset < enoughToTell && bytes < harmless:
			return nil
		case err != nil || offset <= 0 || offset >= size:
			return a.refuse("the first ", samples, bytes)
		}
		whole := float64(size) / float64(offset)
		return a.refuse("some ", int(whole*float64(samples)), int64(whole*float64(bytes)))
	}
}
