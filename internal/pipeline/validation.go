package pipeline

import (
	"context"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/validate"
)

func (a *Analysis) validate(ctx context.Context) error {
	o := a.settings.Validation.Options
	if a.Model == nil || a.direct.Shortfall != "" && a.Calibration == nil {
		a.Validation = *validate.Unchecked("there are too few runs to fit a walk that could be checked", o)
		return nil
	}
	m := a.walkToCheck()
	if err := m.Validate(); err != nil {
		a.Validation = *validate.Unchecked(fmt.Sprintf("the walk that the validation settings ask for is impossible: %v", err), o)
		return nil
	}
	result, err := validate.Walk(ctx, a.Dataset, m, a.Model.Camera, a.equation(), o)
	if err != nil {
		return err
	}
	a.Validation = *result
	if n := len(result.Lags); n > 0 && result.Lags[n-1].AsymptoticKS != nil && *result.Lags[n-1].AsymptoticKS > o.Tolerance {
		a.warn("not_asymptotic", "Over %s %s, the longest lag checked, the diffusion equation is still %.2f from the fitted walk; its coefficients describe later times.",
			text.Rounded(result.Lags[n-1].Time), a.Data.Units.Time, *result.Lags[n-1].AsymptoticKS)
	}
	return nil
}

// walkToCheck returns the fitted walk with the changes that the settings ask for.
func (a *Analysis) walkToCheck() walk.Model {
	m, o := a.Model.Model, a.settings.Validation
	if o.Start != "fitted" {
		m.Start = walk.Start(o.Start)
	}
	if o.Speeds == "constant" {
		m.Speed = walk.Speed{Mean: m.Speed.Mean}
	} else if o.Speeds == "measured" {
		m.Speed.Spread = 0 // the measured speeds hold it already
	}
	for _, runs := range a.Runs.Tracks {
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
func (a *Analysis) equation() *fit.Asymptotic {
	p := a.best.Best
	if psi := a.Estimates.Psi; psi != nil && p.Psi < 0 && p.Alpha > 0 && p.Alpha < 1 {
		if _, high := psi.Interval(); high >= 0 {
			a.warn("d2_taken_as_zero", "ψ is %s, which is negative but may be zero. D₂ is reported as it is, and taken as 0 in the long-time m⁰.", psi)
			p.Psi = 0
		}
	}
	equation, err := fit.NewAsymptotic(p)
	if err != nil {
		a.warn("asymptotic_undefined", "The long-time m⁰ is undefined: %v.", err)
		return nil
	}
	return &equation
}
