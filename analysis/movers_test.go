package analysis_test

import (
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
	"github.com/levyfit/levyfit/validate"
)

func analyseMovers(t *testing.T, film movers.Film, c analysis.Options) (*analysis.Result, movers.Truth) {
	t.Parallel()
	data, truth, err := film.Record()
	return analyse(t, Must(data, err).Tracks, c), truth
}

func TestALevyWalkThatNoParametricWalkFits(t *testing.T) {
	c := analysis.Defaults()
	c.Sensitivity.Enabled = false
	a, truth := analyseMovers(t, movers.New("rare+sway", 1), c)
	e := a.Estimates
	if a.Regime != fit.Levy || a.TailSource != validate.FromMotion || a.Model.Measured == nil || e.Alpha.Open || e.Gamma.Open || e.Mu.Open || e.DEff != nil {
		t.Fatalf("%s from %q: %s; %+v", a.Regime, a.TailSource, a.RegimeReason, e)
	}
	low, high := e.Alpha.Interval()
	Near(t, "α", e.Alpha.Value, truth.Alpha, high-low)
	Near(t, "γ/μ", e.Gamma.Value/e.Mu.Value, a.Motion.Tail.GammaOverMu.Value, 1e-9)
	if a.Validation.Verdict != validate.Pass || a.Validation.Holds == nil || !hasWarning(a, "poor_fit") {
		t.Errorf("%s; %v", a.Validation.Reason, a.Warnings)
	}
}

func TestFurthsWalkHasADAndNoRuns(t *testing.T) {
	a, truth := analyseMovers(t, movers.New("persistent", 1), quick())
	e := a.Estimates
	Near(t, "D", e.DEff.Value, truth.D, 0.1*truth.D)
	if a.Regime != fit.Diffusive || !e.Mu.Open || !e.Psi.Open || !e.Alpha.Open || !a.Segmented.Mu.Open || e.D1Alpha != nil || !hasWarning(a, "no_runs") {
		t.Errorf("%s; %+v; %v", a.Regime, e, a.Warnings)
	}
}

func TestTheMeasuredWalkIsCheckedThroughTheView(t *testing.T) {
	film := movers.New("tumbling+sway", 1)
	film.View, film.Tracks = 100, 100
	if a, _ := analyseMovers(t, film, quick()); a.Validation.Verdict != validate.Pass || !hasWarning(a, "field_of_view") {
		t.Errorf("%s; %v", a.Validation.Reason, a.Warnings)
	}
}

// A tether pulls its walker back, which independent pieces of its track cannot do.
func TestTheMeasuredWalkFailsWhereRunsAreNotIndependent(t *testing.T) {
	a, _ := analyseMovers(t, movers.New("tethered", 1), quick())
	if a.Validation.Verdict != validate.Fail || a.Regime != fit.Undetermined {
		t.Errorf("%s: %s", a.Regime, a.Validation.Reason)
	}
}

func TestNoWalkIsSoughtWhereNoneCouldBeUsed(t *testing.T) {
	Long(t)
	viewed, c := movers.New("tumbling", 1), quick()
	viewed.View, viewed.Tracks, c.Calibration.Enabled = 100, 100, true
	for name, film := range map[string]movers.Film{"view": viewed, "no runs": movers.New("persistent", 1), "smooth": movers.New("active", 1)} {
		t.Run(name, func(t *testing.T) {
			if a, _ := analyseMovers(t, film, c); a.Calibration != nil || !hasWarning(a, "not_calibrated") || name != "view" && !a.Estimates.Mu.Open {
				t.Errorf("%+v; %v", a.Calibration, a.Warnings)
			}
		})
	}
}

// Under this camera the runs cannot be seen, and the plain walk is far off. A short search must still find the true one.
func TestAWalkOfUnlikeIndividualsIsFoundWithoutVisibleRuns(t *testing.T) {
	Long(t)
	t.Parallel()
	m := walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 1}, RunTimeSpread: 1, Turn: walk.Turn{Kappa: 5}, Speed: walk.Speed{Mean: 1}}
	tracks := Must(Must(walk.New(m, walk.Camera{Noise: 0.1})).Tracks(t.Context(), walk.Sample{Walkers: 200, Seed: 1}, walk.Frames(1000, 0.5)))
	c := quick()
	c.Calibration.Enabled = true
	a := analyse(t, tracks, c)
	low, high := a.Estimates.Mu.Interval()
	if Near(t, "μ", a.Estimates.Mu.Value, 1, high-low); a.Estimates.Mu.Open || high-low > 0.5 {
		t.Errorf("μ is %v; %v", a.Estimates.Mu, a.Warnings)
	}
}

func TestATruncatedLevyWalkHasARangeAndADBeyondIt(t *testing.T) {
	film := movers.New("abrupt+sway", 1)
	a, truth := analyseMovers(t, film, quick())
	e := a.Estimates
	if !a.LevyRange.Ends() || a.LevyRange.EndedBy != "cutoff" || a.TailSource != validate.FromRuns || *a.Runs.Law != runlaw.Power {
		t.Fatalf("%s: %s", a.ReasonCode, a.RegimeReason)
	}
	for name, c := range map[string]struct {
		got  *estimate.Quantity
		want float64
	}{"α": {e.Alpha, truth.Alpha}, "D₁₊α": {e.D1Alpha, truth.D1Alpha}, "D_eff": {e.DEff, truth.D}, "the end": {e.CrossoverTime, film.Cutoff}} {
		if low, high := c.got.Interval(); c.got.Open || low > c.want || high < c.want {
			t.Errorf("%s is %v, and truly %.3g", name, c.got, c.want)
		}
	}
	// Ten runs after the start, a Lévy walk is still 0.15 from its equation.
	if r := a.LevyRange; r.EquationDistance == nil || r.EquationHolds != nil {
		t.Errorf("%+v", r)
	}
}
