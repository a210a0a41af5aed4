package motion_test

import (
	"context"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func record(name string, change func(*movers.Film)) (*ingest.Dataset, movers.Truth) {
	film := movers.New(name, 1)
	if change != nil {
		change(&film)
	}
	data, truth, err := film.Record()
	return Must(data, err), truth
}

func measure(data *ingest.Dataset) *motion.Motion {
	return Must(motion.Measure(context.Background(), data, motion.Options{}))
}

func size(tracks, frames int) func(*movers.Film) {
	return func(f *movers.Film) { f.Tracks, f.Frames = tracks, frames }
}

// holds requires the truth within 3.5 standard errors, taken from the interval's end on
// its side, and the interval to be no wider than is of use.
func holds(t *testing.T, name string, q *estimate.Quantity, truth, widest float64) {
	t.Helper()
	if q == nil || q.Open {
		t.Fatalf("%s is missing or open: %v", name, q)
	}
	low, high := q.Interval()
	arm := high - q.Value
	if truth < q.Value {
		arm = q.Value - low
	}
	Near(t, name, q.Value, truth, 3.5/1.96*arm)
	Near(t, name+"'s interval", high-low, 0, widest)
}

func wantKind(t *testing.T, m *motion.Motion, kind motion.Kind, levy motion.Support) {
	t.Helper()
	if m.Kind != kind || m.Levy != levy {
		t.Fatalf("%s and %s, want %s and %s: %s", m.Kind, m.Levy, kind, levy, m.Reason)
	}
}

// rebuilt returns the tracks with only some points, each at a new time and place.
func rebuilt(data *ingest.Dataset, keep func() bool, move func(t float64, x []float64) float64) *ingest.Dataset {
	var tracks []ingest.Track
	for _, old := range data.Tracks {
		t := ingest.Track{Pos: make([][]float64, data.Dim)}
		for i, time := range old.T {
			if !keep() {
				continue
			}
			x := make([]float64, data.Dim)
			for axis := range x {
				x[axis] = old.Pos[axis][i]
			}
			t.T = append(t.T, move(time, x))
			for axis := range x {
				t.Pos[axis] = append(t.Pos[axis], x[axis])
			}
		}
		tracks = append(tracks, t)
	}
	return Must(ingest.NewDataset(tracks, data.Units))
}

func every() bool { return true }
