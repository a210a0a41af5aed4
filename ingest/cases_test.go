package ingest

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// casePath names a file that has the shape of a real export, with invented numbers.
func casePath(name string) string { return filepath.Join("testdata", "cases", name) }

func TestExportsThatAreEasilyMisread(t *testing.T) {
	for _, c := range []struct {
		files string
		o     Options
		// points counts those analysed. A step or an interval of 0 is not checked.
		tracks, points, dim int
		step, interval      float64
		warnings            string
	}{
		{"dltdv-lost-frames-as-empty-lines.csv", Options{}, 1, 12, 2, 0, 1, "no_time_column blocks_joined rows_skipped"},
		{"trex-inf-for-lost-frames.csv", Options{}, 1, 10, 2, 0, 0.04, "rows_skipped"},
		{"empty-timestamp-beside-frame.csv", Options{}, 1, 12, 3, 0, 1, "doubtful_time"},
		{"bad-clock-cell.csv", Options{BadCells: "skip"}, 1, 11, 2, 0, 1, ""},

		{"parquet-parts", Options{}, 2, 24, 2, 5, 1, ""},
		{"parquet-parts/*", Options{}, 2, 24, 2, 5, 1, ""},
		{"trackr-corrected-ids.csv", Options{}, 1, 12, 2, 3, 1, "columns_guessed flagged_rows"},
		{"tag-reused-on-second-bird.csv", Options{}, 2, 24, 2, 0, 86400, ""},
		{"animalta-several-individuals-per-arena.csv", Options{}, 4, 48, 2, 3, 0.04, ""},
		{"animalta-long-ind-column.csv", Options{}, 2, 24, 2, 3, 0.04, ""},
		{"tidy-keypoints.csv", Options{}, 2, 24, 2, 3, 0.04, "body_part_chosen"},
		{"tidy-keypoints.csv", Options{BodyPart: "snout"}, 2, 24, 2, 3, 0.04, ""},
		{"box-corners-beside-centre.csv", Options{}, 1, 12, 2, 3, 1, "body_part_chosen"},
		{"cellprofiler-two-movies.csv", withColumns("track=TrackObjects_Label_50"), 2, 20, 2, 5, 1, ""},
		{"movebank-two-sensors.csv", Options{}, 1, 12, 2, 111.2, 3600, "sensor_chosen"},
		{"movebank-outlier.csv", Options{}, 1, 11, 2, 122.4, 3600, "flagged_rows"},
		{"mtrackj-hidden.mdf", Options{}, 2, 10, 2, 5, 1, ""},
		{"trackmate-script-export.csv", Options{}, 2, 10, 2, 5, 0.5, "rows_skipped"},
		{"icy-track-blocks.csv", Options{}, 2, 24, 2, 3, 1, "columns_guessed"},
		{"tracker-two-masses.txt", Options{}, 2, 24, 2, 3, 0.04, ""},
		{"mtrack2-two-blocks.txt", Options{}, 4, 44, 2, 3, 1, ""},
		{"ethovision-sheet-per-arena.xlsx", Options{Sheet: "all"}, 2, 22, 2, 0, 0.04, ""},

		{"header-last-column-unnamed.csv", Options{}, 1, 12, 2, 3, 1, ""},
		{"fasttrack-tracking.txt", Options{}, 2, 24, 2, 3, 1, "body_part_chosen"},
		{"track-n-time-sample-n.csv", Options{}, 2, 24, 2, 0, 1, "columns_guessed"},
		{"time-named-gmt.csv", Options{}, 2, 24, 2, 0, 86400, "columns_guessed"},
		{"bonsai-roi-beside-centroid.csv", Options{}, 1, 12, 2, 3, 0.04, "body_part_chosen columns_guessed"},
		{"anymaze-centre-and-head.csv", Options{}, 1, 12, 2, 0, 0.1, "body_part_chosen"},
		{"idtracker-one-animal.csv", Options{}, 1, 12, 2, 5, 0.04, ""},
		{"fiji-3d.csv", Options{}, 1, 12, 3, 0, 10, "columns_guessed"},
		{"trackmate-motilitylab.csv", Options{}, 2, 20, 2, 5, 0.5, ""},
		{"trex-complete.csv", Options{}, 1, 12, 2, 0.3, 0.04, ""},
		{"trex-[ch]*.csv", Options{}, 1, 12, 2, 0.3, 0.04, "empty_file"},

		{"fiji-hyperstack.csv", Options{FrameInterval: 10}, 2, 24, 2, 5, 0, "stack_index"},
		{"imaris-converted.parquet", Options{FrameInterval: 30}, 1, 12, 2, 5, 30, ""},
		{"pandas-rangeindex.parquet", Options{FrameInterval: 0.1}, 1, 12, 2, 5, 0.5, ""},
		{"mtrackj-uncalibrated.csv", Options{FrameInterval: 2}, 1, 10, 2, 5, 2, "doubtful_time"},
		{"geo-esri-102100.parquet", Options{}, 1, 12, 2, 157.7, 1, ""},
		{"geometry-ogc-crs83.parquet", Options{}, 1, 12, 2, 157.7, 1, ""},
		{"dlc-3d.csv", Options{LengthUnit: "mm"}, 1, 12, 3, 0, 1, ""},
		{"gps-irregular-utc-false-dst.csv", Options{}, 1, 41, 2, 0, 120, ""},
		{"dst-santiago.csv", Options{TimeZone: "America/Santiago"}, 1, 120, 2, 50, 1500, ""},

		{"trex-fish0.npz", Options{}, 1, 12, 2, 3, 0.04, ""},
		{"idtracker-frames-animals-xy.npy", Options{}, 2, 24, 2, 3, 1, ""},
		{"worms.wcon", Options{}, 2, 24, 2, 3, 0.5, ""},
		{"isbi-challenge.xml", Options{}, 2, 24, 2, 3, 1, ""},
		{"track.gpx", Options{}, 1, 12, 2, 11.12, 5, ""},

		{"more-tracks-than-frames.npy", Options{}, 30, 360, 2, 1.257, 1, "columns_guessed"},
		{"time-beside-positions.npz", Options{}, 3, 36, 2, 0, 0.04, ""},
		{"z-as-float16.npz", Options{}, 3, 36, 3, 0, 1, ""},
		{"time-as-datetime64.npz", Options{}, 3, 36, 2, 0, 5, ""},
		{"apostrophe-in-a-field.npy", Options{}, 3, 36, 2, 1.129, 1, ""},
		{"unknown-key-in-capitals.wcon", Options{}, 3, 36, 2, 1.129, 1, ""},
		{"mixed-units.wcon", Options{}, 3, 36, 2, 1.129, 0.04, ""},
		{"first-line-ends-in-a-brace.wcon", Options{}, 3, 36, 2, 0, 1, ""},
		{"spaces-in-ids.tsv", Options{}, 3, 36, 2, 0, 1, ""},
		{"no-break-space-in-an-id.csv", Options{}, 3, 36, 2, 0, 1, ""},
		{"id-without-a-word-break.csv", Options{}, 2, 24, 2, 0, 86400, "columns_guessed"},
		{"timed-waypoints.gpx", Options{}, 1, 12, 2, 111.2, 60, "columns_guessed"},
	} {
		t.Run(c.files, func(t *testing.T) {
			d := mustRead(t, c.o, must(filepath.Glob(casePath(c.files)))...)
			s := d.Summary
			equal(t, "tracks, points and dimension", []int{s.Tracks, s.PointsAnalysed, s.Dimension}, []int{c.tracks, c.points, c.dim})
			if c.step > 0 && math.Abs(s.MeanStep/c.step-1) > 0.001 || c.interval > 0 && math.Abs(s.FrameInterval/c.interval-1) > 1e-6 {
				t.Errorf("the step is %g and the interval %g, want %g and %g", s.MeanStep, s.FrameInterval, c.step, c.interval)
			}
			wantWarnings(t, d, strings.Fields(c.warnings)...)
			if named := c.o; named.Columns == (Columns{}) && !strings.Contains(c.files, "mtrackj-unc") {
				named.Columns.Track = s.Files[0].Columns.Track
				equal(t, "the tracks with their id named", mustRead(t, named, must(filepath.Glob(casePath(c.files)))...).Tracks, d.Tracks)
			}
		})
	}
}

func TestExportsThatAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"bad-clock-cell.csv", "", `"96:01:51"`}, {"xlsx-formula-unsaved.xlsx", "", `formulas of column "z" have no saved value`},
		{"nan-y.csv", "", `column "y" holds no number`}, {"dst-santiago.csv", "", "the time goes back"},
		{"steps-dx-dy.csv", "x=dx,y=dy", "steps, not positions"}, {"steps-dx-dy.csv", "", "steps, not positions"},
		{"cellprofiler-trajectory-only.csv", "x=6,y=7", "steps, not positions"}, {"cellprofiler-trajectory-only.csv", "", "steps, not positions"},
		{"trackpy-unlinked.csv", "", "not linked into tracks"}, {"ctc-res-track.txt", "", "has no positions"},
		{"trackmate-tracks-table.csv", "", "choose Spots"}, {"trex-header-only.csv", "", "no rows"},
		{"sleap-analysis.h5", "", "Export Analysis CSV"}, {"ethovision-sheet-per-arena.xlsx", "", "input.sheet=all"},
		{"ids-as-objects.npz", "", `"track" cannot be read`}, {"ids-as-objects.npz", "", "astype(str)"},
		{"lammps-dump.lammpstrj", "", "a LAMMPS dump"},
	} {
		_, err := Read(t.Context(), []string{casePath(c[0])}, withColumns(c[1]))
		if wantError(t, err, c[2]); err != nil && (strings.Contains(err.Error(), `track "1"`) || strings.Contains(err.Error(), "a guess")) {
			t.Errorf("%s: %v", c[0], err)
		}
	}
}

