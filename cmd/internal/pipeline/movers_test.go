package pipeline_test

import (
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/movers"
	. "github.com/levyfit/levyfit/internal/testutil"
	"github.com/levyfit/levyfit/validate"
)

func analyseMovers(t *testing.T, film movers.Film, c config.Config) (*pipeline.Analysis, movers.Truth) {
	t.Parallel()
	data, truth, err := film.Record()
	return analyse(t, Must(data, err).Tracks, c), truth
}

func TestALevyWalkThatNoParametricWalkFits(t *testing.T) {
	c := config.Defaults()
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
