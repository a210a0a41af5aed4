package measured_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func walkOfFilm(t *testing.T, film movers.Film) *measured.Walk {
	data, _, err := film.Record()
	Must(data, err)
	runs := Must(measured.FromTracks(t.Context(), data, measured.Options{Segmenting: segment.Defaults(), Seed: 1}))
	return runs.Walk(Must(motion.Measure(t.Context(), data, motion.Options{})))
}

// distancesOver returns the distances that tracks cover in consecutive spans of so many frames.
func distancesOver(frames int, tracks ...ingest.Track) (distances []float64) {
	for _, t := range tracks {
		for i := frames; i < len(t.T); i += frames {
			var square float64
			for _, x := range t.Pos {
				square += (x[i] - x[i-frames]) * (x[i] - x[i-frames])
			}
			distances = append(distances, math.Sqrt(square))
		}
	}
	return distances
}

func TestAShuffledTrackHasTheSameStepsAndEnds(t *testing.T) {
	for dim := 1; dim <= 3; dim++ {
		film := movers.New("tumbling+jitter", 1)
		film.Dim, film.Tracks = dim, 20
		w := walkOfFilm(t, film)
		var shuffled ingest.Track
		w.Shuffle(&shuffled, 3, rand.New(rand.NewPCG(1, 0)))
		if !floats.EqualApprox(shuffled.T, w.Tracks[3].T, 1e-9) {
			t.Errorf("%dD: the times have changed", dim)
		}
		got, want := distancesOver(1, shuffled), distancesOver(1, w.Tracks[3])
		Near(t, "first step", got[0], want[0], 1e-9)
		Near(t, "last step", got[len(got)-1], want[len(want)-1], 1e-9)
		if floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("%dD: the steps are in their old order", dim)
		}
		slices.Sort(got)
		slices.Sort(want)
		if !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("%dD: the steps have changed their lengths", dim)
		}
	}
}

// The check shuffles the tracks, but predictions draw from the stored walk, which must be as right.
func TestTheStoredWalkGetsAsFarAsTheTracks(t *testing.T) {
	for name, dim := range map[string]int{"stepped": 2, "stepped+jitter": 3, "circling": 2} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			film := movers.New(name, 1)
			film.Dim = dim
			w := walkOfFilm(t, film)
			stored := w.Model
			stored.Measured = new(walk.Measured)
			err := json.Unmarshal(Must(json.Marshal(w.Measured)), stored.Measured)
			sim := Must(walk.New(Must(stored, err), walk.Camera{}))
			for _, frames := range []int{50, 150} {
				want := distancesOver(frames, w.Tracks...)
				slices.Sort(want)
				got := Must(sim.Radii(t.Context(), walk.Sample{Walkers: 20000, Seed: 1}, w.Tracks[0].T[frames]-w.Tracks[0].T[0]))
				// The walkers that never turned lie on one circle, which the camera blurs; they are left out.
				front := 0.95 * float64(frames)
				for _, share := range []float64{0.1, 0.3, 0.5, 0.7, 0.9} {
					radius := min(front, stat.Quantile(share, stat.Empirical, want, nil))
					Near(t, "share within a distance", stat.CDF(radius, stat.Empirical, got, nil), stat.CDF(radius, stat.Empirical, want, nil), 0.05)
				}
			}
		})
	}
}