func TestEmptyLinesAreLostFrames(t *testing.T) {
	d := mustRead(t, Options{MaxGap: 20}, casePath("dltdv-lost-frames-as-empty-lines.csv"))
	equal(t, "frames", d.Tracks[0].T, []float64{0, 1, 2, 3, 4, 5, 14, 15, 16, 17, 18, 19})
	equal(t, "frames of spaced lines", readText(t, Options{}, "x,y\n\n0,0\n\n1,0\n\n2,1\n").Tracks[0].T, []float64{0, 1, 2})
}

// zigzag returns twelve rows of a walker that starts at x, with {t}, {x} and {y} filled in.
func zigzag(row string, firstFrame int, x float64) (text string) {
	for i := range 12 {
		y := float64(i * i % (3 + int(x)%4))
		text += strings.NewReplacer("{t}", fmt.Sprint(firstFrame+i), "{x}", fmt.Sprint(x+3*float64(i)+y/2), "{y}", fmt.Sprint(y+0.5)).Replace(row) + "\n"
	}
	return text
}

func TestWhoIsWho(t *testing.T) {
	two := func(header, first, second string, later int) string {
		return header + "\n" + zigzag(first, 0, 0) + zigzag(second, later, 201)
	}
	for name, c := range map[string]struct {
		text, columns string
		ids           []string
	}{
		"ids start again in each well":   {two("Well,id,t,x,y", "A1,1,{t},{x},{y}", "B1,1,{t},{x},{y}", 12), "", []string{"A1/1", "B1/1"}},
		"also when the id is named":      {two("Well,id,t,x,y", "A1,1,{t},{x},{y}", "B1,1,{t},{x},{y}", 0), "track=id", []string{"A1/1", "B1/1"}},
		"unless it is taken alone":       {two("video,id,t,x,y", "a,1,{t},{x},{y}", "b,1,{t},{x},{y}", 12), "track=id+none", []string{"1"}},
		"a well that is not needed":      {two("Well,id,t,x,y", "A1,1,{t},{x},{y}", "B1,2,{t},{x},{y}", 0), "", []string{"1", "2"}},
		"one animal in each arena":       {two("Arena No.,t,x,y", "3,{t},{x},{y}", "4,{t},{x},{y}", 0), "", []string{"3", "4"}},
		"an id by no known name":         {two("Tier,t,x,y", "a,{t},{x},{y}", "b,{t},{x},{y}", 0), "", []string{"a", "b"}},
		"trials that reuse ids":          {two("trial,id,t,x,y", "1,7,{t},{x},{y}", "2,7,{t},{x},{y}", 0), "", []string{"1/7", "2/7"}},
		"the animal and not its collar":  {two("collar_id,Bear ID,t,x,y", "9,a,{t},{x},{y}", "9,b,{t},{x},{y}", 12), "", []string{"a", "b"}},
		"a clock by no known name":       {two("id,Bild,x,y", "a,{t},{x},{y}", "b,{t},{x},{y}", 0), "", []string{"a", "b"}},
		"body parts one after the other": {two("id,node,t,x,y", "a,nose,{t},{x},{y}", "a,thorax,{t},{x},{y}", 0), "", []string{"a"}},
		"the corners of a box are one":   {two("id,t,xmin,ymin,xmax,ymax", "a,{t},{x},{y},{x},9", "b,{t},{x},{y},{x},9", 0), "", []string{"a", "b"}},
		"rows that the tracker has lost": {two("id,t,x,y,lost", "a,{t},{x},{y},0", "b,{t},{x},{y},1", 0), "", []string{"a"}},
	} {
		t.Run(name, func(t *testing.T) {
			o := withColumns(c.columns)
			equal(t, "ids", ids(readText(t, o, c.text)), c.ids)
			o.Stdin = strings.NewReader(c.text)
			equal(t, "ids from a pipe", ids(mustRead(t, o, "-")), c.ids)
		})
	}
	wantError(t, readError(t, Options{}, "id,cam,t,x,y\n"+zigzag("a,1,{t},{x},{y}", 0, 0)+zigzag("a,2,{t},{x},{y}", 0, 4)), "move together")
}

