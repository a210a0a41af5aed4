package ingest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// trackMateModel has a track 0 that divides and merges again, a hidden track 1
// and a spot in no track. Spot n is at x = n.
func trackMateModel() string {
	text := `<?xml version="1.0" encoding="UTF-8"?>
<TrackMate version="7"><Log>a &amp; b</Log><Model spatialunits="micron" timeunits="min"><AllSpots>
`
	for id, frame := range []int{0, 1, 2, 3, 2, 3, 4, 5, 0, 1, 0} {
		text += fmt.Sprintf(`<SpotsInFrame><Spot ID="%d" FRAME="%d" POSITION_T="%d" POSITION_X="%[1]d" POSITION_Y="%[2]d" POSITION_Z="0"/></SpotsInFrame>`+"\n", id, frame, 2*frame)
	}
	text += "</AllSpots><AllTracks>\n"
	for id, edges := range [][][2]int{{{0, 1}, {1, 2}, {4, 1}, {3, 2}, {2, 3}, {4, 5}, {3, 6}, {5, 6}, {6, 7}}, {{8, 9}}} {
		text += fmt.Sprintf(`<Track TRACK_ID="%d">`, id)
		for _, e := range edges {
			text += fmt.Sprintf(`<Edge SPOT_SOURCE_ID="%d" SPOT_TARGET_ID="%d"/>`, e[0], e[1])
		}
		text += "</Track>\n"
	}
	return text + `</AllTracks><FilteredTracks><TrackID TRACK_ID="0"/></FilteredTracks></Model></TrackMate>`
}

const trackMateExport = `<?xml version="1.0" encoding="ISO-8859-1"?>
<Tracks nTracks="2" spaceUnits="` + "\xb5" + `m" frameInterval="0.5" timeUnits="sec" from="TrackMate v7">
  <particle nSpots="2"><detection t="0" x="0" y="0" z="0.0"/><detection t="1" x="3" y="4" z="0.0"/></particle>
  <particle nSpots="2"><detection t="1" x="1" y="2" z="0.0"/><detection t="0" x="1" y="1" z="0.0"/></particle>
</Tracks>`

const mTrackJData = `MTrackJ 1.5.1 Data File
Displaying true true
Assembly 1 FF0000
Cluster 1 FF0000
Track 1 FF0000 true
Point 1 10.0 20.0 1.0 1.0 1.0
Point 2 11.0 22.0 1.0 2.0 1.0
Cluster 2 FF0000
Track 1 FF0000 true
Point 1 5.0 6.0 1.0 3.0 1.0
Point 4 7.0 8.0 1.0 4.0 1.0
End of MTrackJ Data File
`

func TestTrackMateModel(t *testing.T) {
	d := readText(t, Options{}, trackMateModel())
	equal(t, "branches", d.Tracks, []Track{
		{"0.1", []float64{0, 2}, [][]float64{{0, 1}, {0, 1}}},
		{"0.2", []float64{4, 6}, [][]float64{{2, 3}, {2, 3}}},
		{"0.3", []float64{4, 6}, [][]float64{{4, 5}, {2, 3}}},
		{"0.4", []float64{8, 10}, [][]float64{{6, 7}, {4, 5}}},
	})
	s := d.Summary
	equal(t, "units", d.Units, Units{"µm", "min"})
	equal(t, "counts", []int{s.Tracks, s.Points, s.Skipped.NoTrack}, []int{5, 10, 1})
	equal(t, "hidden", s.Filtered.ByValue, Amount{1, 2})
	d = readText(t, Options{FrameInterval: 10, Filter: Filter{Rows: []string{"TRACK_VISIBLE=0"}}}, trackMateModel())
	equal(t, "the hidden track, in frames", d.Tracks, []Track{{"1", []float64{0, 10}, [][]float64{{8, 9}, {0, 1}}}})
}

func TestTrackMateExport(t *testing.T) {
	d := readText(t, Options{}, trackMateExport)
	equal(t, "tracks", d.Tracks, []Track{{"0", plainTracks[0].T, plainTracks[0].Pos}, {"1", plainTracks[1].T, plainTracks[1].Pos}})
	equal(t, "units", d.Units, Units{"µm", "s"})
	wantWarnings(t, readText(t, Options{}, strings.Replace(trackMateExport, `"0.5"`, `"1.0"`, 1)), "time_is_frame")
	equal(t, "without an interval", readText(t, Options{}, strings.Replace(trackMateExport, `"0.5"`, `"0"`, 1)).Units.Time, "frame")
}

