package calibrate_test

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// A recording is a walk with μ near 1 and a speed near 1, and how it is filmed.
type recording struct {
	walk.Model
	walk.Camera
	tracks, frames int
	interval       float64
}

func usual(change func(*recording)) recording {
	r := recording{
		Model:  walk.Model{Dim: 2, RunTime: law.LomaxWithMean(0.5, 1), Turn: walk.Turn{Kappa: 2}, Speed: walk.Speed{Mean: 1}},
		Camera: walk.Camera{Noise: 0.02}, tracks: 200, frames: 600, interval: 0.25,
	}
	change(&r)
	return r
}

// calibrate starts from a guess as poor as segmenting gives.
func (r recording) calibrate(t *testing.T, workers int) (*calibrate.Result, error) {
	t.Helper()
	tracks := Must(Must(walk.New(r.Model, r.Camera)).Tracks(t.Context(), walk.Sample{Walkers: r.tracks, Seed: 1}, walk.Frames(r.frames, r.interval)))
	guess := walk.Model{Dim: r.Dim, RunTime: law.LomaxWithMean(2, 3), Turn: walk.Turn{Kappa: r.Turn.Kappa / 3}, Speed: walk.Speed{Mean: 0.9}}
	o := calibrate.Defaults()
	o.Workers = workers
	return calibrate.Walk(t.Context(), &ingest.Dataset{Tracks: tracks, Dim: r.Dim, FrameInterval: r.interval}, guess, walk.Camera{Noise: 1.3 * r.Noise, Pixel: r.Pixel}, o)
}

// covers requires want within four standard errors, taken from the end of the
// interval on its side, and the interval to be narrow enough to be of use.
func covers(t *testing.T, name string, q *estimate.Quantity, want, widest float64) {
	t.Helper()
	if q == nil {
		t.Fatalf("%s is missing", name)
	}
	low, high := q.Interval()
	reach := high - q.Value
	if want < q.Value {
		reach = q.Value - low
	}
	Near(t, name, q.Value, want, 4/1.96*reach)
	Near(t, name+" interval width", high-low, 0, widest)
}

func coversEffects(t *testing.T, r *calibrate.Result, want map[string]float64) {
	t.Helper()
	for _, e := range r.Report.Effects {
		covers(t, e.Name, e.Size, want[e.Name], want[e.Name])
	}
	if len(r.Report.Effects) != len(want) {
		t.Errorf("effects %v, want %v", r.Report.Effects, want)
	}
}

func TestRecoversLevyWalksThroughTheCamera(t *testing.T) {
	for name, test := range map[string]struct {
		change  func(*recording)
		effects map[string]float64
	}{
		"gentle turns in 3D": {change: func(r *recording) { r.Dim, r.Turn.Kappa, r.Noise, r.tracks, r.frames = 3, 10, 0.06, 400, 1000 }},
		"slow frames":        {change: func(r *recording) { r.interval, r.Turn.Kappa = 1, -2 }},
		"whole pixels":       {change: func(r *recording) { r.Pixel = 0.15 }},
		"fresh start":        {change: func(r *recording) { r.Start = walk.Fresh }},
		"one long track":     {change: func(r *recording) { r.tracks, r.frames = 1, 200000 }},
		"varying speed":      {func(r *recording) { r.Speed.CV = 0.4 }, map[string]float64{"speed_cv": 0.4}},
		"hump":               {func(r *recording) { r.RunTime = law.Burr{Alpha: 0.5, Scale: 0.45, Shape: 3} }, map[string]float64{"free_body": 3}},
		"pauses and curves": {
			func(r *recording) { r.Rest, r.Wobble, r.Speed.CV = 0.3, 0.02, 0.3 }, map[string]float64{"rest": 0.3, "wobble": 0.02, "speed_cv": 0.3},
		},
		"flow": {func(r *recording) { r.Drift = []float64{0.18, -0.24} }, map[string]float64{"drift": 0.3}},
		"reversals": {
			func(r *recording) { r.Turn = walk.Turn{Kappa: 4, ReversalShare: 0.3, ReversalKappa: 6} }, map[string]float64{"reversals": 0.3},
		},
	} {
		t.Run(name, func(t *testing.T) {
			if name != "slow frames" && name != "fresh start" {
				Long(t)
			}
			rec := usual(test.change)
			r, truth := Must(rec.calibrate(t, 0)), fit.ParametersOf(rec.Model)
			if r.Regime != fit.Levy || r.Report.Support == nil || len(r.Warnings) > 0 {
				t.Fatalf("%s: %s; %v", r.Regime, r.Reason, r.Warnings)
			}
			e := fit.Summarise(r.Chosen.Uncertain, r.Regime, ingest.Units{}, 1)
			covers(t, "alpha", e.Alpha, truth.Alpha, 0.25)
			covers(t, "mu", e.Mu, truth.Mu, 0.3)
			covers(t, "psi", e.Psi, truth.Psi, 0.1)
			covers(t, "D1+α", e.D1Alpha, fit.Compute(truth).D1Alpha, 0.6)
			covers(t, "noise", r.Report.Noise, rec.Noise, rec.Noise/2)
			coversEffects(t, r, test.effects)
		})
	}
}

