package ingest

import (
	"fmt"
	"testing"

	"github.com/levyfit/levyfit/internal/testutil"
)

// wconIn has a step of 1 along each axis, in a time of 1.
func wconIn(t, x, y string) string {
	return fmt.Sprintf(`{"units": {"t": %q, "x": %q, "y": %q, "X": 5}, "data": {"id": 1, "t": [0, 1], "x": [1, 2], "y": [1, 2]}}`, t, x, y)
}

// The values follow from the section "Units" of WCON's own description.
func TestWCONUnits(t *testing.T) {
	for _, c := range []struct {
		t, x, y    string
		dt, dx, dy float64
		units      Units
	}{
		{"7*day", "in/72", "inches", 7, 1.0 / 72, 1, Units{"inch", "d"}},
		{"milliseconds", "Mm", "megametres", 1, 1e6, 1e6, Units{"m", "ms"}},
		{"cs", "microns", "μm", 0.01, 1, 1, Units{"µm", "s"}},
		{"s / 5^2", "cm", "10^-1*um", 0.04, 10, 1e-4, Units{"mm", "s"}},
		{"min*s/ms", "mm^2/m", "2*3*mm/4", 60e3, 1e-3, 1.5, Units{"mm", "s"}},
		{"frames", "pixels", "2*px", 1, 1, 2, Units{"px", "frame"}},
	} {
		d := readText(t, Options{}, wconIn(c.t, c.x, c.y))
		equal(t, "units", d.Units, c.units)
		track := d.Tracks[0]
		testutil.Near(t, c.t, track.T[1]/c.dt, 1, 1e-12)
		testutil.Near(t, c.x, track.Pos[0][0]/c.dx, 1, 1e-12)
		testutil.Near(t, c.y, track.Pos[1][0]/c.dy, 1, 1e-12)
	}
}

func TestJSONThatIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		wconIn("1/s", "mm", "mm"):                   `t is "1/s", which is no time`,
		wconIn("s/0", "mm", "mm"):                   "which is no time",
		wconIn("s", "mm^2", "mm"):                   "which is no length",
		wconIn("s", "s", "s"):                       "which is no length",
		wconIn("s", "px", "mm"):                     "in one unit",
		`{"units": {}, "data": {"T": [], "X": []}}`: `record 1 of data: it has no "t"`,
		`{"Units": {}, "data": []}`:                 `not WCON: it has no "units"`,
		`[{"t": 0, "x": 1, "y": 2}]`:                "JSON, but not WCON",
		"{\"t\": 0, \"x\": 1}\n{\"t\": 1}\n":        "a.csv:2: the file starts as JSON",
		"{\"units\": {},\n\"data\": [":              "a.csv:2: the file starts as JSON",
	} {
		wantError(t, readError(t, Options{}, text), want)
	}
}

func TestJSONAboveATable(t *testing.T) {
	for _, title := range []string{`{"note": "}", "fps": NaN}`, "{\"a\": 1}\n{\"b\": 2}", "[2021-03-01] larvae"} {
		equal(t, title, ids(readText(t, Options{}, title+"\nid,t,x,y\n"+zigzag("a,{t},{x},{y}", 0, 0))), []string{"a"})
	}
}
