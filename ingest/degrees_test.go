package ingest

import (
	"testing"

	"github.com/levyfit/levyfit/internal/testutil"
)

func TestDegrees(t *testing.T) {
	const rows = "0,15,78\n1,16,78.1\n"
	const metres = 25677.5188 // by GeographicLib
	for name, c := range map[string]struct {
		text     string
		o        Options
		warnings []string
	}{
		"short":     {"t,lon,lat\n" + rows, Options{}, nil},
		"long":      {"t,Longitude (deg),Latitude (deg)\n" + rows, Options{}, nil},
		"unit row":  {"t,lng,lat\n(s),(°),(°)\n" + rows, Options{}, nil},
		"Movebank":  {"timestamp,location-long,location-lat\n" + rows, Options{}, nil},
		"reversed":  {"t,GPS_lat,GPS_lon\n0,78,15\n1,78.1,16\n", Options{}, nil},
		"exchanged": {"t,lon,lat\n" + rows, Options{Columns: Columns{X: "lat", Y: "lon"}}, nil},
		"set":       {rows, Options{Coordinates: "degrees", Columns: Columns{T: "1", X: "2", Y: "3"}}, nil},
		"height":    {"t,lon,lat,z\n0,15,78,0\n1,16,78.1,900\n", Options{}, []string{"height_ignored"}},
	} {
		t.Run(name, func(t *testing.T) {
			d := readText(t, c.o, c.text)
			testutil.Near(t, "step", d.Summary.MeanStep, metres, 0.01)
			equal(t, "unit", d.Units.Length, "m")
			wantWarnings(t, d, c.warnings...)
		})
	}
	equal(t, "plane", readText(t, Options{Coordinates: "plane"}, "t,lon,lat\n0,500,600\n1,503,604\n").Summary.MeanStep, 5)
	equal(t, "with height", readText(t, Options{Columns: Columns{Z: "alt"}}, "t,lon,lat,alt (m)\n0,15,78,0\n1,15,78,9\n").Summary.MeanStep, 9)
	wantWarnings(t, readText(t, Options{}, "t,x,y\n2020-01-01,15,78\n2020-01-02,16,78.1\n"), "maybe_degrees")
	wantWarnings(t, readText(t, Options{}, "t,lon,lat\n0,15,78\n1,0,0\n"), "zero_position")

	_, err := Read(t.Context(), []string{writeFile(t, "a.csv", "t,lon,lat\n0,15,78\n1,78,150\n")}, Options{})
	wantError(t, err, "a.csv:3:", "no latitude", "input.coordinates")
	_, err = Read(t.Context(), []string{writeFile(t, "a.csv", "t,lon,lat\n"+rows)}, Options{PixelSize: 2})
	wantError(t, err, "--pixel-size does not apply")
}
