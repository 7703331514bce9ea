package cli

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
)

// progress draws a bar on a terminal, once work has lasted a while. It asks
// for the position now and then, so that the work itself is not slowed.
// Drawing errors are dropped: they must not fail the command.
type progress struct {
	onSameTerminal bool

	mutex    sync.Mutex
	timer    *time.Timer
	bar      *progressbar.ProgressBar
	label    string
	total    int64
	position func() int64
}

func (p *progress) start() {
	if term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.onSameTerminal = term.IsTerminal(int(os.Stdout.Fd()))
		p.timer = time.AfterFunc(progressDelay, p.draw)
	}
}

// show changes what is drawn. Without a total it is a spinner.
func (p *progress) show(label string, total int64, position func() int64) {
	p.above(func() { p.label, p.total, p.position, p.bar = label, total, position, nil })
}

// showReading follows the position in a file.
func (p *progress) showReading(in input) {
	if info, err := in.Stat(); err == nil && info.Mode().IsRegular() {
		p.show("reading", info.Size(), func() int64 {
			offset, _ := in.Seek(0, io.SeekCurrent)
			return offset
		})
	}
}

func (p *progress) draw() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.timer == nil {
		return
	}
	if p.bar == nil {
		total := p.total
		if total == 0 {
			total = -1
		}
		p.bar = progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetDescription(p.label),
			progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionSetPredictTime(p.total > 0),
			progressbar.OptionSetWidth(30))
	}
	if p.total > 0 {
		_ = p.bar.Set64(min(p.position(), p.total-1))
	} else {
		_ = p.bar.Add(1)
	}
	p.timer.Reset(progressInterval)
}

// above runs f with the bar off the screen.
func (p *progress) above(f func()) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
	}
	f()
}

func (p *progress) stop() { p.above(func() { p.timer, p.bar = nil, nil }) }
