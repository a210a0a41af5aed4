package decision

import (
	"github.com/levyfit/levyfit/estimate"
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
	return fit.Summarise(u, o.Regime, o.Units, o.SpreadTime)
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

// runs takes D_eff from each individual's runs, as they have no law to compute it from.
func (o *offers) runs() fit.Estimates {
	if !o.runsFound() {
		return fit.Estimates{}
	}
	e := o.summarise(o.Runs.Uncertain)
	e.DEff = o.Runs.DEff
	return e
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
	e.Spread = t.Spread(o.SpreadTime)
	e.Gamma = gammaOf(t.GammaOverMu, o.meanRun())
	if o.Dim == 3 {
		excess := fit.PrintedExcess(t.Alpha.Value)
		low, high := t.D1Alpha.Interval()
		e.D1AlphaAsPrinted = estimate.Between(excess*t.D1Alpha.Value, excess*low, excess*high, t.D1Alpha.Unit)
	}
	return e
}

// meanRun returns μ as the table picks it, or nil.
func (o *offers) meanRun() *estimate.Quantity {
	mu, _ := subjectOf("mu").firstRow(o.facts).apply(quantity.ByKey("mu"), o.facts, o)
	return mu
}

// gammaOf returns γ from γ/μ and μ, with an interval that spans both of theirs.
func gammaOf(ratio, mu *estimate.Quantity) *estimate.Quantity {
	if mu == nil {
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
