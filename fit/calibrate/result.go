package calibrate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
)

// conclude turns a contest into a result in the data's units.
func (f *fitter) conclude(ctx context.Context, c *contest, units ingest.Units) (*Result, error) {
	tail, err := f.appraise(ctx, c.power)
	if err != nil {
		return nil, err
	}
	r := &Result{Power: f.fitOf(tail), power: solution{tail.candidate, f.frame, f.step, f.roughOnly}}
	for _, t := range c.likewise {
		if f.score(t) < f.score(c.power)+losingMargin {
			f.admit(t, &r.Power)
		}
	}
	r.Report.Laws = f.compare(c)
	e := f.evidenceOf(c, tail, r)

	chosen := tail
	r.Chosen = r.Power
	if leader := f.best(c.all()); leader != c.power && (e.powerLost() || e.alphaLow > 1) {
		if leader, err = f.polish(ctx, leader); err != nil {
			return nil, err
		}
		if chosen, err = f.appraise(ctx, leader); err != nil {
			return nil, err
		}
		r.Chosen = f.fitOf(chosen)
	}
	if !chosen.goodness.Fits {
		f.admitRivals(c, &r.Power)
		f.admitRivals(c, &r.Chosen)
	}
	e.chosen, e.units = chosen.goodness, units
	e.setCurving(r.Chosen, f.frame*max(1, chosen.typicalFrames()))
	e.converged = tail.converged && chosen.converged
	if r.Regime, r.Reason = e.regime(); r.Regime == fit.Levy || r.Regime == fit.Ballistic {
		r.Report.Support = &e.support
	}
	r.Report.Law, r.Report.Converged, r.Report.Goodness = chosen.name(), e.converged, chosen.goodness
	r.Report.Unidentified = chosen.unidentified()
	if r.Report.Unresolved = chosen.unresolved() || f.ambiguous(c); r.Report.Unresolved {
		r.Report.Unidentified = append(r.Report.Unidentified, "single runs and turns, so that μ, γ, ψ and D₂ are open")
	}
	f.reportEffects(&r.Report, chosen, units)
	r.Warnings = r.Report.warnings()
	return r, nil
}

// inDataUnits returns a candidate's walk and camera in the units of the data.
func (f *fitter) inDataUnits(c candidate) (walk.Model, walk.Camera) {
	m, camera := f.walkOf(c)
	if c.has(drifting) {
		m.Drift = floats.ScaleTo(make([]float64, f.dim), m.Drift[0], f.flow)
	}
	m = m.Rescaled(f.step, f.frame)
	camera.Noise, camera.Pixel = camera.Noise*f.step, camera.Pixel*f.step
	return m, camera
}

func (f *fitter) fitOf(a *appraisal) Fit {
	out := Fit{Law: a.name()}
	out.Model, out.Camera = f.inDataUnits(a.candidate)
	out.Best = fit.ParametersOf(out.Model)
	for _, c := range f.draws(a) {
		m, _ := f.inDataUnits(c)
		p := fit.ParametersOf(m)
		if c.start == walk.Stationary && p.Alpha < 1.001*leastStationaryAlpha {
			p.Alpha, p.Mu = 0, math.Inf(1) // the fit stops here, but the data do not
		}
		out.Draws = append(out.Draws, p)
	}
	return out
}

// admitRivals widens a fit's intervals to take in each law that does about as
// well, or all laws in a rough fit. Where none fits, the choice among them is the
// largest error of all.
func (f *fitter) admitRivals(c *contest, to *Fit) {
	for _, t := range c.all() {
		if t.name() != to.Law && (f.roughOnly || f.score(t) < f.score(f.best(c.all()))+2*losingMargin) {
			f.admit(t, to)
		}
	}
}

// admit adds a trial to a fit's draws, often enough to lie within its intervals.
func (f *fitter) admit(t *trial, to *Fit) {
	m, _ := f.inDataUnits(t.candidate)
	to.Draws = slices.Concat(to.Draws, slices.Repeat([]estimate.Parameters{fit.ParametersOf(m)}, len(to.Draws)/25))
}

