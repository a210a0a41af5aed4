package runlaw_test

import (
	"encoding/json"
	"errors"
	"math"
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
