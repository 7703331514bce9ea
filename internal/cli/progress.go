package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/cheggaaa/pb/v3"
	"golang.org/x/term"
)

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
	progressWidth    = 78
)

// progress draws a bar on a terminal, once work has lasted a while. It asks
// for the position now and then, so that the work itself is not slowed.
// Drawing errors are dropped: they must not fail the command.
type progress struct {
	onSameTerminal bool

	mutex    sync.Mutex
	timer    *time.Timer
	bar      *pb.ProgressBar
	width    int // of what is on the screen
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
		template := `{{string . "label"}} {{cycle . "-" "\\" "|" "/"}} {{etime .}}`
		if p.total > 0 {
			template = `{{string . "label"}} {{bar . }} {{percent . }} {{rtime . "%s left" "%s" ""}}`
		}
		p.bar = pb.ProgressBarTemplate(template).New(0).SetTotal(p.total).SetMaxWidth(progressWidth).
			Set("label", p.label).Set(pb.Static, true).Start()
		// A terminal that does not know its size would get an empty line.
		if columns, _, _ := term.GetSize(int(os.Stderr.Fd())); columns == 0 {
			p.bar.SetWidth(progressWidth)
		}
	}
	if p.total > 0 {
		p.bar.SetCurrent(p.position())
	}
	line := p.bar.String()
	_, _ = fmt.Fprintf(os.Stderr, "\r%-*s", p.width, line)
	p.width = len(line)
	p.timer.Reset(progressInterval)
}

// above runs f with the bar off the screen.
func (p *progress) above(f func()) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.width > 0 {
		_, _ = fmt.Fprintf(os.Stderr, "\r%*s\r", p.width, "")
		p.width = 0
	}
	f()
}

func (p *progress) stop() { p.above(func() { p.timer, p.bar = nil, nil }) }