func (f *fitter) compare(c *contest) []Comparison {
	var laws []Comparison
	for _, t := range c.all() {
		m, _ := f.inDataUnits(t.candidate)
		laws = append(laws, Comparison{t.name(), len(t.free()), f.score(t), m})
	}
	if c.cutoff == nil {
		name := c.cutoffLeads[0].start.name()
		laws = append(laws, Comparison{Law: name, Parameters: laws[0].Parameters + 1, Score: laws[0].Score + penalty - c.cutoffLeads[0].gain})
	}
	slices.SortStableFunc(laws, func(a, b Comparison) int { return cmp.Compare(a.Score, b.Score) })
	for i := len(laws) - 1; i >= 0; i-- {
		laws[i].Score -= laws[0].Score
	}
	return laws
}

// unidentified names the parameters of the runs and turns whose 95% interval
// spans more than about a factor of ten.
func (a *appraisal) unidentified() []string {
	names := []string{}
	for i, p := range a.free() {
		widest := 0.6
		if a.family.tailed && p == shape1 {
			widest = 1
		}
		if name := a.describe(p).name; p <= speed && a.covariance.At(i, i) > widest*widest && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// ambiguous reports whether searches on a line ended as well at quite different turns.
func (f *fitter) ambiguous(c *contest) bool {
	return slices.ContainsFunc(c.likewise, func(t *trial) bool {
		return f.score(t) < f.score(c.power)+losingMargin && math.Abs(t.x[kappa]-c.power.x[kappa]) > 0.5
	})
}

// unresolved reports whether the run time's interval reaches its lower bound or,
// on a line, whether turns that do not reverse could be any in number.
func (a *appraisal) unresolved() bool {
	reach := func(p parameter) float64 {
		i := slices.Index(a.free(), p)
		return 2 * math.Sqrt(a.covariance.At(i, i))
	}
	shortest, _ := a.describe(runScale).bounds()
	low, high := a.describe(kappa).bounds()
	return a.x[runScale]-reach(runScale) < shortest ||
		a.onLine && (reach(kappa) > 0.4 || a.x[kappa]-reach(kappa) < low || a.x[kappa]+reach(kappa) > high)
}

// typicalFrames returns the time that a quarter of the runs exceed.
func (c candidate) typicalFrames() float64 { return c.family.law(c).InverseSurvival(0.25) }

// inUnits returns a parameter's value in the units of the data.
func (f *fitter) inUnits(p parameter, v float64, units ingest.Units) (float64, string) {
	switch p {
	case noise:
		return v * f.step, units.Length
	case cutoff:
		return f.frame / v, units.Time
	case rest, fluctuationTime:
		return v * f.frame, units.Time
	case wobble:
		return v / f.frame, "rad²/" + units.Time
	case drift:
		return v * f.step / f.frame, units.Length + "/" + units.Time
	case smoothing:
		return v, "frame²"
	}
	return v, ""
}

func (f *fitter) reportEffects(r *Report, a *appraisal, units ingest.Units) {
	draws := f.draws(a)
	quantity := func(p parameter) *estimate.Quantity {
		values := make([]float64, len(draws))
		for i, c := range draws {
			values[i], _ = f.inUnits(p, c.value(p), units)
		}
		value, unit := f.inUnits(p, a.value(p), units)
		return estimate.NewQuantity(value, values, unit)
	}
	r.Noise, r.Effects = quantity(noise), []Effect{}
	for e, description := range effects {
		if !a.has(effect(e)) {
			continue
		}
		if size := quantity(description.parameters[0]); size != nil && size.Value != description.absent {
			r.Effects = append(r.Effects, Effect{description.name, size})
		}
	}
	if a.has(fluctuating) {
		r.Effects = append(r.Effects, Effect{"speed_fluctuation_time", quantity(fluctuationTime)})
	}
}

func (r *Report) warnings() []ingest.Warning {
	var warnings []ingest.Warning
	warn := func(code, format string, args ...any) {
		warnings = append(warnings, ingest.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
	}
	if !r.Converged && r.Goodness.Misfit <= roughTolerance {
		warn("not_converged", "The calibration had not settled when it stopped, so its estimates may be off by more than their intervals. Try --set calibration.effort=4, or another --seed.")
	}
	if len(r.Unidentified) > 0 {
		warn("not_identified", "The tracks do not pin down %s. More or longer tracks, or faster frames, would help.", strings.Join(r.Unidentified, ", nor "))
	}
	if g := r.Goodness; !g.Fits {
		warn("poor_fit", "Even the best walk misses the tracks' summaries by %.2g beyond chance (χ² = %.0f, where %.0f is expected). The intervals are widened for this, but they describe an approximation.",
			g.Misfit, g.ChiSquare, g.Expected)
	}
	return warnings
}
