package decision

import (
	"errors"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/internal/quantity"
)

// Equation returns the long-time density that an answer implies, for tracks that no parametric walk stands for.
func Equation(regime fit.Regime, e fit.Estimates, dim int) (*fit.Asymptotic, error) {
	switch {
	case regime == fit.Diffusive && e.DEff != nil:
		return &fit.Asymptotic{Dim: dim, Alpha: 1, D2: e.DEff.Value}, nil
	case regime != fit.Levy || e.Alpha == nil || e.D1Alpha == nil:
		return nil, errors.New("these tracks do not show how spreading ends up")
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
// walk that diffuses has none: its equation has the measured plateau for a coefficient, which
// the walk need not reach exactly at any time.
func HasOnset(regime fit.Regime, calibrated bool) bool { return calibrated || regime == fit.Levy }
