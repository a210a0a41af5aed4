package geo

import (
	"encoding/hex"
	"math"
	"testing"

	"github.com/levyfit/levyfit/internal/testutil"
)

// The expected values are GeographicLib's, from GeodSolve.
func TestStepsAreGeodesics(t *testing.T) {
	for name, c := range map[string]struct {
		lon, lat                   []float64
		azimuth, metres, tolerance float64
	}{
		"equator":      {[]float64{37.5, 37.51}, []float64{0.5, 0.52}, 26.718333, 2475.8395, 1e-7},
		"date line":    {[]float64{179.99, -179.98}, []float64{-17, -17.01}, 109.112421, 3380.7599, 1e-7},
		"to 360":       {[]float64{179.99, 180.02}, []float64{-17, -17.01}, 109.112421, 3380.7599, 1e-7},
		"across pole":  {[]float64{10, -170}, []float64{89.99, 89.995}, 0, 1675.4097, 1e-7},
		"Svalbard":     {[]float64{15, 16}, []float64{78, 78.1}, 63.739371, 25677.5188, 1e-7},
		"ocean flight": {[]float64{-60, -20}, []float64{-50, -40}, 85.837107, 3297842.0618, 1e-4},
	} {
		Project(c.lon, c.lat)
		testutil.Near(t, name+" length", math.Hypot(c.lon[1], c.lat[1])/c.metres, 1, c.tolerance)
		testutil.Near(t, name+" azimuth", math.Atan2(c.lon[1], c.lat[1])/radians, c.azimuth, 0.01)
	}
}

// A geodesic that leaves at 20°, passes the date line and the pole, and ends heading 158°.
func TestGeodesicStaysStraight(t *testing.T) {
	lon := []float64{170, -164.96342018647, -80.42512976372, -47.40204033999}
	lat := []float64{60, 75.60967229883, 77.73568171223, 62.98820095465}
	Project(lon, lat)
	for i := range lon {
		sin, cos := math.Sincos(20 * radians)
		testutil.Near(t, "east", lon[i], 2e6*float64(i)*sin, 100)
		testutil.Near(t, "north", lat[i], 2e6*float64(i)*cos, 100)
	}
}

func TestDegenerateSteps(t *testing.T) {
	lon, lat := []float64{0, 0, 180, 0, 5, 5}, []float64{0, 0, 0, 90, 90, -90}
	Project(lon, lat)
	if lon[1] != 0 || lat[1] != 0 || math.IsNaN(lon[5]+lat[5]) {
		t.Errorf("projected to %v, %v", lon, lat)
	}
}

const one, two, three = "000000000000f03f", "0000000000000040", "0000000000000840"

var points = map[string]float64{ // with their z
	"0101000000" + one + two:                     math.NaN(),
	"00000000013ff00000000000004000000000000000": math.NaN(),
	"01e9030000" + one + two + three:             3,
	"01d1070000" + one + two + three:             math.NaN(), // with a measure
	"01b90b0000" + one + two + three + one:       3,
	"01010000a0e6100000" + one + two + three:     3, // PostGIS, with a system's number
}

func TestPoint(t *testing.T) {
	for text, z := range points {
		wkb := testutil.Must(hex.DecodeString(text))
		if p, err := Point(wkb); err != nil || p[0] != 1 || p[1] != 2 || math.IsNaN(p[2]) != math.IsNaN(z) || p[2] != z && z == 3 {
			t.Errorf("%s = %v, %v", text, p, err)
		}
		if p, err := Point(wkb[:len(wkb)-1]); err == nil {
			t.Errorf("%s, cut short = %v", text, p)
		}
	}
}

func FuzzPoint(f *testing.F) {
	for text := range points {
		f.Add(testutil.Must(hex.DecodeString(text)))
	}
	f.Fuzz(func(t *testing.T, wkb []byte) {
		if _, err := Point(wkb); err == nil && (len(wkb) < 21 || len(wkb) > 41) {
			t.Errorf("%d bytes read as a point", len(wkb))
		}
	})
}
