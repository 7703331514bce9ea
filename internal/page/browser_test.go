package page_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/arbor/arbor/internal/headless"
	"github.com/arbor/arbor/internal/page"
	"github.com/arbor/arbor/internal/render"
)

type step = chromedp.Action[chromedp.Void]

// reader is a person with the page open. Any request, or word on the console, fails the test.
type reader struct {
	*testing.T
	tab    context.Context
	folder string
}

func open(t *testing.T, tree *render.Tree) *reader {
	t.Helper()
	r := &reader{T: t, folder: t.TempDir()}
	var content bytes.Buffer
	path := filepath.Join(r.folder, "tree.html")
	if err := page.HTML(&content, tree); err != nil || os.WriteFile(path, content.Bytes(), 0o600) != nil {
		t.Fatal("the page was not written: ", err)
	}
	var lock sync.Mutex
	var faults []string
	var requests int
	tab, stop, err := headless.Start(context.WithoutCancel(t.Context()), chromedp.WithListener(func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if requests++; e.Request.URL != "file://"+path && !strings.HasPrefix(e.Request.URL, "data:") {
				faults = append(faults, e.Request.URL)
			}
		case *runtime.EventExceptionThrown:
			faults = append(faults, e.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled:
			faults = append(faults, fmt.Sprint("console.", e.Type))
		case *log.EventEntryAdded:
			if e.Entry.Level == "error" {
				faults = append(faults, e.Entry.Text)
			}
		}
	}))
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() {
		stop()
		lock.Lock()
		defer lock.Unlock()
		if faults != nil || requests == 0 {
			t.Errorf("%d requests were seen, and these faults: %q", requests, faults)
		}
	})
	r.tab = tab
	r.do(chromedp.EmulateViewport(1120, 900), chromedp.Navigate("file://"+path))
	if _, err := chromedp.CallBrowser(tab, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: r.folder}); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *reader) do(steps ...step) {
	r.Helper()
	if err := chromedp.Do(r.tab, steps...); err != nil {
		r.Fatal(err)
	}
}

// value evaluates an expression once the view has rested.
func (r *reader) value(expression string) string {
	r.Helper()
	got, err := chromedp.Run(r.tab, chromedp.Evaluate[string](
		`new Promise((resolve) => setTimeout(resolve, 200)).then(() => String(`+expression+`))`, chromedp.EvalAwaitPromise))
	if err != nil {
		r.Fatal(err)
	}
	return got
}

func (r *reader) sees(selector string, wanted ...string) {
	r.Helper()
	got := r.value(`[...document.querySelectorAll("` + selector + `")].filter((e) => e.checkVisibility()).map((e) => e.textContent)`)
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			r.Errorf("%s shows %q, not %q", selector, got, want)
		}
	}
}

func (r *reader) picture() string { return r.value(`document.getElementById("view").toDataURL()`) }

func (r *reader) changesPicture(what string, steps ...step) {
	r.Helper()
	before := r.picture()
	if r.do(steps...); r.picture() == before {
		r.Errorf("%s changed nothing", what)
	}
}

func (r *reader) saves(button, name string) string {
	r.Helper()
	r.do(chromedp.Click(button))
	for r.tab.Err() == nil {
		if content, err := os.ReadFile(filepath.Join(r.folder, name)); err == nil && len(content) > 0 {
			return string(content)
		}
		time.Sleep(20 * time.Millisecond)
	}
	r.Fatal(name, " was not saved")
	return ""
}

func drag(x0, y0, x1, y1 float64, modifier chromedp.Modifier) step {
	held := []chromedp.MouseOption{chromedp.ButtonLeft, chromedp.ClickCount(1), chromedp.ButtonModifiers(modifier)}
	return chromedp.Steps(chromedp.MouseEvent(chromedp.MousePressed, x0, y0, held...),
		chromedp.MouseEvent(chromedp.MouseMoved, x1, y1, held...), chromedp.MouseEvent(chromedp.MouseReleased, x1, y1, held...))
}

func wheel(x, y float64) step {
	return chromedp.MouseEvent(chromedp.MouseWheel, x, y, func(p *input.DispatchMouseEventParams) { p.DeltaX, p.DeltaY = 1, -200 })
}
