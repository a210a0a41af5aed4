package estimate_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/ingest/segment"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// truth describes runs whose boundaries are known. Speeds are uniform on (1, 3)
// and turns on (−π/2, π/2).
type truth struct {
	runTime     law.Lomax
	fresh       bool
	tracks      int
	span, frame float64
}

func (w truth) runs(seed uint64) *segment.Result {
	rng := rand.New(rand.NewPCG(seed, 0))
	stamp := func(t float64) float64 {
		if w.frame > 0 {
			t = w.frame * math.Round(t/w.frame)
		}
		return min(t, w.span)
	}
	result := &segment.Result{Dim: 2, Resolution: w.frame}
	for range w.tracks {
		next := w.runTime
		if !w.fresh {
			next.Alpha--
		}
		var runs []segment.Run
		for t := 0.0; stamp(t) < w.span; next = w.runTime {
			from := stamp(t)
			t += law.Rand(next, rng)
			if d := stamp(t) - from; d > 0 {
				runs = append(runs, segment.Run{
					Duration: d, Length: d * (1 + 2*rng.Float64()), Turn: math.Pi * (rng.Float64() - 0.5),
					CutStart: from == 0, CutEnd: stamp(t) == w.span,
				})
			}
		}
		result.Tracks = append(result.Tracks, runs)
	}
	return result
}

func alpha(p estimate.Parameters) float64 { return p.Alpha }

// covers requires want within twice the interval's half width, or four standard errors.
func covers(t *testing.T, name string, r *estimate.Result, f func(estimate.Parameters) float64, want, widest float64) {
	t.Helper()
	q := r.Quantity("", f)
	low, high := q.Interval()
	Near(t, name, q.Value, want, high-low)
	Near(t, name+" interval width", high-low, 0, widest)
}

func TestRecoversKnownParameters(t *testing.T) {
	for name, w := range map[string]truth{
		"exact times":     {runTime: law.LomaxWithMean(0.5, 1), tracks: 400, span: 200},
		"whole frames":    {runTime: law.LomaxWithMean(0.5, 1), tracks: 400, span: 200, frame: 0.25},
		"heavy censoring": {runTime: law.LomaxWithMean(0.5, 1), tracks: 10000, span: 8, frame: 0.125},
		"fresh start":     {runTime: law.LomaxWithMean(0.5, 1), tracks: 400, span: 200, fresh: true},
		"one track":       {runTime: law.LomaxWithMean(0.5, 1), tracks: 1, span: 1e5},
	} {
		t.Run(name, func(t *testing.T) {
			o := estimate.Defaults()
			o.Resamples = 80
			r := Must(estimate.FromRuns(t.Context(), w.runs(1), o))
			covers(t, "alpha", r, alpha, 0.5, 0.12)
			covers(t, "mu", r, func(p estimate.Parameters) float64 { return p.Mu }, 1, 0.2)
			covers(t, "gamma", r, func(p estimate.Parameters) float64 { return p.Gamma }, math.Sqrt(math.Pi/2), 0.4)
			covers(t, "psi", r, func(p estimate.Parameters) float64 { return p.Psi }, 2/math.Pi, 0.01)
			covers(t, "S1", r, func(p estimate.Parameters) float64 { return p.SpeedMean }, 2, 0.02)
			covers(t, "S2", r, func(p estimate.Parameters) float64 { return p.SpeedMoment2 }, 13.0/3, 0.08)
			covers(t, "S1+α", r, func(p estimate.Parameters) float64 { return p.SpeedMoment1Alpha }, (math.Pow(3, 2.5)-1)/5, 0.3)
			if w.tracks > 1 && r.Fresh != w.fresh {
				t.Errorf("fresh = %v", r.Fresh)
			}
		})
	}
}

func TestAlphaIsNotClampedIntoTheLevyRange(t *testing.T) {
	for _, want := range []float64{-0.3, 1.8} {
		w := truth{runTime: law.Lomax{Alpha: want, Scale: 1}, fresh: true, tracks: 400, span: 200, frame: 0.125}
		covers(t, "alpha", Must(estimate.FromRuns(t.Context(), w.runs(1), estimate.Defaults())), alpha, want, 0.4)
	}
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	const replicates = 100
	w := truth{runTime: law.LomaxWithMean(0.5, 1), tracks: 40, span: 30, frame: 0.5}
	var covered float64
	for seed := range uint64(replicates) {
		o := estimate.Defaults()
		o.Resamples, o.Seed = 79, seed
		if low, high := Must(estimate.FromRuns(t.Context(), w.runs(seed), o)).Quantity("", alpha).Interval(); low < 0.5 && high > 0.5 {
			covered++
		}
	}
	Near(t, "coverage", covered/replicates, 0.95, 3*math.Sqrt(0.95*0.05/replicates))
}

func TestTooFewRunsSayHowManyWouldDo(t *testing.T) {
	for _, w := range []truth{{tracks: 0}, {tracks: 1, span: 3}, {tracks: 3, span: 20}} {
		w.runTime, w.fresh = law.LomaxWithMean(0.5, 1), true
		r := Must(estimate.FromRuns(t.Context(), w.runs(1), estimate.Defaults()))
		if !strings.Contains(r.Shortfall, "at least 200") {
			t.Errorf("%d runs: shortfall %q", r.Counts.Whole, r.Shortfall)
		}
	}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	runs := truth{runTime: law.LomaxWithMean(0.5, 1), tracks: 20, span: 50, frame: 0.25}.runs(1)
	one, many := estimate.Defaults(), estimate.Defaults()
	one.Workers, many.Workers = 1, 5
	if !reflect.DeepEqual(Must(estimate.FromRuns(t.Context(), runs, one)), Must(estimate.FromRuns(t.Context(), runs, many))) {
		t.Error("the results differ")
	}
}

func TestQuantityIntervals(t *testing.T) {
	draws := make([]float64, 199)
	for i := range draws {
		draws[i] = float64(i + 1)
	}
	if got := estimate.NewQuantity(100, draws, "").String(); got != "100 (5 to 195)" {
		t.Errorf("got %s", got)
	}
	for i := range 10 {
		draws[198-i] = math.Inf(1)
	}
	if q := estimate.NewQuantity(100, draws, ""); q.High != nil || *q.Low != 5 {
		t.Errorf("got %s, want an open upper end", q)
	}
	if q := estimate.NewQuantity(math.Inf(1), draws, ""); q != nil {
		t.Errorf("got %s for an infinite value", q)
	}
}
