package batch

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/internal/testutil"
)

// tinyTracks returns two tracks with a few turns each, which are too few to check a walk by.
func tinyTracks(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var b strings.Builder
	b.WriteString("track_id,t,x,y\n")
	for track := range 2 {
		var x, y, heading float64
		for frame := range 20 {
			if frame%5 == 0 {
				heading += 1 + 4*random.Float64()
			}
			x, y = x+math.Cos(heading), y+math.Sin(heading)
			fmt.Fprintf(&b, "%d,%d,%.4f,%.4f\n", track, frame, x, y)
		}
	}
	return b.String()
}

// lab moves to a new folder with track files of these names.
func lab(t *testing.T, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for i, name := range files {
		write(t, name, tinyTracks(uint64(i)))
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(content), 0o666))
}

func read(path ...string) string { return string(testutil.Must(os.ReadFile(filepath.Join(path...)))) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

// request takes inputs, and settings as key=value.
func request(out string, args ...string) Request {
	var r Request
	var inputs []string
	for _, arg := range append([]string{"calibration.enabled=false", "sensitivity.enabled=false", "report.enabled=false", "estimate.resamples=40"}, args...) {
		if o, err := config.ParseSet(arg); err == nil {
			r.Flags = append(r.Flags, o)
		} else {
			inputs = append(inputs, arg)
		}
	}
	r.Config = testutil.Must(config.Load(config.Defaults(), "", r.Flags))
	r.Config.Inputs, r.Config.Out = inputs, out
	return r
}

func plan(t *testing.T, out string, args ...string) *Plan {
	t.Helper()
	p, err := NewPlan(t.Context(), request(out, args...))
	check(t, err)
	return p
}

// run returns the rows, and how many of them were finished already.
func run(t *testing.T, p *Plan, shard Shard) (rows []Row, reused int) {
	t.Helper()
	rows, err := p.Run(t.Context(), shard, func(_ Row, old bool, _, _ int) {
		if old {
			reused++
		}
	})
	check(t, err)
	return rows, reused
}

func sameSummary(t *testing.T, a, b string) {
	t.Helper()
	for _, name := range summaryFiles {
		if read(a, name) != read(b, name) {
			t.Errorf("%s differs between %s and %s", name, a, b)
		}
	}
}
