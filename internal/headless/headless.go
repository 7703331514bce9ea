// Package headless starts Chromium for the page's tests and its benchmark.
package headless

import (
	"context"
	"errors"
	"os/exec"
	"time"

	"github.com/chromedp/chromedp"
)

// ErrAbsent says that the machine has no browser to start.
var ErrAbsent = errors.New("neither Chromium nor Chrome is installed")

// Start returns the context of a tab, which lasts until stop is called or two minutes have passed.
func Start(parent context.Context, options ...chromedp.ContextOption) (tab context.Context, stop func(), err error) {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		limited, stopTimer := context.WithTimeout(parent, 2*time.Minute)
		// Containers cannot give the browser its sandbox, and it only opens our own files.
		browser, stopBrowser := chromedp.NewExecAllocator(limited,
			append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.NoSandbox)...)
		tab, stopTab := chromedp.NewContext(browser, options...)
		return tab, func() { stopTab(); stopBrowser(); stopTimer() }, nil
	}
	return nil, nil, ErrAbsent
}
