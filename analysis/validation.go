package analysis

import (
	"context"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/exact"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

func (j *job) validate(ctx context.Context) error {
	o := j.options.Validation.Options
	if j.Model == nil {
		j.Validation = *validate.Unchecked("there are too few runs to fit a walk that could be checked", o)
		return nil
	}
	m := j.walkToCheck()
	err := m.Validate()
	if err != nil {
		j.Validation = *validate.Unchecked(fmt.Sprintf("the walk that the validation settings ask for is impossible: %v", err), o)
		return nil
	}
	var result *validate.Result
	j.Equation = j.equation()
	if m.Measured != nil {
		own := *j.measuredWalk
		own.Start = m.Start
		result, err = validate.MeasuredWalk(ctx, j.Dataset, &own, j.Motion, j.Equation, o)
	} else {
		result, err = validate.Walk(ctx, j.Dataset, m, j.Model.Camera, j.Equation, o)
	}
	if err == nil {
		j.Validation = *result
	}
	return err
}

// solve adds the exact density to the validation, and finds when the equation begins to hold.
func (j *job) solve(ctx context.Context) (err error) {
	if len(j.Validation.Lags) == 0 {
		return nil
	}
	err = j.Validation.AddExact(ctx, j.walkToCheck(), j.options.Workers)
	if err != nil {
		return err
	}
	if j.LevyRange != nil && j.Motion.Drift == nil { // the equation is about the moving centre, and the displacements are not
		if equation, err := decision.RangeEquation(j.Estimates, j.Dataset.Dim); err == nil {
			j.LevyRange.compareWith(equation, &j.Validation)
		}
	}
	if j.Equation == nil || !decision.HasOnset(j.Regime, j.Estimates, j.Calibrated()) {
		return nil
	}
	j.Asymptotic, err = exact.FindOnset(ctx, j.Model.Model, *j.Equation, j.options.Validation.Tolerance, j.options.Workers)
	if err != nil {
		return err
	}
	duration := j.Estimates.SpreadTime
	if j.Asymptotic.Time == nil || *j.Asymptotic.Time > duration {
		warning.Add(&j.Warnings, warning.NotAsymptotic, "%s. For the times filmed, use the exact or simulated m⁰.", j.Asymptotic.Describe(duration, j.Data.Units.Time))
	}
	return nil
}

// walkToCheck returns the fitted walk with the changes that the settings ask for.
func (j *job) walkToCheck() walk.Model {
	m, o := j.Model.Model, j.options.Validation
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
	for _, runs := range j.Segments.Tracks {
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

// equation returns the long-time density of the estimates, or warns why there is none.
func (j *job) equation() *fit.Asymptotic {
	if !j.Calibrated() {
		equation, err := decision.Equation(j.Regime, j.Estimates, j.Model.Dim)
		if err != nil {
			warning.Add(&j.Warnings, warning.AsymptoticUndefined, "The long-time m⁰ is undefined: %v.", err)
		}
		return equation
	}
	p := j.calibrated.Chosen.Best
	psi := j.Estimates.Psi
	if psi != nil && p.Psi < 0 && p.Alpha > 0 && p.Alpha < 1 {
		_, high := psi.Interval()
		if high >= 0 {
			warning.Add(&j.Warnings, warning.D2TakenAsZero, "ψ is %s, which is negative but may be zero. D₂ is reported as it is, and taken as 0 in the long-time m⁰.", psi)
			p.Psi = 0
		}
	}
	equation, err := fit.NewAsymptotic(p)
	if err != nil {
		warning.Add(&j.Warnings, warning.AsymptoticUndefined, "The long-time m⁰ is undefined: %v.", err)
		return nil
	}
	return &equation
}