func TestMTrackJData(t *testing.T) {
	d := readText(t, Options{}, mTrackJData)
	equal(t, "tracks", d.Tracks, []Track{
		{"1/1", []float64{1, 2}, [][]float64{{10, 11}, {20, 22}}}, {"2/1", []float64{3, 4}, [][]float64{{5, 7}, {6, 8}}},
	})
	equal(t, "units", d.Units, Units{"px", "frame"})
}

func TestBadNativeFiles(t *testing.T) {
	model := trackMateModel()
	for text, want := range map[string]string{
		model[:len(model)-20]: "a.csv:17: the XML is damaged or cut short",
		model + model:         "a second XML document",
		strings.Replace(model, `POSITION_X="1"`, `POSITION_X="one"`, 1):  `a.csv:4: POSITION_X is "one"`,
		strings.Replace(model, `TARGET_ID="7"`, `TARGET_ID="70"`, 1):     `a.csv:15: the edge joins spot "70"`,
		strings.Replace(model, `TARGET_ID="9"`, `TARGET_ID="7"`, 1):      `a.csv:16: spot "7" is in both`,
		strings.Replace(model, `Spot ID="1"`, `Spot ID="0"`, 1):          `a.csv:4: spot "0" is also on line 3`,
		`<?xml version="1.0"?><svg/>`:                                    "not TrackMate's",
		"<TrackMate>" + strings.Repeat("<a>", 1000):                      "nested more than 100 deep",
		`<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "1">]><Tracks>&e;`: "the XML is damaged",
		strings.TrimSuffix(mTrackJData, "End of MTrackJ Data File\n"):    "a.csv:11: the file is cut short",
		strings.Replace(mTrackJData, "22.0 1.0 2.0 1.0", "22.0 2.0", 1):  "a.csv:7: a point needs",
	} {
		wantError(t, readError(t, Options{}, text), want)
	}
}

// readsSoundly fails if text is accepted and a point is then not accounted for.
func readsSoundly(t *testing.T, text string, o Options) {
	t.Helper()
	o.Stdin = strings.NewReader(text)
	d, err := Read(t.Context(), []string{"-"}, o)
	if err != nil {
		if strings.Contains(err.Error(), "internal error") {
			t.Error(err)
		}
		return
	}
	if s := d.Summary; s.Points != s.PointsAnalysed+s.LonePoints+s.Filtered.ByValue.Points+s.Filtered.trackPoints() {
		t.Errorf("points were lost: %+v", s)
	}
}

func FuzzNative(f *testing.F) {
	f.Add(trackMateModel())
	f.Add(trackMateExport)
	f.Add(mTrackJData)
	for _, name := range []string{"worms.wcon", "track.gpx", "isbi-challenge.xml", "idtracker-frames-animals-xy.npy", "trex-fish0.npz",
		"apostrophe-in-a-field.npy", "mixed-units.wcon", "timed-waypoints.gpx", "lammps-dump.lammpstrj"} {
		f.Add(string(must(os.ReadFile(casePath(name)))))
	}
	f.Fuzz(func(t *testing.T, text string) { readsSoundly(t, text, Options{Workers: 1}) })
}

func FuzzDialects(f *testing.F) {
	fill := strings.NewReplacer("{id}", "1", "{frame}", "#", "{t}", "#", "{x}", "#", "{y}", "#", "{n}", "#")
	for _, e := range longExports {
		row := fill.Replace(e.row) + "\n"
		f.Add(e.head+strings.ReplaceAll(row, "#", "1")+strings.ReplaceAll(row, "#", "2"), "", "", "")
	}
	for _, path := range must(filepath.Glob(casePath("*.csv"))) {
		text := must(os.ReadFile(path))
		f.Add(string(text[:min(len(text), 600)]), "", "", "")
	}
	f.Add(deepLabCutMouse, "", "snout", "frame>=1")
	f.Add("a,b,x1,y1,x2,y2\n1,1,0,0,1,1\n1,1,2,2,3,3\n", "track=a+b,frame=row", "1", "a!=2|3")
	f.Add("ImageNumber,ObjectNumber,Location_Center_X,TrackObjects_Label,TrackObjects_ParentImageNumber,TrackObjects_ParentObjectNumber\n1,1,0,1,0,0\n2,1,1,1,1,1\n", "", "", "")
	f.Fuzz(func(t *testing.T, text, columns, part, condition string) {
		o := Options{Workers: 1, BodyPart: part, Conflicts: "drop", Filter: Filter{Rows: strings.Fields(condition)}}
		o.Columns, _ = ParseColumns(columns)
		readsSoundly(t, text, o)
	})
}
