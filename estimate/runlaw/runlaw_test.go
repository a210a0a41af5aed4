package runlaw_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func lawOf(t *testing.T, film movers.Film) (*runlaw.Runs, movers.Truth) {
	t.Parallel()
	data, truth, err := film.Record()
	runs := Must(segment.Split(t.Context(), Must(data, err), segment.Defaults()))
	return Must(runlaw.OfRuns(data, runs)), truth
}

func wantCovered(t *testing.T, name string, q *estimate.Quantity, truth float64) {
	t.Helper()
	if low, high := q.Interval(); !(low <= truth && truth <= high) {
		t.Errorf("%s is %v, and truly %.3g", name, q, truth)
	}
}

func TestTheTailOfCurvingRuns(t *testing.T) {
	for name, dim := range map[string]int{"levy+curving+sway": 2, "humped+curving": 3} {
		t.Run(name, func(t *testing.T) {
			film := movers.New(name, 1)
			film.Dim = dim
			law, truth := lawOf(t, film)
			if law.Tail == nil || law.CurvingTime == nil {
				t.Fatalf("%s: %+v", law.Kind, law.Scores)
			}
			wantCovered(t, "α", law.Tail.Alpha, truth.Alpha)
			wantCovered(t, "D₁₊α", law.Tail.D1Alpha, truth.D1Alpha)
			low, high := law.CurvingTime.Interval()
			Near(t, "the curving time", law.CurvingTime.Value, film.Cutoff, high-low)
		})
	}
}

func TestStraightRunsDoNotCurve(t *testing.T) {
	law, truth := lawOf(t, movers.New("levy+jitter", 1))
	if law.Tail == nil || law.Cutoff != nil || law.CurvingTime != nil && law.CurvingTime.Value < 2*law.To {
		t.Fatalf("%s, with a cut-off at %v, and curving in %v", law.Kind, law.Cutoff, law.CurvingTime)
	}
	wantCovered(t, "α", law.Tail.Alpha, truth.Alpha)
}

// A run that leaves the view is censored, and has not ended.
func TestAViewMakesNoCutoff(t *testing.T) {
	film := movers.New("levy", 1)
	film.View = 300
	law, truth := lawOf(t, film)
	if law.Kind != runlaw.Power || law.Cutoff != nil {
		t.Fatalf("%s, with a cut-off at %v", law.Kind, law.Cutoff)
	}
	wantCovered(t, "the exponent", law.Exponent, 1+truth.Alpha)
}

func TestTumblersHaveExponentialRuns(t *testing.T) {
	if law, _ := lawOf(t, movers.New("tumbling+glitch", 1)); law.Kind != runlaw.Exponential || law.Tail != nil {
		t.Errorf("%s: %+v", law.Kind, law.Scores)
	}
}

// Movers run for 20 frames, and rest between for a time whose survival falls as t^(−1.5). A tracker's error shakes them all the while.
func TestTheTailOfTheRests(t *testing.T) {
	const exponent = 1.5
	rng := rand.New(rand.NewPCG(1, 1))
	var tracks []ingest.Track
	for range 300 {
		track := ingest.Track{Pos: make([][]float64, 2)}
		var x, y float64
		advance := func(frames int, dx, dy float64) {
			for i := 0; i < frames && len(track.T) < 1000; i++ {
				x += dx
				y += dy
				track.T = append(track.T, float64(len(track.T)))
				track.Pos[0] = append(track.Pos[0], x+0.15*rng.NormFloat64())
				track.Pos[1] = append(track.Pos[1], y+0.15*rng.NormFloat64())
			}
		}
		for len(track.T) < 1000 {
			dy, dx := math.Sincos(2 * math.Pi * rng.Float64())
			advance(20, dx, dy)
			advance(int(min(1000, 5*math.Expm1(rng.ExpFloat64()/exponent))), 0, 0)
		}
		tracks = append(tracks, track)
	}
	data := Must(ingest.NewDataset(tracks, ingest.Units{}))
	law := Must(runlaw.OfRests(data, Must(segment.Split(t.Context(), data, segment.Defaults()))))
	if law.Kind != runlaw.Power {
		t.Fatalf("%s: %+v", law.Kind, law.Scores)
	}
	wantCovered(t, "the exponent", law.Exponent, exponent)
}

// A shuttle reverses every 20 frames, so its times have no spread at all.
func TestEqualTimesGiveFiniteNumbers(t *testing.T) {
	track := ingest.Track{Pos: make([][]float64, 1)}
	for i := range 2000 {
		track.T = append(track.T, float64(i))
		track.Pos[0] = append(track.Pos[0], math.Abs(float64(i%40-20)))
	}
	data := Must(ingest.NewDataset([]ingest.Track{track}, ingest.Units{}))
	law := Must(runlaw.OfRuns(data, Must(segment.Split(t.Context(), data, segment.Defaults()))))
	if _, err := json.Marshal(law); err != nil || law == nil || law.Kind != runlaw.Exponential {
		t.Errorf("%+v, %v", law, err)
	}
}

func TestOtherCutsAreRefused(t *testing.T) {
	if _, err := runlaw.OfRuns(&ingest.Dataset{}, &segment.Result{}); !errors.Is(err, runlaw.ErrNoChords) {
		t.Error(err)
	}
}
