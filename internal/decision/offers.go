package decision

import (
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/quantity"
)

// offers holds each layer's own values of the estimates, among which the table picks.
// They are worked out when first asked for, since some take thousands of integrals.
type offers struct {
	*facts
	made map[Source]*fit.Estimates
}

func newOffers(f *facts) *offers { return &offers{facts: f, made: map[Source]*fit.Estimates{}} }

// by returns a layer's values. The quantities of the runs are already those of the layer that knows them.
func (o *offers) by(source Source) quantity.Set {
	if source == "" {
		return quantity.Set{}
	}
	if o.made[source] == nil {
		e := o.estimatesOf(source)
		if source != o.Tail {
			e = withUntrustedTail(e)
		}
		o.made[source] = &e
	}
	return quantity.Set{Estimates: o.made[source], Runs: o.Runs}
}

func (o *offers) estimatesOf(source Source) fit.Estimates {
	switch source {
	case FromWalk:
		return o.walk()
	case FromRuns:
		return o.runs()
	case FromMotion:
		return o.motion()
	}
	return o.segmented()
}

func (o *offers) summarise(u estimate.Uncertain) fit.Estimates {
	regime := o.Regime
	if o.Range != nil {
		regime = fit.Levy // the fractional terms hold within the range, whatever comes after it
	}
	return fit.Summarise(u, regime, o.Units, o.SpreadTime)
}

func (o *offers) segmented() fit.Estimates {
	if o.Segmented == nil {
		return fit.Estimates{}
	}
	return o.summarise(*o.Segmented)
}

// walk gives the tail of the power law, whichever law was chosen for the rest.
func (o *offers) walk() fit.Estimates {
	e := o.summarise(o.Walk.Chosen.Uncertain)
	if o.Walk.Chosen.Law == o.Walk.Power.Law {
		return e
	}
	power := o.summarise(o.Walk.Power.Uncertain)
	for _, spec := range tailSpecs {
		spec.Put(quantity.Set{Estimates: &e}, spec.Of(quantity.Set{Estimates: &power}))
	}
	return e
}

// runs gives μ, ψ and the speeds of the corrected runs, and the tail of the times between sharp turns.
// Without an end to that, D_eff is from each individual's runs.
func (o *offers) runs() fit.Estimates {
	var e fit.Estimates
	if o.runsFound() {
		e = o.summarise(o.Runs.Uncertain)
		e.DEff = o.Runs.DEff
	}
	if o.Tail != FromRuns {
		return e
	}
	t := o.RunTimes.Tail
	e.Alpha = t.Alpha
	e.SpeedMoment1Alpha = t.SpeedMoment1Alpha
	e.D1Alpha = t.D1Alpha
	e.D1AlphaAsPrinted = o.asPrinted(t.D1Alpha, t.Alpha)
	e.Spread = t.Spread(o.SpreadTime)
	e.Gamma = gammaOf(t.GammaOverMu, o.meanRun(e.Mu))
	if o.Range.Ends() {
		e.CrossoverTime, _ = o.runTimeEnd()
		e.DEff = o.diffusionBeyondRange()
	}
	return e
}

// diffusionBeyondRange adds to the motion's D(t) what the runs that last longer still give. It takes D(t)
// at a third of the range, since that is known the less well, the later it is.
func (o *offers) diffusionBeyondRange() *estimate.Quantity {
	if end, _ := o.runTimeEnd(); end == nil {
		return o.Motion.D // it is the plateau that shows the end
	}
	var last *motion.Point
	for i, p := range o.Motion.Curves.D {
		if p.Time <= o.Range.To/3 && p.Low != nil && p.High != nil {
			last = &o.Motion.Curves.D[i]
		}
	}
	if last == nil {
		return nil
	}
	gain := o.RunTimes.LateSpreading(last.Time)
	if gain == nil {
		return nil
	}
	// The two errors are added in full, since both come from the same long runs.
	low, high := gain.Interval()
	return estimate.Between(last.Value+gain.Value, *last.Low+low, *last.High+high, o.Units.Length+"²/"+o.Units.Time)
}

// motion gives the plateau, and the tail of the long scales.
func (o *offers) motion() fit.Estimates {
	e := fit.Estimates{DEff: o.Motion.D}
	t := o.Motion.Tail
	if t == nil {
		return e
	}
	e.Alpha = t.Alpha
	e.SpeedMoment1Alpha = t.SpeedMoment1Alpha
	if t.D1Alpha == nil || o.Regime == fit.Diffusive {
		return e
	}
	e.D1Alpha = t.D1Alpha
	e.D1AlphaAsPrinted = o.asPrinted(t.D1Alpha, t.Alpha)
	e.Spread = t.Spread(o.SpreadTime)
	e.Gamma = gammaOf(t.GammaOverMu, o.meanRun(o.by(FromRuns).Estimates.Mu))
	return e
}

// asPrinted returns D₁₊α with the paper's printed Υ₃, or nil outside 3D.
func (o *offers) asPrinted(d, alpha *estimate.Quantity) *estimate.Quantity {
	if o.Dim != 3 || d == nil {
		return nil
	}
	excess := fit.PrintedExcess(alpha.Value)
	low, high := d.Interval()
	return estimate.Between(excess*d.Value, excess*low, excess*high, d.Unit)
}

// meanRun returns μ from the layer that the table takes it from, given that of the runs. It may be nil.
func (o *offers) meanRun(ofRuns *estimate.Quantity) *estimate.Quantity {
	source := subjectOf("mu").firstRow(o.facts).from(o.facts)
	if source == FromRuns {
		return ofRuns
	}
	return o.by(source).Estimates.Mu
}

// gammaOf returns γ from γ/μ and μ, with an interval that spans both of theirs.
func gammaOf(ratio, mu *estimate.Quantity) *estimate.Quantity {
	if ratio == nil || mu == nil {
		return nil
	}
	ratioLow, ratioHigh := ratio.Interval()
	low, high := mu.Interval()
	return estimate.Between(ratio.Value*mu.Value, ratioLow*max(0, low), ratioHigh*high, mu.Unit+"^(1+α)")
}

// tailSpecs lists α and what depends on it.
var tailSpecs = specsOf("alpha", "gamma", "speed_moment_1_alpha", "d_1_alpha", "d_1_alpha_as_printed", "spread")

func specsOf(keys ...string) (specs []quantity.Spec) {
	for _, key := range keys {
		specs = append(specs, quantity.ByKey(key))
	}
	return specs
}

// withUntrustedTail returns estimates whose tail has no intervals.
func withUntrustedTail(e fit.Estimates) fit.Estimates {
	set := quantity.Set{Estimates: &e}
	for _, spec := range tailSpecs {
		spec.Put(set, withoutInterval(spec.Of(set)))
	}
	return e
}