func TestMimicsAreDiffusive(t *testing.T) {
	for name, l := range map[string]law.Law{
		"exponential":     law.Exponential{Scale: 1},
		"two-exponential": law.Mixture{Weights: []float64{0.9, 0.1}, Scales: []float64{0.5, 5.5}},
		"steep tail":      law.LomaxWithMean(1.8, 1),
		"cut-off":         law.Tempered{Power: law.Burr{Alpha: 0.2, Scale: 0.5, Shape: 1}, Cutoff: 6},
	} {
		t.Run(name, func(t *testing.T) {
			if name != "two-exponential" {
				Long(t)
			}
			rec := usual(func(r *recording) { r.RunTime = l })
			r, want := Must(rec.calibrate(t, 0)), fit.Compute(fit.ParametersOf(rec.Model)).DEff
			if r.Regime != fit.Diffusive || len(r.Report.Laws) != 7 {
				t.Fatalf("%s among %d laws: %s", r.Regime, len(r.Report.Laws), r.Reason)
			}
			covers(t, "D_eff", fit.Summarise(r.Chosen.Uncertain, r.Regime, ingest.Units{}, 1).DEff, want, 0.4*want)
			if name == "exponential" || name == "two-exponential" {
				beatsThePowerTail(t, r, name, l)
			}
		})
	}
}

// beatsThePowerTail requires a law to score better than the power tail on a film of its own, and to
// find the mean run time within 15%, half of the interval that is allowed for a Lévy walk's.
func beatsThePowerTail(t *testing.T, r *calibrate.Result, name string, truth law.Law) {
	t.Helper()
	laws := map[string]calibrate.Comparison{}
	for _, l := range r.Report.Laws {
		laws[l.Law] = l
	}
	own := laws[name]
	if own.Model.RunTime == nil || own.Score >= laws["power"].Score {
		t.Fatalf("%s, fitted as %v, scores %.1f, and the power tail %.1f", name, own.Model.RunTime, own.Score, laws["power"].Score)
	}
	Near(t, "mean run time", own.Model.RunTime.Mean(), truth.Mean(), 0.15*truth.Mean())
}

// Each law has a shape that no power tail has. The mixture's shortest runs outlast two frames.
func TestTheOtherRivalsBeatThePowerTailOnTheirOwnFilms(t *testing.T) {
	Long(t)
	for name, l := range map[string]law.Law{
		"gamma":             law.Gamma{Shape: 3, Scale: 1.0 / 3},
		"lognormal":         law.LogNormal{Shape: 1, Scale: 0.6},
		"three-exponential": law.Mixture{Weights: []float64{0.8, 0.19, 0.01}, Scales: []float64{0.6, 4, 40}},
	} {
		t.Run(name, func(t *testing.T) {
			beatsThePowerTail(t, Must(usual(func(r *recording) { r.RunTime = l }).calibrate(t, 0)), name, l)
		})
	}
}

func TestAnInfiniteMeanIsBallistic(t *testing.T) {
	Long(t)
	r := Must(usual(func(r *recording) { r.RunTime, r.Start = law.Lomax{Alpha: -0.3, Scale: 0.5}, walk.Fresh }).calibrate(t, 0))
	if r.Regime != fit.Ballistic || !math.IsInf(r.Power.Best.Mu, 1) {
		t.Errorf("%s, μ = %g: %s", r.Regime, r.Power.Best.Mu, r.Reason)
	}
	covers(t, "alpha", fit.Summarise(r.Power.Uncertain, r.Regime, ingest.Units{}, 1).Alpha, -0.3, 0.2)
}

func TestLittleDataIsUndeterminedAtAnyNumberOfWorkers(t *testing.T) {
	Long(t)
	rec := usual(func(r *recording) { r.tracks, r.frames = 8, 40 })
	one, many := Must(rec.calibrate(t, 1)), Must(rec.calibrate(t, 3))
	// Some 80 runs, even if all were seen, would give α an interval 1.6 wide.
	if low, high := fit.Summarise(one.Power.Uncertain, one.Regime, ingest.Units{}, 1).Alpha.Interval(); high-low < 0.8 {
		t.Errorf("α is from %g to %g", low, high)
	}
	if one.Regime != fit.Undetermined || len(one.Report.Unidentified) == 0 {
		t.Errorf("%s, with %v unidentified: %s", one.Regime, one.Report.Unidentified, one.Reason)
	}
	if !reflect.DeepEqual(one.Report, many.Report) {
		t.Error("the reports differ between 1 and 3 workers")
	}
	rec.tracks, rec.frames = 2, 10
	if _, err := rec.calibrate(t, 0); !errors.Is(err, calibrate.ErrTooLittle) {
		t.Errorf("error = %v", err)
	}
}

func TestIndividualsThatDifferAreNoPowerTail(t *testing.T) {
	Long(t)
	r := Must(usual(func(r *recording) { r.RunTime, r.RunTimeSpread = law.Exponential{Scale: 1}, 1 }).calibrate(t, 0))
	if r.Regime != fit.Diffusive {
		t.Errorf("%s: %s", r.Regime, r.Reason)
	}
	coversEffects(t, r, map[string]float64{"run_time_spread": 1})
}

// A free body can imitate a cut-off, unless the tail is long before it and the film is large.
func TestALateCutOffBeatsThePowerTail(t *testing.T) {
	Long(t)
	l := law.Tempered{Power: law.Burr{Alpha: 0.3, Scale: 0.5, Shape: 1}, Cutoff: 20}
	r := Must(usual(func(r *recording) { r.RunTime, r.tracks, r.frames = l, 400, 1000 }).calibrate(t, 0))
	beatsThePowerTail(t, r, "power-cutoff", l)
	coversEffects(t, r, map[string]float64{"cutoff": l.Cutoff})
}
