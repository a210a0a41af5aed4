package ingest

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestColumnsThatResembleOthers(t *testing.T) {
	for text, want := range map[string]Columns{
		"time,x,y,T\n0,0,0,21.5\n1,1,1,20.5\n":                   {T: "time", X: "x", Y: "y"},
		"date,x,y,T\n2024-01-01,0,0,21.5\n2024-01-02,1,1,20.5\n": {T: "date", X: "x", Y: "y"},
		"date,x,y,T\n2024-01-01,0,0,0\n2024-01-01,1,1,1\n":       {T: "T", X: "x", Y: "y"},
		"x,t,lat,lon\n1,0,50,10\n2,1,51,11\n":                    {T: "t", X: "lon", Y: "lat"},
		"Trial time,X center,Y center\n0,0,0\n1,1,1\n":           {T: "Trial time", X: "X center", Y: "Y center"},
	} {
		equal(t, text, readText(t, Options{}, text).Summary.Files[0].Columns, want)
	}
	d := readText(t, Options{Columns: Columns{X: "2", Y: "3"}}, "t,mu.lon,mu.lat\n0,10,50\n1,11,51\n")
	equal(t, "projected", d.Summary.Files[0].Projected, true)
	equal(t, "mm:ss", readText(t, Options{}, "time (mm:ss),x\n0:50,0\n1:00,1\n").Tracks[0].T, []float64{0, 10})
}

func TestDoubtfulReadingsAreWarnedOf(t *testing.T) {
	for code, text := range map[string]string{
		"degrees_unused":     "t,lat,lon,x,y\n0,50,10,0,0\n1,51,11,1,1\n",
		"hemisphere_ignored": "t,lat,N/S,lon\n0,1,N,10\n1,1.5,S,11\n",
		"unit_assumed":       "t,x (um),y (um),z (slice)\n0,0,0,0\n1,1,1,1\n",
		"z_in_slices":        "z,y,x,mass,frame,particle\n0,0,0,1,0,1\n1,1,1,1,1,1\n",
		"packed_clock":       "t,x,y\n115958,0,0\n115959,1,1\n120000,2,2\n",
	} {
		d := readText(t, Options{}, text)
		if len(d.Warnings) == 0 || d.Warnings[0].Code != code {
			t.Errorf("warnings = %v, want %s", d.Warnings, code)
		}
	}
	wantWarnings(t, readText(t, Options{}, "t,x,y\n0,0,0\n100,1,1\n200,2,2\n"))
}

func TestDecimalCommasAreNoRowNames(t *testing.T) {
	wantError(t, readError(t, Options{}, "n,id,frame,x,y\n1,7,0,10,20,5\n2,7,1,11,21,5\n"), "a.csv:2:", "decimal comma")
	d := readText(t, Options{}, `"id","frame","x"`+"\n"+`"1",7,0,10`+"\n"+`"2",7,1,11`+"\n")
	equal(t, "R's own", d.Tracks, []Track{{ID: "7", T: []float64{0, 1}, Pos: [][]float64{{10, 11}}}})
}

func TestFirstRowWithoutNumbersIsCounted(t *testing.T) {
	const dated = "a,2024-01-01 10:00,NA,NA\na,2024-01-01 10:01,0,0\na,2024-01-01 10:02,1,1\n"
	byPosition := Options{Columns: Columns{Track: "1", T: "2", X: "3", Y: "4"}}
	for text, o := range map[string]Options{
		"id,t,x,y,sex\na,NA,NA,NA,m\na,0,0,0,m\na,1,1,1,m\n": {},
		"id,t,x,y\n" + strings.ReplaceAll(dated, "a,", "m,"): {},
		dated: byPosition, "2024-01-01\n" + dated: byPosition,
	} {
		s := readText(t, o, text).Summary
		equal(t, text, []int{s.Points, s.Skipped.NoPosition}, []int{2, 1})
	}
}

func TestTitlesAboveAnyHeader(t *testing.T) {
	for text, o := range map[string]Options{
		"frame,x1,y1\n0,0,0\n1,1,1\n":    {},
		"Zeit,Ort1,Ort2\n0,0,0\n1,1,1\n": {Columns: Columns{T: "Zeit", X: "Ort1", Y: "Ort2"}},
		"scorer,D,D,D\nbodyparts,nose,nose,nose\ncoords,x,y,likelihood\n0,0,0,1\n1,1,1,1\n": {},
	} {
		equal(t, text, readText(t, o, "Experiment,fish\nfps,25\n"+text).Tracks, readText(t, o, text).Tracks)
	}
}

func TestXMLInUTF16(t *testing.T) {
	const text = `<?xml version="1.0" encoding="UTF-16"?><Tracks spaceUnits="µm"><particle>` +
		`<detection t="0" x="1" y="2" z="0"/><detection t="1" x="3" y="4" z="0"/></particle></Tracks>`
	d := readText(t, Options{}, must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)))
	equal(t, "positions", d.Tracks[0].Pos, [][]float64{{1, 3}, {2, 4}})
	equal(t, "unit", d.Units.Length, "µm")
}

func TestHeldRowsKeepTheirLines(t *testing.T) {
	err := readError(t, Options{}, "id,t,x\na,2024-01-01,0\n\na,2024-01-02,1\nb,2024-01-02,1\na,2024-01-02,2\n")
	wantError(t, err, "a.csv:6:", "line 4")
}
