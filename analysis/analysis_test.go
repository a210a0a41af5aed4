package analysis_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
	"github.com/levyfit/levyfit/validate"
)

// walkOf returns a walk in the plane, with a mean run and a speed of 1.
func walkOf(runTime law.Law, kappa float64) walk.Model {
	return walk.Model{Dim: 2, RunTime: runTime, Turn: walk.Turn{Kappa: kappa}, Speed: walk.Speed{Mean: 1}, Start: walk.Stationary}
}

func simulate(t *testing.T, m walk.Model, tracks, frames int) []ingest.Track {
	t.Helper()
	sim := Must(walk.New(m, walk.Camera{Noise: 0.01}))
	return Must(sim.Tracks(t.Context(), walk.Sample{Walkers: tracks, Seed: 1}, walk.Frames(frames, 0.2)))
}

func analyse(t *testing.T, tracks []ingest.Track, o analysis.Options) *analysis.Result {
	t.Helper()
	r := Must(analysis.Run(t.Context(), Must(ingest.NewDataset(tracks, ingest.Units{Length: "µm", Time: "s"})), o))
	if _, err := json.Marshal(r); err != nil {
		t.Fatal(err)
	}
	return r
}

// moved returns 2D tracks rotated and shifted, with lengths and times rescaled.
func moved(tracks []ingest.Track, length, time float64) []ingest.Track {
	sin, cos := math.Sincos(0.7)
	var out []ingest.Track
	for _, t := range tracks {
		m := ingest.Track{ID: t.ID, Pos: make([][]float64, 2)}
		for i, x := range t.Pos[0] {
			m.T = append(m.T, time*(t.T[i]+40))
			m.Pos[0] = append(m.Pos[0], length*(cos*x-sin*t.Pos[1][i]+500))
			m.Pos[1] = append(m.Pos[1], length*(sin*x+cos*t.Pos[1][i]-70))
		}
		out = append(out, m)
	}
	return out
}

func TestRotatingShiftingAndRescalingChangeOnlyTheUnits(t *testing.T) {
	Long(t)
	const length, time = 1e-3, 60.0
	c := analysis.Defaults()
	c.Sensitivity.Enabled = false
	tracks := simulate(t, walkOf(law.LomaxWithMean(0.3, 1), 1), 80, 400)
	before, after := analyse(t, tracks, c), analyse(t, moved(tracks, length, time), c)
	if before.Regime != after.Regime || before.Validation.Verdict != after.Validation.Verdict || before.Segmentation.Counts != after.Segmentation.Counts {
		t.Errorf("before: %s, %s, %+v; after: %s, %s, %+v", before.Regime, before.Validation.Verdict, before.Segmentation,
			after.Regime, after.Validation.Verdict, after.Segmentation)
	}
	for _, pair := range [][2]fit.Estimates{{before.Segmented, after.Segmented}, {before.Estimates, after.Estimates}} {
		a, b := pair[0], pair[1]
		same := func(name string, a, b *estimate.Quantity, factor float64) {
			low, high := a.Interval()
			Near(t, name, b.Value/factor, a.Value, (high-low)/100)
		}
		same("alpha", a.Alpha, b.Alpha, 1)
		same("psi", a.Psi, b.Psi, 1)
		same("mu", a.Mu, b.Mu, time)
		same("speed", a.SpeedMean, b.SpeedMean, length/time)
		same("D2", a.D2, b.D2, length*length/time)
		same("gamma", a.Gamma, b.Gamma, math.Pow(time, 1+b.Alpha.Value))
		same("D1+α", a.D1Alpha, b.D1Alpha, math.Pow(length, 1+b.Alpha.Value)/time)
	}
}

func TestDegenerateTracksAreUndetermined(t *testing.T) {
	times := walk.Frames(500, 1)
	for name, pos := range map[string][][]float64{
		"straight":   {times, times},
		"one axis":   {times},
		"two points": {{0, 1}, {0, 2}},
	} {
		a := analyse(t, []ingest.Track{{ID: name, T: times[:len(pos[0])], Pos: pos}}, analysis.Defaults())
		if a.Regime != fit.Undetermined || a.Estimates.Alpha != nil {
			t.Errorf("%s: regime %s, α %v", name, a.Regime, a.Estimates.Alpha)
		}
	}
}

func TestRealBacteriaReachAVerdict(t *testing.T) {
	data := Must(ingest.Read(t.Context(), RealData(t, "ecoli-unconfined/*.csv"), ingest.Options{FrameInterval: 0.05, PixelSize: 0.656}))
	a := Must(analysis.Run(t.Context(), data, analysis.Defaults()))
	if mu := a.Estimates.Mu; mu.Open || mu.High == nil || *mu.Low < 0.2 || *mu.High > 4 {
		t.Errorf("μ = %v s, where E. coli are known to run for about one", mu)
	}
	if len(a.Validation.Lags) == 0 || a.Regime == fit.Levy || a.Estimates.SpeedMean.Unit != "µm/s" {
		t.Errorf("regime %s, validation %+v, speed %+v", a.Regime, a.Validation, a.Estimates.SpeedMean)
	}
}

