package calibrate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/warning"
)

// result returns the outcome of a comparison, in the data's units.
func (c *comparison) result(ctx context.Context, units ingest.Units) (*Result, error) {
	r := &Result{Report: Report{Laws: c.ranking(), Unidentified: []string{}, Effects: []Effect{}}, power: solution{c.power.Point, c.Frame, c.Step}}
	if c.givenUp() {
		g, err := c.Test(ctx, c.power, c.Pool(c.seedFor(seedNull)))
		r.Power, r.Report.Law, r.Report.Converged, r.Report.Goodness = c.fitAt(c.power.Point), power.name, c.power.Converged, goodnessOf(g)
		r.Report.Goodness.Fits = false
		return r.withoutFit(), err
	}
	tail, err := c.appraise(ctx, c.power)
	if err != nil {
		return nil, err
	}
	r.Power = c.fitOf(tail)
	c.admitOtherModes(&r.Power)
	e, chosen := c.evidenceOf(r, units), tail
	r.Chosen = r.Power
	if leader := c.best(c.all()...); leader != c.power && (e.powerLost() || e.alphaLow > 1) {
		if chosen, err = c.appraiseRival(ctx, leader); err != nil {
			return nil, err
		}
		r.Chosen = c.fitOf(chosen)
	}
	r.Report.Law, r.Report.Converged, r.Report.Goodness = r.Chosen.Law, tail.Converged && chosen.Converged, goodnessOf(chosen.Goodness)
	if !r.Report.Goodness.Fits {
		return r.withoutFit(), nil
	}
	e.converged = r.Report.Converged
	e.setCurving(r.Chosen, c.Frame*max(1, chosen.Point.family.law(chosen.Point).InverseSurvival(0.25)))
	if r.Regime, r.Reason = e.regime(); r.Regime == fit.Levy || r.Regime == fit.Ballistic {
		r.Report.Support = &e.support
	}
	r.Report.Unidentified = unidentified(chosen)
	if mu := r.Chosen.Quantity("", func(p estimate.Parameters) float64 { return p.Mu }); mu != nil && mu.High == nil && len(r.Report.Unidentified) == 0 {
		r.Report.Unidentified = []string{meanRun.name} // it is infinite if α is 0
	}
	if r.Report.Unresolved = unresolved(chosen) || c.ambiguous(); r.Report.Unresolved {
		r.Report.Unidentified = append(r.Report.Unidentified, "single runs and turns, so that μ, γ, ψ and D₂ are open")
	}
	r.Report.Noise, r.Report.Effects = c.effectsOf(chosen, units)
	r.warnOfDoubts()
	return r, nil
}

func goodnessOf(g moments.Goodness) Goodness {
	return Goodness{g.ChiSquare, g.Expected, g.PValue, g.Misfit, misfitTolerance, g.PValue >= fitLevel || g.Misfit <= misfitTolerance}
}

// withoutFit leaves of a result only the nearest walk, without intervals. A walk that does
// not fit is one of many that would do as well, and its parameters mean nothing.
func (r *Result) withoutFit() *Result {
	if r.Chosen.Law == "" {
		r.Chosen = r.Power
	}
	g := r.Report.Goodness
	r.Power.Draws, r.Chosen.Draws = nil, nil
	r.Regime, r.Reason = fit.Undetermined, fmt.Sprintf("no run-time law fits the tracks (χ² = %.0f, where %.0f is expected), so their comparison proves nothing", g.ChiSquare, g.Expected)
	warning.Add(&r.Warnings, warning.PoorFit, "No walk with a simple law of runs matches these tracks from frame to frame, as is usual for real organisms. Nothing is taken from such a walk.")
	return r
}

func (r *Result) warnOfDoubts() {
	if !r.Report.Converged {
		warning.Add(&r.Warnings, warning.NotConverged, "The fit of the walk had not settled when it stopped, so its estimates may be off by more than their intervals. Try --set calibration.effort=4, or another --seed.")
	}
	if len(r.Report.Unidentified) > 0 {
		warning.Add(&r.Warnings, warning.NotIdentified, "The tracks do not pin down %s. More or longer tracks, or faster frames, would help.", strings.Join(r.Report.Unidentified, ", nor "))
	}
}

// appraiseRival first brings a rival to the precision that the power tail has.
func (c *comparison) appraiseRival(ctx context.Context, t *trial) (_ *appraisal, err error) {
	if !t.Precise() {
		t, err = c.Search(ctx, t, c.fine)
	}
	if err == nil && !c.farOff(t) && c.scope != PowerTail {
		t, err = c.Resolve(ctx, t, c.fine, c.ridge.Units)
	}
	if err != nil {
		return nil, err
	}
	return c.appraise(ctx, t)
}

