package pipeline

import (
	"context"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/validate"
)

func (a *Analysis) checkAssumptions(ctx context.Context) (err error) {
	if a.Model == nil {
		return nil
	}
	a.Assumptions, err = validate.Assumptions(ctx, validate.Subject{
		Data: a.Dataset, Runs: a.Runs, Segmenting: a.settings.Segment,
		Model: a.Model.Model, Camera: a.Model.Camera, Calibration: a.Calibration,
	}, a.settings.Validation.Options)
	for _, assumption := range a.Assumptions {
		if assumption.Status != validate.Violated {
			continue
		}
		a.Warnings = append(a.Warnings, assumption.Warning())
		a.doubtRegime(assumption.Code)
	}
	return err
}

// doubtRegime withdraws a regime that a violated assumption could have produced
// by itself, and that the fitted walk does not allow for.
func (a *Analysis) doubtRegime(code string) {
	var why string
	switch tailSeen, tailMissed := a.Regime == fit.Levy || a.Regime == fit.Ballistic, a.Regime == fit.Diffusive && a.Model.Wobble == 0; {
	case tailMissed && code == "field_of_view":
		why = "straight runners leave the view, which could hide a power tail"
	case tailMissed && code == "confinement":
		why = "the walkers are confined, which could hide a power tail"
	case tailSeen && code == "unsteady":
		why = "behaviour changes over time, which can mimic a power tail"
	case tailSeen && code == "correlated_runs":
		why = "run times come in bouts, which can mimic a power tail"
	default:
		return
	}
	a.Regime, a.RegimeReason = fit.Undetermined, a.RegimeReason+"; but "+why
	a.Calibration.Support = nil
	a.setEstimates()
}
