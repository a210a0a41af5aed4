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
	r := &Result{
		Report: Report{Laws: c.ranking(), Unidentified: []string{}, Effects: []Effect{}},
		power:  solution{candidate: c.power.Point, frame: c.Frame, step: c.Step},
	}
	if c.givenUp() {
		return c.givenUpResult(ctx, r)
	}
	tail, err := c.appraise(ctx, c.power)
	if err != nil {
		return nil, err
	}
	r.Power = c.fitOf(tail)
	c.admitOtherModes(&r.Power)
	e := c.evidenceOf(r, units)
	r.Power.Draws = c.allowingForCutoff(tail, r.Power.Draws)

	chosen := tail
	r.Chosen = r.Power
	leader := c.best(c.all()...)
	if leader != c.power && (e.powerLost() || e.alphaLow > 1) {
		chosen, err = c.appraiseRival(ctx, leader)
		if err != nil {
			return nil, err
		}
		r.Chosen = c.fitOf(chosen)
	}
	r.Report.Law = r.Chosen.Law
	r.Report.Converged = tail.Converged && chosen.Converged
	r.Report.Goodness = goodnessOf(chosen.Goodness)
	if !r.Report.Goodness.Fits {
		return r.withoutFit(), nil
	}

	e.converged = r.Report.Converged
	quartile := chosen.Point.family.law(chosen.Point).InverseSurvival(0.25)
	e.setCurving(r.Chosen, c.Frame*max(1, quartile))
	r.Regime, r.Reason = e.suggestion()
	if r.Regime == fit.Levy || r.Regime == fit.Ballistic {
		r.Report.Support = &e.support
	}
	c.reportUnidentified(r, chosen)
	r.Report.Noise, r.Report.Effects = c.effectsOf(chosen, units)
	r.addWarnings()
	return r, nil
}

// givenUpResult completes a result with the coarsely fitted power tail, and how far it misses.
func (c *comparison) givenUpResult(ctx context.Context, r *Result) (*Result, error) {
	g, err := c.Test(ctx, c.power, c.Pool(c.seedFor(seedNull)))
	if err != nil {
		return nil, err
	}
	r.Power = c.fitAt(c.power.Point)
	r.Report.Law = power.name
	r.Report.Converged = c.power.Converged
	r.Report.Goodness = goodnessOf(g)
	r.Report.Goodness.Fits = false
	return r.withoutFit(), nil
}

// reportUnidentified records what the data leave open of the chosen walk.
func (c *comparison) reportUnidentified(r *Result, chosen *appraisal) {
	names := unidentified(chosen)
	mu := r.Chosen.Quantity("", func(p estimate.Parameters) float64 { return p.Mu })
	if len(names) == 0 && mu != nil && mu.High == nil {
		names = []string{meanRun.name} // it is infinite if α is 0
	}
	r.Report.Unresolved = unresolved(chosen) || c.ambiguous()
	if r.Report.Unresolved {
		names = append(names, "single runs and turns, so that μ, γ, ψ and D₂ are open")
	}
	r.Report.Unidentified = names
}

func goodnessOf(g moments.Goodness) Goodness {
	return Goodness{
		ChiSquare: g.ChiSquare, Expected: g.Expected, PValue: g.PValue, Misfit: g.Misfit, Tolerance: misfitTolerance,
		Fits: g.PValue >= fitLevel || g.Misfit <= misfitTolerance,
	}
}

// withoutFit leaves of a result only the nearest walk, without intervals. A walk that does
// not fit is one of many that would do as well, and its parameters mean nothing.
func (r *Result) withoutFit() *Result {
	if r.Chosen.Law == "" {
		r.Chosen = r.Power
	}
	g := r.Report.Goodness
	r.Power.Draws, r.Chosen.Draws = nil, nil
	r.Regime = fit.Undetermined
	r.Reason = fmt.Sprintf("no run-time law fits the tracks (χ² = %.0f, where %.0f is expected), so their comparison proves nothing", g.ChiSquare, g.Expected)
	warning.Add(&r.Warnings, warning.PoorFit, "No walk with a simple law of runs matches these tracks from frame to frame, as is usual for real organisms. Nothing is taken from such a walk.")
	return r
}

// addWarnings warns of a search that did not converge, and of parameters that are not identified.
func (r *Result) addWarnings() {
	if !r.Report.Converged {
		warning.Add(&r.Warnings, warning.NotConverged, "The fit of the walk had not settled when it stopped, so its estimates may be off by more than their intervals. Try --set calibration.effort=4, or another --seed.")
	}
	if len(r.Report.Unidentified) > 0 {
		warning.Add(&r.Warnings, warning.NotIdentified, "The tracks do not pin down %s. More or longer tracks, or faster frames, would help.", strings.Join(r.Report.Unidentified, ", nor "))
	}
}

