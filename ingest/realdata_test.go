package ingest

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/levyfit/levyfit/internal/testutil"
)

func TestRealCounts(t *testing.T) {
	for _, c := range []struct {
		pattern, dialect string
		columns          Columns
		want             []int // tracks, points, dimension
	}{
		{"ecoli-unconfined/*.csv", "trackmate", Columns{}, []int{36, 6910, 2}},
		{"larvae/*.csv", "generic", Columns{}, []int{30, 102605, 2}},
		{"ctl-3d/*.csv", "imaris", Columns{}, []int{417, 25635, 3}},
		{"tcells-imaris/*.csv", "imaris", Columns{}, []int{214, 22666, 3}},
		{"tcells-lymphnode/*.txt", "generic", Columns{Track: "2", T: "3", X: "4", Y: "5", Z: "6"}, []int{258, 5157, 3}},
		{"fiji-manual/*.csv", "fiji-manual", Columns{}, []int{16, 1552, 2}},
		{"ant/*.txt", "generic", Columns{T: "1", X: "2", Y: "3"}, []int{1, 10934, 2}},
		{"deeplabcut/*.csv", "deeplabcut", Columns{}, []int{2, 2 * 27, 2}},
		// Seven positions are nan.
		{"idtrackerai/*.csv", "wide", Columns{}, []int{8, 8*508 - 7, 2}},
		// The file lists 4 tracks with 4 divisions, each of which adds two branches.
		{"trackmate-xml/*.xml", "trackmate", Columns{}, []int{4 + 2*4, 87, 3}},
		{"parquet-ecoscope/*.parquet", "generic", Columns{}, []int{1, 1500, 2}},
		{"parquet-writers/tracks.csv", "generic", Columns{}, []int{12, 3600, 2}},
	} {
		t.Run(filepath.Dir(c.pattern), func(t *testing.T) {
			s := mustRead(t, Options{Columns: c.columns}, testutil.RealData(t, c.pattern)...).Summary
			equal(t, "counts", []int{s.Tracks, s.Points, s.Dimension}, c.want)
			equal(t, "dialect", s.Files[0].Dialect, c.dialect)
			equal(t, "points analysed or alone", s.PointsAnalysed+s.LonePoints, s.Points)
			if s.Splits > s.Points/100 || s.Jumps.Suspected > s.Points/100 {
				t.Errorf("%d splits and %d jumps in %d points", s.Splits, s.Jumps.Suspected, s.Points)
			}
		})
	}
}

func TestRealSpeed(t *testing.T) {
	d := mustRead(t, Options{FrameInterval: 0.05, PixelSize: 0.656, MaxGap: 1}, testutil.RealData(t, "ecoli-unconfined/*.csv")...)
	var distance, time float64
	for _, track := range d.Tracks {
		for i := 1; i < len(track.T); i++ {
			distance += track.Distance(i-1, i)
			time += track.T[i] - track.T[i-1]
		}
	}
	if math.Abs(distance/time-22.6) > 0.05 {
		t.Errorf("mean one-frame speed = %v µm/s, want 22.6", distance/time)
	}
}