func TestATableInFoldersOfKeys(t *testing.T) {
	root := t.TempDir()
	write := func(name, rows string) string {
		path := filepath.Join(root, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte("id,t,x,y\n"+rows), 0o600)); err != nil {
			t.Fatal(err)
		}
		return path
	}
	write("plate/well=A1/part-00000.csv", zigzag("1,{t},{x},{y}", 0, 0))
	write("plate/well=A1/part-00001.csv", zigzag("1,{t},{x},{y}", 12, 36))
	write("plate/well=B1/part-00000.csv", zigzag("1,{t},{x},{y}", 0, 200))
	d := mustRead(t, Options{}, filepath.Join(root, "plate"))
	equal(t, "ids, points and inputs", []any{ids(d), len(d.Tracks[0].T), len(d.Inputs)}, []any{[]string{"A1/1", "B1/1"}, 24, 3})

	films := []string{write("films/part-00000.csv", zigzag("1,{t},{x},{y}", 0, 0)), write("films/part-00001.csv", zigzag("1,{t},{x},{y}", 0, 90))}
	wantWarnings(t, mustRead(t, Options{}, films...), "parts_apart")
	days := []string{write("a.csv", zigzag("1,{t},{x},{y}", 0, 0)), write("b.csv", zigzag("1,{t},{x},{y}", 12, 36))}
	wantWarnings(t, mustRead(t, Options{}, days...), "maybe_parts")
	equal(t, "joined ids", ids(mustRead(t, Options{Parts: "join"}, days...)), []string{"1"})
}

// The values follow from the examples of WCON's own description.
func TestWCONSpinesOriginsAndUnits(t *testing.T) {
	d := readText(t, Options{}, `{"units": {"t": "0.04*s", "x": "millimetres", "y": "mm"}, "data": [
		{"id": 1, "t": 0, "x": [1, 3], "y": [0, 2]},
		{"id": 1, "t": [1, 2, 3], "x": [[0, 2], null, [2, 4]], "y": [[0, 0], null, [1, 1]], "ox": 10, "oy": [20, 0, 30]},
		{"id": "1", "t": [4], "x": [[9, 9]], "y": [[9, 9]], "cx": [1], "cy": [2], "ox": [14], "oy": [30]}]}`)
	equal(t, "track", d.Tracks[0], Track{"1", []float64{0, 0.04, 0.12, 0.16}, [][]float64{{2, 11, 13, 15}, {1, 20, 31, 32}}})
	equal(t, "units", d.Units, Units{"mm", "s"})
}

func npy(descr, order, shape string, data any) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n", descr, order, shape)
	endian := map[bool]binary.ByteOrder{false: binary.LittleEndian, true: binary.BigEndian}[strings.Contains(descr, ">")]
	return "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header + string(must(binary.Append(nil, endian, data)))
}

func TestNumPyTypesAndOrders(t *testing.T) {
	type record struct {
		Frame int16
		X, Y  float32
	}
	want := [][]float64{{1, 2, -3}, {4, 5, 7}}
	for name, content := range map[string]string{
		"rows":       npy("'<f8'", "False", "(3, 2)", []float64{1, 4, 2, 5, -3, 7}),
		"columns":    npy("'>i4'", "True", "(3, 2)", []int32{1, 2, -3, 4, 5, 7}),
		"three axes": npy("'<f4'", "True", "(3, 1, 2)", []float32{1, 2, -3, 4, 5, 7}),
		"records":    npy("[('frame', '<i2'), ('x', '<f4'), ('y', '<f4')]", "False", "(3,)", []record{{0, 1, 4}, {1, 2, 5}, {2, -3, 7}}),
	} {
		equal(t, name, readText(t, Options{}, content).Tracks[0].Pos, want)
	}
	wantError(t, readError(t, Options{}, npy("'|O'", "False", "()", []byte{})), "idtrackerai_csv")
	wantError(t, readError(t, Options{}, npy("'<f8'", "False", "(99999999999, 9, 2)", []float64{1})), "cut short")
}

func TestRestsAreNoRuns(t *testing.T) {
	path := writeFile(t, "runs.csv", "duration,kind\n1,run\n2,rest\n3,run\n")
	equal(t, "runs", must(ReadColumn(t.Context(), path, "", "", Options{})).Values, []float64{1, 3})
	equal(t, "rests", must(ReadColumn(t.Context(), path, "", "", Options{Filter: Filter{Rows: []string{"kind=rest"}}})).Values, []float64{2})
}
