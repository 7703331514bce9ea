package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/arbor/arbor/bench/internal/family"
	"github.com/arbor/arbor/bench/internal/report"
	"github.com/arbor/arbor/internal/headless"
)

// panning drags the tree for 120 frames, and returns the milliseconds of each. It fails unless the picture moves.
const panning = `(async () => {
	const canvas = document.getElementById("view"), before = canvas.toDataURL(), times = [];
	const mouse = (type, x) => canvas.dispatchEvent(new MouseEvent(type, {clientX: x, clientY: 400, bubbles: true, view: window}));
	const frame = () => new Promise(requestAnimationFrame);
	await frame();
	mouse("mousedown", 400);
	for (let i = 1; i <= 120; i++) {
		const start = performance.now();
		mouse("mousemove", 400 + i);
		await frame();
		times.push(performance.now() - start);
	}
	mouse("mouseup", 520);
	if (canvas.toDataURL() === before) throw new Error("the picture did not move");
	await new Promise((resolve) => setTimeout(resolve, 500));
	return times;
})()`

func measurePage(w *workbench) error {
	simulated := family.Profiles{Samples: 50_000, Loci: 1000}
	if w.quick {
		simulated.Samples = 200
	}
	metadata, path := []byte("name\tsite\n"), w.path("tree.html")
	for sample := range simulated.Samples {
		metadata = fmt.Appendf(metadata, "S%06d\tsite %d\n", sample, sample%12)
	}
	if err := errors.Join(writeFile(w.path("profiles.tsv"), simulated.Write), os.WriteFile(w.path("metadata.tsv"), metadata, 0o600)); err != nil {
		return err
	}
	if _, err := w.runQuietly("tree", w.path("profiles.tsv"), "--metadata", w.path("metadata.tsv"), "--color", "site", "-o", path); err != nil {
		return err
	}
	tab, stop, err := headless.Start(context.Background())
	if err != nil {
		return err
	}
	defer stop()
	if err := chromedp.Do(tab, chromedp.EmulateViewport(1400, 900)); err != nil {
		return err
	}
	started := time.Now()
	err = chromedp.Do(tab, chromedp.Navigate("file://"+path),
		chromedp.Evaluate[chromedp.Void](`new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame))`, chromedp.EvalAwaitPromise))
	opening := time.Since(started)
	info, statErr := os.Stat(path)
	if err := errors.Join(err, statErr); err != nil {
		return err
	}
	zooms := []string{"Whole tree", "5×", "26×"}
	if w.quick {
		zooms = zooms[:1]
	}
	if err := reportPanning(tab, zooms); err != nil {
		return err
	}
	fmt.Printf("\nThe page has %s MB, and opens in %s s.\n", report.Figure(float64(info.Size())/1e6), report.Figure(opening.Seconds()))
	return nil
}

func reportPanning(tab context.Context, zooms []string) error {
	report.Header("Zoom", "Median frame ms", "95%", "Worst")
	for _, zoom := range zooms {
		times, err := chromedp.Run(tab, chromedp.Evaluate[[]float64](panning, chromedp.EvalAwaitPromise))
		if err != nil {
			return err
		}
		slices.Sort(times)
		report.Row(zoom, report.Figure(times[len(times)/2]), report.Figure(times[len(times)*95/100]), report.Figure(times[len(times)-1]))
		if err := chromedp.Do(tab, append(slices.Repeat([]chromedp.Action[chromedp.Void]{chromedp.Click("#zoom-in")}, 4), chromedp.Sleep(time.Second))...); err != nil {
			return err
		}
	}
	return nil
}
