package ingest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/internal/testutil"
)

func withColumns(spec string) Options { return Options{Columns: must(ParseColumns(spec))} }

func TestHabitsReadLikeThePlainTable(t *testing.T) {
	const (
		one, two = "1,0,5,6\n1,1,6,7\n", "2,0,8,9\n2,1,9,9\n"
		head     = "id,t,x,y\n"
		byPlace  = "track=1,t=2,x=3,y=4"
	)
	want := readText(t, Options{}, head+one+two).Tracks
	for _, c := range []struct{ text, columns, warnings string }{
		{head + one + "-1,0,1,2\n-1.0,0,3,4\n" + two, "", "untracked_id rows_skipped"},
		{head + "1.00,0,5,6\n1,1,6,7\n2.0,0,8,9\n2.000,1,9,9\n", "", ""},
		{head + "1,0,5,6\n,1,6,7\n2,0,8,9\n,1,9,9\n", "", "ids_filled"},
		{head + one + "\ufeff" + head + two, "", "blocks_joined"},
		{"Export\n" + head + one + "Export\n" + head + two, "", "blocks_joined"},
		{"# " + head + one + "# " + head + two, "", "blocks_joined"},
		{head + one + "\n" + two, "", ""},
		{"t,x,y\n\n0,5,6\n1,6,7\n\n\n0,8,9\n1,9,9\n", "track=block", ""},
		{"t,x,y\n10:00:00,5,6\n10:00:01,6,7\n# next\n10:00:00,8,9\n10:00:01,9,9\n", "track=block", ""},
		{"id,frame,T,x,y\n1,0,21.5,5,6\n1,1,21.4,6,7\n2,0,21.5,8,9\n2,1,21.5,9,9\n", "", "doubtful_time"},
		{"id,frame,T,x,y\n1,10,0,5,6\n1,20,1,6,7\n2,5,0,8,9\n2,15,1,9,9\n", "", ""},
		{"id time x y\n1 2024-01-01 23:59:59 5 6\n1 2024-01-02 00:00:00 6 7\n2 2024-01-01 23:59:59 8 9\n2 2024-01-02 00:00:00 9 9\n", "", ""},
		{"id time x y\n1 1 2024-01-01 23:59:59 5 6\n2 1 2024-01-02 00:00:00 6 7\n3 2 2024-01-01 23:59:59 8 9\n4 2 2024-01-02 00:00:00 9 9\n", "", "row_names"},
		{"Experiment,fish\nfps,25\n" + one + two, byPlace, "title_rows"},
		{"fps,25,,\n" + one + two, byPlace, "title_rows"},
		{"Two fish filmed on 3 May\n" + strings.ReplaceAll(one+two, ",", " "), byPlace, "title_rows"},
	} {
		t.Run(c.text, func(t *testing.T) {
			o := withColumns(c.columns)
			o.Coordinates = "plane"
			d := readText(t, o, c.text)
			equal(t, "tracks", d.Tracks, want)
			wantWarnings(t, d, strings.Fields(c.warnings)...)
		})
	}
	equal(t, "thousands", ids(readText(t, Options{}, "id;t;x\n1;0;0,5\n1;1;1\n1.000;2;0\n1.000;3;1\n")), []string{"1", "1000"})
}

