package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/exact"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

func (a *Analysis) validate(ctx context.Context) error {
	o := a.settings.Validation.Options
	if a.Model == nil {
		a.Validation = *validate.Unchecked("there are too few runs to fit a walk that could be checked", o)
		return nil
	}
	m := a.walkToCheck()
	if err := m.Validate(); err != nil {
		a.Validation = *validate.Unchecked(fmt.Sprintf("the walk that the validation settings ask for is impossible: %v", err), o)
		return nil
	}
	var result *validate.Result
	var err error
	if a.Equation = a.equation(); m.Measured != nil {
		own := *a.measuredWalk
		own.Start = m.Start
		result, err = validate.MeasuredWalk(ctx, a.Dataset, &own, a.Motion, a.Equation, o)
	} else {
		result, err = validate.Walk(ctx, a.Dataset, m, a.Model.Camera, a.Equation, o)
	}
	if err == nil {
		a.Validation = *result
	}
	return err
}

// solve adds the exact density to the validation, and finds when the equation begins to hold.
func (a *Analysis) solve(ctx context.Context) (err error) {
	if len(a.Validation.Lags) == 0 {
		return nil
	}
	if err := a.Validation.AddExact(ctx, a.walkToCheck(), a.settings.Workers); err != nil || a.Equation == nil || !a.hasOnset() {
		return err
	}
	a.Asymptotic, err = exact.FindOnset(ctx, a.Model.Model, *a.Equation, a.settings.Validation.Tolerance, a.settings.Workers)
	if err != nil {
		return err
	}
	if duration := a.Estimates.SpreadTime; a.Asymptotic.Time == nil || *a.Asymptotic.Time > duration {
		warning.Add(&a.Warnings, warning.NotAsymptotic, "%s. For the times filmed, use the exact or simulated m⁰.", DescribeOnset(a.Asymptotic, duration, a.Data.Units.Time))
	}
	return nil
}

// hasOnset is false for a measured walk that diffuses. Its equation has the measured plateau
// for a coefficient, which the walk need not reach exactly at any time.
func (r *Results) hasOnset() bool { return r.Model.Measured == nil || r.Regime == fit.Levy }

// DescribeOnset says in a sentence, without its full stop, when the equation holds. A time
// that is over a hundred times the duration of the tracks is not spelled.
func DescribeOnset(o *exact.Onset, duration float64, timeUnit string) string {
	const opening = "The paper's diffusion equation describes this walk"
	at := func(t float64) string { return strings.TrimSpace(text.Rounded(t) + " " + timeUnit) }
	switch {
	case o.Time == nil:
		return opening + " only at extremely long times, if ever"
	case *o.Time > 100*duration:
		return opening + " only at times far longer than the tracks last"
	case o.Extrapolated:
		unit := math.Pow(10, math.Floor(math.Log10(*o.Time)))
		return fmt.Sprintf("%s only from roughly t = %s", opening, at(unit*math.Round(*o.Time/unit)))
	}
	return fmt.Sprintf("%s from t = %s on", opening, at(*o.Time))
}

// walkToCheck returns the fitted walk with the changes that the settings ask for.
func (a *Analysis) walkToCheck() walk.Model {
	m, o := a.Model.Model, a.settings.Validation
	if o.Speeds == "constant" {
		m.Measured = nil // this change is made to the parametric walk that sums the measured one up
	}
	if o.Start != "fitted" {
		m.Start = walk.Start(o.Start)
	}
	switch o.Speeds {
	case "constant":
		m.Speed = walk.Speed{Mean: m.Speed.Mean}
	case "measured":
		m.Speed.Spread = 0 // the measured speeds hold it already
	}
	for _, runs := range a.Segments.Tracks {
		for _, r := range runs {
			if o.Turns == "measured" && !math.IsNaN(r.Turn) {
				m.Turn.Measured = append(m.Turn.Measured, math.Abs(r.Turn))
			}
			if o.Speeds == "measured" && !r.Rest {
				m.Speed.Measured = append(m.Speed.Measured, r.Speed())
			}
		}
	}
	return m
}

// measuredEquation returns the long-time density of results whose model is a measured walk.
func (r *Results) measuredEquation() (*fit.Asymptotic, error) {
	e := r.Estimates
	switch {
	case r.Regime == fit.Diffusive && e.DEff != nil:
		return &fit.Asymptotic{Dim: r.Model.Dim, Alpha: 1, D2: e.DEff.Value}, nil
	case r.Regime != fit.Levy || e.Alpha == nil || e.D1Alpha == nil:
		return nil, errors.New("these tracks do not show how spreading ends up")
	}
	equation := &fit.Asymptotic{Dim: r.Model.Dim, Alpha: e.Alpha.Value, D1Alpha: e.D1Alpha.Value}
	if d2 := e.D2SpeedCorrected; d2 != nil && !d2.Open {
		if _, high := d2.Interval(); high < 0 {
			return nil, errors.New("turns tend to reverse, so D₂ is negative and the equation's solution is no density")
		}
		equation.D2 = max(0, d2.Value)
	}
	return equation, nil
}

// equation returns the long-time density of the estimates, or warns why there is none.
func (a *Analysis) equation() *fit.Asymptotic {
	if !a.calibratedIsModel() {
		equation, err := a.measuredEquation()
		if err != nil {
			warning.Add(&a.Warnings, warning.AsymptoticUndefined, "The long-time m⁰ is undefined: %v.", err)
		}
		return equation
	}
	p := a.calibrated.Chosen.Best
	if psi := a.Estimates.Psi; psi != nil && p.Psi < 0 && p.Alpha > 0 && p.Alpha < 1 {
		if _, high := psi.Interval(); high >= 0 {
			warning.Add(&a.Warnings, warning.D2TakenAsZero, "ψ is %s, which is negative but may be zero. D₂ is reported as it is, and taken as 0 in the long-time m⁰.", psi)
			p.Psi = 0
		}
	}
	equation, err := fit.NewAsymptotic(p)
	if err != nil {
		warning.Add(&a.Warnings, warning.AsymptoticUndefined, "The long-time m⁰ is undefined: %v.", err)
		return nil
	}
	return &equation
}
