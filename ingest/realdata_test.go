package ingest

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"testing"
)

// realData returns files of real tracks, which may not be distributed with levyfit.
func realData(t *testing.T, pattern string) []string {
	t.Helper()
	dir := cmp.Or(os.Getenv("LEVYFIT_TEST_DATA"), filepath.Join("..", "..", "shared", "data"))
	paths, _ := filepath.Glob(filepath.Join(dir, pattern))
	if len(paths) == 0 {
		t.Skipf("no %s: set LEVYFIT_TEST_DATA to the folder of real tracks", pattern)
	}
	return paths
}

func TestRealCounts(t *testing.T) {
	for _, c := range []struct {
		pattern string
		columns Columns
		want    []int // tracks, points, dimension
	}{
		{"ecoli-unconfined/*.csv", Columns{}, []int{36, 6910, 2}},
		{"ctl-3d/*.csv", Columns{}, []int{417, 25635, 3}},
		{"tcells-lymphnode/*.txt", Columns{Track: "2", T: "3", X: "4", Y: "5", Z: "6"}, []int{258, 5157, 3}},
		{"ant/*.txt", Columns{T: "1", X: "2", Y: "3"}, []int{1, 10934, 2}},
	} {
		t.Run(filepath.Dir(c.pattern), func(t *testing.T) {
			s := mustRead(t, Options{Columns: c.columns}, realData(t, c.pattern)...).Summary
			equal(t, "counts", []int{s.Tracks, s.Points, s.Dimension}, c.want)
			if s.Splits > s.Points/100 {
				t.Errorf("%d splits in %d points", s.Splits, s.Points)
			}
		})
	}
}

func TestRealSpeed(t *testing.T) {
	d := mustRead(t, Options{FrameInterval: 0.05, PixelSize: 0.656, MaxGap: 1}, realData(t, "ecoli-unconfined/*.csv")...)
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