// appraiseRival first brings a rival to the precision that the power tail has.
func (c *comparison) appraiseRival(ctx context.Context, t *trial) (*appraisal, error) {
	var err error
	if !t.Precise() {
		t, err = c.Search(ctx, t, c.fine)
		if err != nil {
			return nil, err
		}
	}
	if !c.farOff(t) && c.scope != PowerTail {
		t, err = c.Resolve(ctx, t, c.fine, c.ridge.Units)
		if err != nil {
			return nil, err
		}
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

// fitOf returns an appraised fit in the data's units, with its draws.
func (f *fitter) fitOf(a *appraisal) Fit {
	const atBound = 1.001 * leastStationaryAlpha // with room for rounding
	out := f.fitAt(a.Point)
	for _, c := range a.Draws(f.seedFor(seedDraws)) {
		p := f.fitAt(c).Best
		if c.start == walk.Stationary && p.Alpha < atBound {
			p.Alpha, p.Mu = 0, math.Inf(1) // the fit stops here, but the data do not
		}
		out.Draws = append(out.Draws, p)
	}
	return out
}

// admitOtherModes adds each mode that does about as well to a fit's draws, as 4% of them, which puts it within its intervals.
func (c *comparison) admitOtherModes(to *Fit) {
	const oneIn = 25
	for _, t := range c.otherModes {
		if c.nearBestPower(t) {
			mode := []estimate.Parameters{c.fitAt(t.Point).Best}
			to.Draws = slices.Concat(to.Draws, slices.Repeat(mode, len(to.Draws)/oneIn))
		}
	}
}

// nearBestPower reports whether a trial does about as well as the best power tail.
func (c *comparison) nearBestPower(t *trial) bool { return c.score(t) < c.score(c.power)+losingMargin }

// ambiguous reports whether searches on a line ended as well at turns that differ by more than a coordinate's linear range.
func (c *comparison) ambiguous() bool {
	return slices.ContainsFunc(c.otherModes, func(t *trial) bool {
		return c.nearBestPower(t) && math.Abs(t.Point.x[kappa]-c.power.Point.x[kappa]) > linearRange
	})
}

// ranking returns the laws by score, the best first.
func (c *comparison) ranking() []Comparison {
	var laws []Comparison
	for _, t := range c.all() {
		m, _ := c.inDataUnits(t.Point)
		laws = append(laws, Comparison{Law: t.Point.name(), Parameters: len(t.Point.free()), Score: c.score(t), Model: m})
	}
	if c.cutoff == nil && !c.givenUp() {
		laws = append(laws, Comparison{Law: cutoffName, Parameters: laws[0].Parameters + 1, Score: laws[0].Score + penalty - c.cutoffTests[0].Gain})
	}
	slices.SortStableFunc(laws, func(a, b Comparison) int { return cmp.Compare(a.Score, b.Score) })
	least := laws[0].Score
	for i := range laws {
		laws[i].Score -= least
	}
	return laws
}

// unidentified names the parameters of the runs and turns whose 95% interval
// spans more than about a factor of ten.
func unidentified(a *appraisal) []string {
	// These are standard errors of coordinates. The first gives that factor on a logarithmic axis,
	// and the second an interval of 1/(1+α) that is 0.8 wide.
	const widestUsual, widestAlpha = 0.6, 1
	names := []string{}
	for i, p := range a.Point.free() {
		if p > speed {
			continue // the noise, or an effect
		}
		widest := widestUsual
		if a.Point.family.tailed && p == shape1 {
			widest = widestAlpha
		}
		name := a.Point.describe(p).name
		if a.Covariance.At(i, i) > widest*widest && !slices.Contains(names, name) {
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
	if c.x[runScale]-reach(runScale) < shortest {
		return true
	}
	const widestReach = 0.4 // in the coordinate of κ
	low, high := c.describe(kappa).bounds()
	return c.onLine && (reach(kappa) > widestReach || c.x[kappa]-reach(kappa) < low || c.x[kappa]+reach(kappa) > high)
}

// effectsOf returns the noise, and the sizes of the effects.
func (f *fitter) effectsOf(a *appraisal, units ingest.Units) (*estimate.Quantity, []Effect) {
	draws := a.Draws(f.seedFor(seedDraws))
	sizes := []Effect{}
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
