package pipeline

import (
	"context"

	"github.com/levyfit/levyfit/cmd/internal/quantity"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/validate"
)

func (a *Analysis) findings() validate.Findings {
	f := validate.Findings{Motion: a.Motion, Assumptions: a.Assumptions, TimeUnit: a.Data.Units.Time}
	if !a.fewRuns {
		f.Walk = a.calibrated
	}
	return f
}

// conclude names the regime, and takes each estimate from the layer that knows it best.
func (a *Analysis) conclude(context.Context) error {
	answer := validate.Conclude(a.findings())
	a.Regime, a.RegimeReason, a.TailSource = answer.Regime, answer.Reason, answer.Tail
	if a.Calibration != nil && (answer.Tail != validate.FromWalk || a.Regime != a.calibrated.Regime) {
		a.Calibration.Support = nil
	}
	a.Segmented = a.summarise(a.direct.Uncertain, a.Regime)
	if s := a.Segments.Scale; s != nil && s.NoRuns != "" {
		e := &a.Segmented
		quantity.LeaveOpen(e.Alpha, e.Mu, e.Gamma, e.Psi, e.SpeedMean, e.SpeedMoment1Alpha, e.SpeedMoment2, e.D2, e.D2SpeedCorrected, e.D1Alpha, e.D1AlphaAsPrinted, e.DEff, e.DEffAsPrinted, e.Spread)
	}
	a.Estimates = a.runEstimates()
	a.setTail(answer.Tail)
	if e := &a.Estimates; a.Motion.D != nil && (a.Regime != fit.Levy || e.CrossoverTime != nil) {
		e.DEff = new(*a.Motion.D)
	} else if a.Regime == fit.Undetermined {
		quantity.LeaveOpen(e.DEff, e.DEffAsPrinted, e.CrossoverTime)
	}
	quantity.OpenUnbounded(&a.Segmented)
	quantity.OpenUnbounded(&a.Estimates)
	a.Quantities().HoldInRange()
	return nil
}

// RulesOutLevy reports whether an answer says that the tracks are no Lévy walk. A plateau
// does, and so is undetermined only where a walk with a power tail contests it.
func RulesOutLevy(regime fit.Regime, kind motion.Kind, levy motion.Support) bool {
	return regime == fit.Diffusive || levy == motion.LevyRejected && (regime != fit.Undetermined || kind != motion.Diffusive)
}

// runEstimates returns what is known of single runs.
func (a *Analysis) runEstimates() (e fit.Estimates) {
	known := a.resolvesRuns()
	if a.calibratedIsModel() {
		e = a.summarise(a.calibrated.Chosen.Uncertain, a.Regime)
	} else {
		u := a.direct.Uncertain
		if a.Runs.Found {
			u = a.Runs.Uncertain
		}
		e, known = a.summarise(u, a.Regime), a.Runs.Resolved
		if e.DEff, e.DEffAsPrinted, e.CrossoverTime = nil, nil, nil; a.Regime != fit.Levy {
			e.DEff = scaled(a.Runs.DEff, 1)
		}
		if !a.Runs.Found {
			quantity.LeaveOpen(e.SpeedMean, e.SpeedMoment2)
		}
	}
	if !known {
		quantity.LeaveOpen(e.Mu, e.Psi, e.D2, e.D2SpeedCorrected, a.Runs.TurnRate)
		unbound(e.Mu, e.Psi, e.D2, e.D2SpeedCorrected, a.Runs.TurnRate)
	}
	if a.Motion.Jitters() && !a.Runs.Found {
		quantity.LeaveOpen(a.Runs.RestShare)
	}
	if a.Regime == fit.Levy && e.CrossoverTime == nil {
		quantity.LeaveOpen(a.Runs.DEff) // it grows with the longest run that happened to be seen
	}
	return e
}

// setTail sets α and what depends on it. Whichever law was chosen, they are the power tail's.
func (a *Analysis) setTail(source validate.Source) {
	e, power := &a.Estimates, a.direct.Uncertain
	if a.calibratedIsModel() {
		power = a.calibrated.Power.Uncertain
	}
	tail := a.summarise(power, a.Regime)
	if source != validate.FromWalk && a.Motion.Tail != nil {
		tail = a.longScaleTail(a.Motion.Tail)
	}
	e.Alpha, e.Gamma, e.SpeedMoment1Alpha = tail.Alpha, tail.Gamma, tail.SpeedMoment1Alpha
	e.D1Alpha, e.D1AlphaAsPrinted, e.Spread = tail.D1Alpha, tail.D1AlphaAsPrinted, tail.Spread

	all := quantity.Tail(e)
	if source == "" {
		unbound(all...)
	}
	if a.Regime != fit.Levy && a.Regime != fit.Ballistic {
		quantity.LeaveOpen(all...)
	}
	if e.Mu != nil && e.Mu.Open {
		quantity.LeaveOpen(e.Gamma)
		unbound(e.Gamma)
	}
}

// longScaleTail returns the motion's tail as estimates. It holds only γ/μ, so γ is as sure as μ is.
func (a *Analysis) longScaleTail(t *motion.Tail) fit.Estimates {
	e := fit.Estimates{Alpha: scaled(t.Alpha, 1), SpeedMoment1Alpha: scaled(t.SpeedMoment1Alpha, 1)}
	if t.D1Alpha == nil || a.Regime == fit.Diffusive {
		return e
	}
	e.D1Alpha, e.Spread = scaled(t.D1Alpha, 1), t.Spread(a.Estimates.SpreadTime)
	if a.Dataset.Dim == 3 {
		e.D1AlphaAsPrinted = scaled(t.D1Alpha, fit.PrintedExcess(t.Alpha.Value))
	}
	if mu := a.Estimates.Mu; mu != nil {
		ratioLow, ratioHigh := t.GammaOverMu.Interval()
		low, high := mu.Interval()
		e.Gamma = estimate.Between(t.GammaOverMu.Value*mu.Value, ratioLow*max(0, low), ratioHigh*high, mu.Unit+"^(1+α)")
	}
	return e
}

// scaled returns a copy of a quantity, times a positive factor.
func scaled(q *estimate.Quantity, factor float64) *estimate.Quantity {
	if q == nil {
		return nil
	}
	low, high := q.Interval()
	return estimate.Between(factor*q.Value, factor*low, factor*high, q.Unit)
}

// unbound removes intervals that rest on a model which does not hold.
func unbound(quantities ...*estimate.Quantity) {
	for _, q := range quantities {
		if q != nil {
			q.Low, q.High = nil, nil
		}
	}
}
