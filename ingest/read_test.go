package ingest

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

const plain = "track_id,t,x,y\n1,0,0,0\n1,0.5,3,4\n2,0,1,1\n2,0.5,1,2\n"

var plainTracks = []Track{
	{"1", []float64{0, 0.5}, [][]float64{{0, 3}, {0, 4}}},
	{"2", []float64{0, 0.5}, [][]float64{{1, 1}, {1, 2}}},
}

func TestSpellings(t *testing.T) {
	for name, c := range map[string]struct{ columns, text string }{
		"plain":            {"", plain},
		"BOM and CRLF":     {"", "\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n")},
		"no final newline": {"", strings.TrimSpace(plain)},
		"semicolons":       {"", strings.ReplaceAll(plain, ",", ";")},
		"tabs":             {"", strings.ReplaceAll(plain, ",", "\t")},
		"padded":           {"", strings.ReplaceAll(plain, ",", " , ")},
		"blank rows":       {"", "\n" + strings.ReplaceAll(plain, "\n", ",\n,,,\n\n")},
		"other names":      {"", "Pos Y,ID,Particle,TIME,x_min,X\n2,1,2.0,.5,9,1\n4,2,1.0,5e-1,9,3\n0,3,1.0,0,9,0\n1,4,2.0,0,9,+1\n"},
		"quotes":           {"", "\"\",\"id\",t,x,y\n\"a,\"\"\nb\",\"1\",0,0,0\n5\" tall,1,0.5,\"3\",4\n,2,0,1,1\n,2,0.5,1,2\n"},
		"constant z":       {"", "id,t,x,y,z\n1,0,0,0,7\n1,0.5,3,4,7\n2,0,1,1,8\n2,0.5,1,2,8\n"},
		"empty z":          {"", "id,t,x,y,z\n1,0,0,0,\n1,0.5,3,4,\n2,0,1,1,NA\n2,0.5,1,2,\n"},
		"z left out":       {"z=none", "id,t,x,y,z\n1,0,0,0,1\n1,0.5,3,4,2\n2,0,1,1,3\n2,0.5,1,2,4\n"},
		"chosen":           {"track=Who,x=3,y=b", strings.Replace(plain, "track_id,t,x,y", "who,t,a,b", 1)},
		"no header":        {"track=1,t=2,x=3,y=4", " 1  0 0 0\n 1 0.5 3 4 \n2 0\t1 1\n2 0.5 1 2\n"},
	} {
		t.Run(name, func(t *testing.T) {
			columns, err := ParseColumns(c.columns)
			if err != nil {
				t.Fatal(err)
			}
			d := readText(t, Options{Columns: columns}, c.text)
			equal(t, "tracks", d.Tracks, plainTracks)
			equal(t, "dimension, interval, mean step", []float64{float64(d.Dim), d.FrameInterval, d.Summary.MeanStep}, []float64{2, 0.5, 3})
			wantWarnings(t, d)
		})
	}
}

func TestDimensions(t *testing.T) {
	equal(t, "1D", readText(t, Options{}, "id,t,x\na,0,1\na,1,3\n").Tracks[0].Pos, [][]float64{{1, 3}})
	d := readText(t, Options{}, "id,t,x,y,z\na,0,0,0,0\na,1,2,3,6\na,2,1,1,\n")
	equal(t, "3D", d.Tracks[0].Pos, [][]float64{{0, 2}, {0, 3}, {0, 6}})
	equal(t, "mean step", d.Summary.MeanStep, 7)
	equal(t, "skipped", d.Summary.Skipped, Skipped{NoPosition: 1})
	wantWarnings(t, readText(t, Options{}, "who,t,x,why\na,0,1,1\na,1,3,2\n"), "no_track_column", "no_y_column")
}

func TestBadInput(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want []string
	}{
		{"", Options{}, []string{"a.csv: the file is empty"}},
		{"id,t,x,y\n", Options{}, []string{"a.csv: the table has a header but no rows"}},
		{"\x00\x01\x02", Options{}, []string{"a.csv: neither"}},
		{"id,t,u,v\n1,0,0,0\n", Options{}, []string{"no x column", `"u" "v"`, "--columns"}},
		{"id,t,x,X\n1,0,0,0\n", Options{}, []string{"could both be x"}},
		{"id,t,x (mm),y (um)\n1,0,0,0\n", Options{}, []string{"is in mm", "is in µm"}},
		{"id,t,x,y\n1,0,0,0\n2,1,1,1\n", Options{}, []string{"a.csv: no track has two points"}},
		{plain + "2,1,abc,0\n", Options{}, []string{`a.csv:6: column "x" holds "abc"`}},
		{plain + "2,inf,1,0\n", Options{}, []string{"a.csv:6:"}},
		{plain + "2,1,1e200,0\n", Options{}, []string{"impossible value"}},
		{plain + "2,1,0\n", Options{}, []string{"a.csv:6: the row has 3 cells"}},
		{plain + "2,1,0,5,0\n", Options{}, []string{"a.csv:6: the row has 5 cells"}},
		{plain + "\"2,1,0,0\n", Options{}, []string{"a.csv:6: a quotation mark"}},
		{plain + "\n\"x\ny\",0,0,0\n1,0.5,9,9\n", Options{}, []string{`a.csv:9: track "1" has two positions at time 0.5`, "line 3"}},
		{plain, Options{Columns: Columns{X: "9"}}, []string{"has 4 columns"}},
		{plain, Options{Columns: Columns{X: "east"}}, []string{`x="east"`}},
		{plain, Options{Columns: Columns{X: "3", Y: "x"}}, []string{"both x and y"}},
		{plain, Options{PixelSize: -1}, []string{"--pixel-size"}},
		{plain, Options{MaxGap: 0.2}, []string{"max_gap"}},
	} {
		_, err := Read(t.Context(), []string{writeFile(t, "a.csv", c.text)}, c.o)
		wantError(t, err, c.want...)
	}
	for _, spec := range []string{"x", "w=1", "x=1,x=2", "x=0"} {
		_, err := ParseColumns(spec)
		wantError(t, err, "columns: ")
	}
}