// fitAt returns a candidate in the data's units, without draws.
func (s space) fitAt(c candidate) Fit {
	out := Fit{Law: c.name()}
	out.Model, out.Camera = s.inDataUnits(c)
	out.Best = fit.ParametersOf(out.Model)
	return out
}

func (f *fitter) fitOf(a *appraisal) Fit {
	out := f.fitAt(a.Point)
	for _, c := range a.Draws(f.seedFor(seedDraws)) {
		p := f.fitAt(c).Best
		if c.start == walk.Stationary && p.Alpha < 1.001*leastStationaryAlpha {
			p.Alpha, p.Mu = 0, math.Inf(1) // the fit stops here, but the data do not
		}
		out.Draws = append(out.Draws, p)
	}
	return out
}

// admitOtherModes adds each mode that does about as well to a fit's draws, as 4% of them, which puts it within its intervals.
func (c *comparison) admitOtherModes(to *Fit) {
	for _, t := range c.otherModes {
		if c.score(t) < c.score(c.power)+losingMargin {
			to.Draws = slices.Concat(to.Draws, slices.Repeat([]estimate.Parameters{c.fitAt(t.Point).Best}, len(to.Draws)/25))
		}
	}
}

// ambiguous reports whether searches on a line ended as well at turns that differ by more than a coordinate's linear range.
func (c *comparison) ambiguous() bool {
	return slices.ContainsFunc(c.otherModes, func(t *trial) bool {
		return c.score(t) < c.score(c.power)+losingMargin && math.Abs(t.Point.x[kappa]-c.power.Point.x[kappa]) > 0.5
	})
}

// ranking returns the laws by score, the best first.
func (c *comparison) ranking() []Comparison {
	var laws []Comparison
	for _, t := range c.all() {
		m, _ := c.inDataUnits(t.Point)
		laws = append(laws, Comparison{t.Point.name(), len(t.Point.free()), c.score(t), m})
	}
	if c.cutoff == nil && !c.givenUp() {
		laws = append(laws, Comparison{Law: cutoffName, Parameters: laws[0].Parameters + 1, Score: laws[0].Score + penalty - c.cutoffTests[0].Gain})
	}
	slices.SortStableFunc(laws, func(a, b Comparison) int { return cmp.Compare(a.Score, b.Score) })
	for i := len(laws) - 1; i >= 0; i-- {
		laws[i].Score -= laws[0].Score
	}
	return laws
}

// unidentified names the parameters of the runs and turns whose 95% interval
// spans more than about a factor of ten.
func unidentified(a *appraisal) []string {
	names := []string{}
	for i, p := range a.Point.free() {
		widest := 0.6
		if a.Point.family.tailed && p == shape1 {
			widest = 1
		}
		if name := a.Point.describe(p).name; p <= speed && a.Covariance.At(i, i) > widest*widest && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// unresolved reports whether the run time's interval reaches its lower bound or, on a line,
// whether the share of turns that reverse is unknown by about a factor of two.
func unresolved(a *appraisal) bool {
	c := a.Point
	reach := func(p parameter) float64 {
		i := slices.Index(c.free(), p)
		return 2 * math.Sqrt(a.Covariance.At(i, i))
	}
	shortest, _ := c.describe(runScale).bounds()
	low, high := c.describe(kappa).bounds()
	return c.x[runScale]-reach(runScale) < shortest ||
		c.onLine && (reach(kappa) > 0.4 || c.x[kappa]-reach(kappa) < low || c.x[kappa]+reach(kappa) > high)
}

// effectsOf returns the noise, and the sizes of the effects.
func (f *fitter) effectsOf(a *appraisal, units ingest.Units) (*estimate.Quantity, []Effect) {
	draws, sizes := a.Draws(f.seedFor(seedDraws)), []Effect{}
	quantity := func(p parameter) *estimate.Quantity {
		values := make([]float64, len(draws))
		for i, c := range draws {
			values[i], _ = f.inUnits(p, c.value(p), units)
		}
		value, unit := f.inUnits(p, a.Point.value(p), units)
		return estimate.NewQuantity(value, values, unit)
	}
	for e, description := range effects {
		if !a.Point.has(effect(e)) {
			continue
		}
		if size := quantity(description.parameters[0]); size != nil && size.Value != description.absent {
			sizes = append(sizes, Effect{description.name, size})
		}
	}
	if a.Point.has(fluctuating) {
		sizes = append(sizes, Effect{"speed_fluctuation_time", quantity(fluctuationTime)})
	}
	return quantity(noise), sizes
}