func TestWarningsNameTheSettingThatSettlesThem(t *testing.T) {
	rows := func(condition string) Options { return Options{Filter: Filter{Rows: []string{condition}}} }
	const box = "frame,x1,y1,x2,y2\n0,1,2,5,6\n1,2,3,6,8\n"
	const blocks = "x y\n1 2\n2 3\n\n7 8\n8 8\n"
	for _, c := range []struct {
		text, code, advice string
		settled            Options
	}{
		{"id,t,x,y\n1,0,5,6\n1,1,6,7\n-1.00,0,1,2\n-1.00,1,8,3\n", "untracked_id", "rows=1!=-1", rows("1!=-1")},
		{"t,x,y\n0,50,60\n1,51,60\n2,-1,-1\n3,-1,-1\n4,52,61\n", "placeholder_position", "placeholders=keep", Options{Placeholders: "keep"}},
		{"t,x,y\n0,0.0,0.0\n1,0.0,0.0\n2,-1,60\n3,-2,61\n", "placeholder_position", "rows=2!=0", rows("2!=0")},
		{box, "maybe_box", "x=2,y=3", withColumns("x=2,y=3")},
		{box, "maybe_box", "input.wide=true", Options{Wide: true}},
		{blocks, "blocks_joined", "track=block", withColumns("track=block")},
		{blocks, "blocks_joined", "track=none", withColumns("track=none")},
		{"frame,T,x,y\n0,20,1,2\n1,20.1,2,3\n2,20.9,3,5\n", "doubtful_time", "t=none", withColumns("t=none")},
	} {
		warnings := fmt.Sprint(readText(t, Options{}, c.text).Warnings)
		if !strings.Contains(warnings, c.code) || !strings.Contains(warnings, c.advice) {
			t.Errorf("%q: warnings = %s, want %s and %s", c.text, warnings, c.code, c.advice)
		}
		if warnings = fmt.Sprint(readText(t, c.settled, c.text).Warnings); strings.Contains(warnings, c.code) {
			t.Errorf("%q: %s leaves %s", c.text, c.advice, warnings)
		}
	}
	for _, innocent := range []string{
		"t,x,y\n0,0,0\n1,0,0\n2,-1,0\n3,-1,-1\n4,0,-1\n5,1,-1\n", // a lattice
		"t,x,y\n\n0,1,2\n\n1,2,3\n\n2,4,4\n",                     // double spacing
		"frame,x1,y1,x2,y2\n0,1,2,5,6\n1,6,3,5,8\n",
		"id,t,x,y\n-1,0,5,6\n-1,1,6,7\n-2,0,1,2\n-2,1,8,3\n",
	} {
		wantWarnings(t, readText(t, Options{}, innocent))
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"id,t,x,y\n1,0,5,6\n1,1,6,7\nid,t,x,y\n1,0,8,9\n":                 "line 4, as when files are joined: if each part has its own individuals, give --columns track=block+1",
		"id,t,x,y\n1,0,5,6\n1,1,6,7\nid,t,y,x\n2,0,8,9\n":                 "a.csv:4: a second header",
		"id t x y\n1 0 5 6\n1 6 7\n":                                      "write every id",
		"time x y\n1/13/2024 1:00 PM 5 6\n1/13/2024 1:01 PM 6 7\n":        "a date, time or name with a space",
		"t,x,y\n0,10.5E,50.1N\n":                                          "input.coordinates",
		"t,lon,lat\n0,10°30'E,50°6'N\n":                                   "as decimals",
		"t,lon,lat\n0,-10.5W,50.1N\n":                                     "as decimals",
		"t,lon,lat\n0,50.1N,10.5E\n":                                      `"50.1N"`,
		"TRACK_ID,POSITION_X,POSITION_Y,FRAME\n0,1,1,0\n0,2,2,1\n0,3,3,1": "divides or merges",
		"0.1 5 6\n0.2 6 7\n":                                              "--columns t=1,x=2,y=3 ",
		"1,0,5,6\n1,1,6,7\n1,2,6,8\n":                                     "--columns track=1,t=2,x=3,y=4 ",
		"2024-01-01 10:00 5 6\n2024-01-01 10:01 6 7\n":                    "--columns t=2,x=3,y=4 ",
	} {
		wantError(t, readError(t, Options{}, text), want)
	}
}

func TestRealTablesWithoutHeaderGetAnExample(t *testing.T) {
	for pattern, want := range map[string]string{"ant/*.txt": "t=1,x=2,y=3 ", "tcells-lymphnode/*.txt": "track=2,t=3,x=4,y=5,z=6 "} {
		_, err := Read(t.Context(), testutil.RealData(t, pattern), Options{})
		wantError(t, err, "--columns "+want)
	}
}

// The tracks are longer than the stretches of a file that are parsed in parallel.
func TestLabelsCarryThroughALongFile(t *testing.T) {
	var track strings.Builder
	for i := 1; i < 30_000; i++ {
		fmt.Fprintf(&track, ",%d,%d.5\n", i, i)
	}
	text := "id,t,x\na,0,0\n" + track.String() + "\nb,0,0\n" + track.String()
	d := readText(t, withColumns("track=block+id"), text)
	equal(t, "ids", ids(d), []string{"1/a", "2/b"})
	equal(t, "points", d.Summary.Points, 60_000)
	wantError(t, readError(t, Options{}, text+"c,0,0\nc,1,1\n"), "in every row")
}

func TestJoinedImarisFilesCountFrames(t *testing.T) {
	const head = "Position\n=====\nPosition X,Position Y,Unit,Time,TrackID\n"
	d := readText(t, Options{}, head+"1,2,um,1,7\n2,3,um,2,7\n"+head+"1,2,um,1,8\n2,4,um,2,8\n")
	equal(t, "read", fmt.Sprint(ids(d), d.Units.Time), "[7 8]frame")
}

func TestHemispheres(t *testing.T) {
	want := readText(t, Options{}, "t,lon,lat\n0,0.5,-0.25\n60,-0.5,0.25\n").Tracks
	for _, text := range []string{
		"t,lon,lat,a,b\n2024-01-01 10:00,0.5E,0.25S,a,b\n2024-01-01 10:01,0.5W,0.25N,a,b\n",
		"t;lon;lat\n0;0,5° E;0,25° S\n60;W 0,5;N0,25\n",
		"t,lon,lat\n0,0.5\xb0,-0.25\xb0\n60,0.5\xb0W,0.25\n",
	} {
		equal(t, text, readText(t, Options{}, text).Tracks, want)
	}
}

func TestMovebankWithoutIndividuals(t *testing.T) {
	const text = "timestamp,location-long,location-lat,visible,tag-local-identifier,individual-local-identifier\n" +
		"0,10,50,true,a,\n1,10.1,50,true,a,\n2,10.2,50,false,a,\n0,11,51,true,b,\n1,11.1,51,true,b,\n"
	d := readText(t, Options{}, text)
	equal(t, "tags", ids(d), []string{"a", "b"})
	wantWarnings(t, d, "no_individual")
	s := readText(t, Options{}, text+"5,12,52,true,a,Ann\n6,12.1,52,true,a,Ann\n").Summary
	equal(t, "once one is named", []int{s.Tracks, s.Points, s.Skipped.NoTrack}, []int{1, 2, 5})
}