func TestSkippedRowsAreCounted(t *testing.T) {
	d := readText(t, Options{}, plain+"1,1,NaN,0\n,1,0,0\nNone,1,0,0\n1,NA,0,0\n1,0.5,3,4\n3,0,0,0\n")
	equal(t, "tracks", d.Tracks, plainTracks)
	s := d.Summary
	equal(t, "skipped", s.Skipped, Skipped{NoPosition: 1, NoTrack: 2, NoTime: 1, Repeated: 1})
	equal(t, "counts", []int{s.Tracks, s.Points, s.LonePoints, s.TracksAnalysed, s.PointsAnalysed}, []int{3, 5, 1, 2, 4})
	wantWarnings(t, d, "repeated_rows", "rows_skipped")
	var text strings.Builder
	if err := s.WriteText(&text); err != nil || !strings.Contains(text.String(), "2 without a track id") {
		t.Errorf("WriteText: %v\n%s", err, &text)
	}
}

// The file spans many blocks, with quoted newlines that may fall on their edges.
func TestRowOrderAndWorkers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var rows []string
	var want []Track
	for k := range 30 {
		track := Track{ID: fmt.Sprint("cell", k), Pos: make([][]float64, 2)}
		for i := range 1000 {
			x, y := rng.NormFloat64(), rng.NormFloat64()
			track.T, track.Pos[0], track.Pos[1] = append(track.T, float64(i)), append(track.Pos[0], x), append(track.Pos[1], y)
			rows = append(rows, fmt.Sprintf("%s,\"two\nlines\",%d,%v,%v\n", track.ID, i, x, y))
		}
		want = append(want, track)
	}
	var text string
	var summaries []Summary
	for _, workers := range []int{1, 4} {
		rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		text = "track,note,frame,x,y\n" + strings.Join(rows, "")
		d := readText(t, Options{Workers: workers}, text)
		equal(t, "tracks", d.Tracks, want)
		equal(t, "hash", d.Inputs[0].SHA256, fmt.Sprintf("%x", sha256.Sum256([]byte(text))))
		equal(t, "bytes", d.Inputs[0].Bytes, int64(len(text)))
		summaries = append(summaries, d.Summary)
	}
	equal(t, "summary", summaries[0], summaries[1])
	_, err := Read(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(text + "a,,1,?,1\n")})
	wantError(t, err, ":60002:")
}

func TestPooling(t *testing.T) {
	a, b := writeFile(t, "a.csv", plain), writeFile(t, "a.csv", plain+"2,1,0,0\n")
	c := writeFile(t, "c.csv", plain+"3,1,0,0\n")
	d := mustRead(t, Options{}, a, b, c)
	equal(t, "ids", ids(d), []string{"a.csv:1", "a.csv:2", "a.csv(2):1", "a.csv(2):2", "c.csv:1", "c.csv:2"})
	other := mustRead(t, Options{}, c, b, a)
	equal(t, "in another order", other, d)
	if out, err := json.Marshal(d.Summary); err != nil || strings.Contains(string(out), filepath.Base(filepath.Dir(filepath.Dir(a)))) {
		t.Errorf("summary %s, %v: want valid JSON without folders", out, err)
	}
	wantWarnings(t, mustRead(t, Options{}, a, writeFile(t, "copy.csv", plain)), "identical_files")

	for path, want := range map[string]string{
		filepath.Dir(a) + "/./a.csv": "the same file",
		filepath.Dir(a):              "is a folder",
		a + ".absent":                "a.csv.absent: ",
		writeFile(t, "b.csv", "id,t,x\n1,0,0\n1,1,1\n"):             "are 1D",
		writeFile(t, "b.csv", "id,t,x_mm,y_mm\n1,0,0,0\n1,1,1,1\n"): `lengths are in "mm"`,
		writeFile(t, "b.csv", "id,frame,x,y\n1,0,0,0\n1,1,1,1\n"):   `times are in "frame"`,
	} {
		_, err := Read(t.Context(), []string{a, path}, Options{})
		wantError(t, err, want)
	}
}

func TestCancelWhileInputIsQuiet(t *testing.T) {
	r, w := io.Pipe()
	defer func() { _ = w.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = io.WriteString(w, plain)
		cancel()
	}()
	if _, err := Read(ctx, []string{"-"}, Options{Stdin: r}); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v, want cancellation", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(plain)
	f.Add(trackMateSpots)
	f.Add("\"id\" t  x\r\n\"a\"\"\n\" 0 1\n")
	f.Fuzz(func(t *testing.T, text string) {
		d, err := Read(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(text)})
		if err != nil {
			return
		}
		if _, err := json.Marshal(d.Summary); err != nil {
			t.Error(err)
		}
		if s := d.Summary; s.Points != s.PointsAnalysed+s.LonePoints+s.Filtered.ByValue.Points || s.TracksAnalysed == 0 {
			t.Errorf("points were lost: %+v", s)
		}
	})
}
