package calibrate

import (
	"context"
	"math"
	"testing"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// Another processor changes a simulated summary by 10⁻¹⁰ or less, as a rule. Here every one is changed
// by up to that share, and the search must end where it did, to far within its own error of about 10⁻².
func TestRoundingInTheSummariesDoesNotMoveTheFit(t *testing.T) {
	m := walk.Model{Dim: 2, RunTime: law.LomaxWithMean(0.5, 1), Turn: walk.Turn{Kappa: 2}, Speed: walk.Speed{Mean: 1, CV: 0.3}, Rest: 0.3, Wobble: 0.02}
	camera := walk.Camera{Noise: 0.01}
	tracks := Must(Must(walk.New(m, camera)).Tracks(t.Context(), walk.Sample{Walkers: 60, Seed: 1}, walk.Frames(300, 0.2)))
	data := &ingest.Dataset{Tracks: tracks, Dim: 2, FrameInterval: 0.2}

	fitWith := func(rounding float64) candidate {
		f := Must(newFitter(data, m, camera, Defaults()))
		f.Solver.Simulate = func(ctx context.Context, jobs []moments.Job[candidate], byUnit bool) ([][]moments.Tally, error) {
			tallies, err := f.simulate(ctx, jobs, byUnit)
			for j := range tallies {
				for _, tally := range tallies[j] {
					for k := range tally.Sum {
						tally.Sum[k] *= 1 + rounding*math.Sin(float64(j+k))
					}
				}
			}
			return tallies, err
		}
		c := &comparison{fitter: f}
		if err := c.fitPower(t.Context(), Must(f.begin(t.Context(), m, camera))); err != nil {
			t.Fatal(err)
		}
		return c.power.Point
	}
	want, got := fitWith(0), fitWith(1e-10)
	if got.effects != want.effects {
		t.Fatalf("effects %v, want %v", got.effects, want.effects)
	}
	for _, p := range want.free() {
		Near(t, want.describe(p).name, got.x[p], want.x[p], 1e-7)
	}
}