func hasWarning(a *analysis.Result, code string) bool {
	return slices.ContainsFunc(a.Warnings, func(w ingest.Warning) bool { return w.Code == code })
}

func quick() analysis.Options {
	c := analysis.Defaults()
	c.Calibration.Enabled, c.Sensitivity.Enabled = false, false
	return c
}

func TestDriftIsSubtractedOnlyOnRequest(t *testing.T) {
	c := quick()
	m := walkOf(law.Exponential{Scale: 1}, 0)
	m.Drift = []float64{0.5, 0}
	tracks := simulate(t, m, 100, 300)
	if a := analyse(t, tracks, c); !hasWarning(a, "drift") || !hasWarning(a, "not_calibrated") || a.DriftSubtracted != nil || a.Regime != fit.Diffusive {
		t.Errorf("regime %s, warnings %v", a.Regime, a.Warnings)
	}
	c.Drift.Subtract = true
	a := analyse(t, tracks, c)
	// Each track's mean velocity has the variance 2D/T, with D = ½ and T = 60.
	Near(t, "drift", a.DriftSubtracted[0], 0.5, 4*math.Sqrt(1.0/60/100))
	if hasWarning(a, "drift") || hasWarning(a, "drift_uncertain") || !hasWarning(analyse(t, tracks[:4], c), "drift_uncertain") {
		t.Errorf("warnings %v", a.Warnings)
	}
}

// Fixes come at random times, two a run on average.
func TestIrregularSamplingInventsNoTail(t *testing.T) {
	Long(t)
	c := analysis.Defaults()
	c.Sensitivity.Enabled = false
	sim, rng := Must(walk.New(walkOf(law.Exponential{Scale: 1}, 1), walk.Camera{Noise: 0.02})), rand.New(rand.NewPCG(1, 1))
	var tracks []ingest.Track
	for i := range 40 {
		times := make([]float64, 500)
		for k := 1; k < len(times); k++ {
			times[k] = times[k-1] + 0.05 + 0.5*rng.ExpFloat64()
		}
		tracks = append(tracks, Must(sim.Tracks(t.Context(), walk.Sample{First: i, Walkers: 1, Seed: 1}, times))...)
	}
	a := analyse(t, tracks, c)
	low, high := a.Estimates.Mu.Interval()
	Near(t, "mu", a.Estimates.Mu.Value, 1, min(high-low, 0.2))
	if a.Regime != fit.Diffusive || a.Validation.Verdict != validate.Pass {
		t.Errorf("%s: %s; %s", a.Regime, a.RegimeReason, a.Validation.Reason)
	}
}

func TestThinnedFramesGiveTheSameTail(t *testing.T) {
	Long(t)
	c := analysis.Defaults()
	var labels []string
	for _, v := range analyse(t, simulate(t, walkOf(law.LomaxWithMean(0.5, 1), 0), 100, 400), c).Sensitivity {
		if labels = append(labels, v.Label()); v.Method == "calibrated" {
			low, high := v.Estimates.Alpha.Interval()
			Near(t, v.Label(), v.Estimates.Alpha.Value, 0.5, min(high-low, 0.3))
		}
	}
	if len(labels) != 10 || labels[8] != "fitted walk, 1 frame in 4" {
		t.Errorf("variants: %q", labels)
	}
}

func TestBadInputIsRefusedWithItsRemedy(t *testing.T) {
	data := Must(ingest.NewDataset(simulate(t, walkOf(law.Exponential{Scale: 1}, 0), 3, 20), ingest.Units{}))
	misspelt := analysis.Defaults()
	misspelt.Validation.Start = "frehs"
	for want, call := range map[string]func() (*analysis.Result, error){
		"ingest.Read":       func() (*analysis.Result, error) { return analysis.Run(t.Context(), nil, analysis.Defaults()) },
		"analysis.Defaults": func() (*analysis.Result, error) { return analysis.Run(t.Context(), data, analysis.Options{}) },
		"validation.start":  func() (*analysis.Result, error) { return analysis.Measure(t.Context(), data, misspelt) },
	} {
		if _, err := call(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that names %s", err, want)
		}
	}
}

func TestTheLaterLayersLeaveTheMotionAsItWasMeasured(t *testing.T) {
	data := Must(ingest.NewDataset(simulate(t, walkOf(law.LomaxWithMean(0.5, 1), 0), 12, 200), ingest.Units{}))
	alone := Must(motion.Measure(t.Context(), data, motion.Options{}))
	if whole := Must(analysis.Run(t.Context(), data, quick())); !reflect.DeepEqual(Must(json.Marshal(whole.Motion)), Must(json.Marshal(alone))) {
		t.Errorf("the motion is %+v in the analysis, and %+v alone", whole.Motion, alone)
	}
}
