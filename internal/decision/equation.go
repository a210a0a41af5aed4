package decision

import (
	"errors"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/quantity"
)

// Equation returns the long-time density that an answer implies, for tracks that no parametric walk
// stands for. That is diffusion wherever the answer has a diffusion coefficient.
func Equation(regime fit.Regime, e fit.Estimates, dim int) (*fit.Asymptotic, error) {
	if regime == fit.Diffusive && e.DEff != nil || regime == fit.Levy && quantity.Known(e.DEff) {
		return &fit.Asymptotic{Dim: dim, Alpha: 1, D2: e.DEff.Value}, nil
	}
	if regime != fit.Levy {
		return nil, errNoEnd
	}
	return RangeEquation(e, dim)
}

var errNoEnd = errors.New("these tracks do not show how spreading ends up")

// RangeEquation returns the paper's equation for the times within a Lévy range.
func RangeEquation(e fit.Estimates, dim int) (*fit.Asymptotic, error) {
	if e.Alpha == nil || e.D1Alpha == nil {
		return nil, errNoEnd
	}
	equation := &fit.Asymptotic{Dim: dim, Alpha: e.Alpha.Value, D1Alpha: e.D1Alpha.Value}
	if d2 := e.D2SpeedCorrected; quantity.Known(d2) {
		if _, high := d2.Interval(); high < 0 {
			return nil, errors.New("turns tend to reverse, so D₂ is negative and the equation's solution is no density")
		}
		equation.D2 = max(0, d2.Value)
	}
	return equation, nil
}

// HasOnset reports whether there is a time to look for from which the equation holds. A measured
// walk that ends up diffusing has none: its equation has a measured coefficient, which
// the walk need not reach exactly at any time.
func HasOnset(regime fit.Regime, e fit.Estimates, calibrated bool) bool {
	return calibrated || regime == fit.Levy && !quantity.Known(e.DEff)
}
