package report

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/levyfit/levyfit/cmd/internal/viewer"
	"github.com/levyfit/levyfit/ingest"
)

// A visit is what a browser made of a page.
type visit struct {
	// Figures holds the names of those that take up room and hold lines and text.
	Figures  []string `json:"figures"`
	Text     string   `json:"text"`
	Active   int      `json:"active"`
	Overflow bool     `json:"overflow"`
	// complaints holds console messages, and requests for anything but the page.
	complaints []string
}

const inspection = `document.querySelectorAll("details").forEach(d => d.open = true); ({
	figures: [...document.querySelectorAll("figure")].filter(f => {
		const svg = f.querySelector("svg");
		return svg && svg.getBoundingClientRect().height > 100 && svg.querySelectorAll("path").length > 10 && svg.querySelector("text");
	}).map(f => f.id),
	text: document.body.textContent,
	active: document.querySelectorAll("script, img, iframe, object").length,
	overflow: document.documentElement.scrollWidth > innerWidth,
})`

// chromium returns the browser's path. Without one the test is skipped, except under .ci/run, which installs it.
func chromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const why = "no chromium is on PATH; .ci/run installs it"
	if os.Getenv("REQUIRE_TEST_PROGRAMS") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
	return ""
}

func browser(t *testing.T) context.Context {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(chromium(t)))
	for _, flag := range []string{"disable-gpu", "disable-quic", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root with it
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 2*time.Minute)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); closeBrowser(); stop() })
	return ctx
}

func open(ctx context.Context, t *testing.T, page string) visit {
	t.Helper()
	path := filepath.Join(t.TempDir(), PageFile)
	if err := os.WriteFile(path, []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	var (
		lock       sync.Mutex
		complaints []string
	)
	err := chromedp.Listen(ctx, func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if e.Request.URL != address && !strings.HasPrefix(e.Request.URL, "data:") {
				complaints = append(complaints, "request for "+e.Request.URL)
			}
		case *log.EventEntryAdded:
			complaints = append(complaints, e.Entry.Text)
		case *runtime.EventConsoleAPICalled, *runtime.EventExceptionThrown:
			complaints = append(complaints, fmt.Sprintf("%+v", e))
		}
	})
	if err == nil {
		err = chromedp.Do(ctx, chromedp.Navigate(address))
	}
	if err != nil {
		t.Fatal(err)
	}
	v := must(chromedp.Run(ctx, chromedp.Evaluate[visit](inspection)))
	lock.Lock()
	defer lock.Unlock()
	v.complaints = slices.Clone(complaints)
	return v
}

func TestPageInChromium(t *testing.T) {
	ctx := browser(t)
	page := contents(t, whole())[PageFile]
	v := open(ctx, t, page)
	if want := []string{"spreading", "overview", "curves", "over_time", "sample_tracks", "run_law", "run_times", "turns_speeds", "msd", "density_lags", "density_maps", "onset", "sensitivity"}; !slices.Equal(v.Figures, want) {
		t.Errorf("the page shows %v, want %v", v.Figures, want)
	}
	if v.complaints != nil || v.Active > 0 || v.Overflow {
		t.Errorf("the page has %d active elements, overflow %t and the complaints %q", v.Active, v.Overflow, v.complaints)
	}
	wantWords(t, v.Text, markup+" levyfit report", markup+" jumps.", "track "+markup)

	// The same check must notice a page that does load something, or draws nonsense.
	for _, flaw := range []string{`<img src="missing.png">`, `<svg><path d="MNaN,0"/></svg>`} {
		if open(ctx, t, strings.Replace(page, "<main>", "<main>"+flaw, 1)).complaints == nil {
			t.Errorf("%s went unnoticed", flaw)
		}
	}
}

func TestWarningLeadsToItsTrack(t *testing.T) {
	ctx := browser(t)
	a := whole()
	a.Data.Jumps = ingest.Jumps{Suspected: 1, WorstTrack: markup, WorstTime: 3}
	files, dir := contents(t, a), t.TempDir()
	for _, name := range []string{PageFile, viewer.PageFile} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(files[name]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(dir, PageFile))}
	err := chromedp.Do(ctx, chromedp.Navigate(address.String()), chromedp.Click(chromedp.CSS("#doubts a")), chromedp.WaitVisible(chromedp.CSS("#chosen")))
	if err != nil {
		t.Fatal(err)
	}
	wantWords(t, must(chromedp.Run(ctx, chromedp.Evaluate[string]("document.body.innerText"))), "Track "+markup, "Play 3 s")
}
