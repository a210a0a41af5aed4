package viewer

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

	"github.com/levyfit/levyfit/analysis"
)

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

// A tab is a browser's, in which a test acts as a user does.
type tab struct {
	t   *testing.T
	ctx context.Context
}

// newTab starts a browser. The test fails if a page logs or throws anything, or asks for anything but itself.
func newTab(t *testing.T) tab {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(chromium(t)), chromedp.WindowSize(1100, 800))
	for _, flag := range []string{"disable-gpu", "disable-quic", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root with it
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 2*time.Minute)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	var (
		lock       sync.Mutex
		complaints []string
	)
	t.Cleanup(func() {
		closeTab()
		closeBrowser()
		stop()
		lock.Lock()
		defer lock.Unlock()
		if complaints != nil {
			t.Errorf("the browser complained of %q", complaints)
		}
	})
	err := chromedp.Listen(ctx, func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if !strings.HasSuffix(e.Request.URL, PageFile) && !strings.HasPrefix(e.Request.URL, "data:") {
				complaints = append(complaints, "a request for "+e.Request.URL)
			}
		case *log.EventEntryAdded:
			complaints = append(complaints, e.Entry.Text)
		case *runtime.EventExceptionThrown:
			complaints = append(complaints, fmt.Sprintf("%+v", e.ExceptionDetails.Exception))
		case *runtime.EventConsoleAPICalled:
			complaints = append(complaints, fmt.Sprintf("%+v", e))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return tab{t, ctx}
}

// open goes to the page of a result, by a link from its folder.
func (b tab) open(r *analysis.Result, link string) {
	b.t.Helper()
	dir := b.t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, PageFile), pageOf(r), 0o600); err != nil {
		b.t.Fatal(err)
	}
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(dir)}).String() + "/" + link))
}

// do acts, and waits until the map is painted.
func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
	evaluate[bool](b, `new Promise(done => {
		const look = () => document.querySelector("#map[aria-busy=false]") ? done(true) : requestAnimationFrame(look);
		requestAnimationFrame(look);
	})`)
}

func evaluate[T any](b tab, expression string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

// wantText fails unless the visible text of an element holds some phrases.
func (b tab) wantText(selector string, phrases ...string) {
	b.t.Helper()
	shown := evaluate[string](b, fmt.Sprintf(`(e => e.checkVisibility() ? e.innerText : "")(document.querySelector(%q))`, selector))
	shown = strings.Join(strings.Fields(shown), " ")
	for _, phrase := range phrases {
		if !strings.Contains(shown, phrase) {
			b.t.Errorf("%s shows %q, without %q", selector, shown, phrase)
		}
	}
}

// An ink is where a canvas has some colour, in the window's pixels.
type ink struct {
	Pixels float64 `json:"pixels"`
	// X and Y are those of the rightmost pixel, and Left is the x of the leftmost.
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	Left float64 `json:"left"`
}

// find looks for a colour, given as 0xRRGGBB, in a canvas. It reads a copy, of which Chromium does not warn.
func (b tab) find(canvas string, colour int) ink {
	b.t.Helper()
	return evaluate[ink](b, fmt.Sprintf(`((canvas, colour) => {
		const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
		pen.drawImage(canvas, 0, 0);
		const { data, width } = pen.getImageData(0, 0, canvas.width, canvas.height);
		const place = canvas.getBoundingClientRect();
		const found = { pixels: 0, x: 0, y: 0, left: 1e9 };
		for (let i = 0; i < data.length; i += 4) {
			if (data[i + 3] > 100 && [0, 1, 2].every(k => Math.abs(data[i + k] - (colour >> 16 - 8 * k & 255)) < 12)) {
				const x = place.left + i / 4 %% width;
				found.pixels++;
				found.left = Math.min(found.left, x);
				if (x > found.x) Object.assign(found, { x, y: place.top + Math.floor(i / 4 / width) });
			}
		}
		return found;
	})(document.querySelector(%q), %d)`, canvas, colour))
}

// typeIn puts the focus in a control, and presses keys.
func (b tab) typeIn(selector, keys string) {
	b.t.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

func (b tab) click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}
