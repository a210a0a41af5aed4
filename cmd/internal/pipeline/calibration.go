package pipeline

import (
	"context"
	"errors"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/calibrate"
)

// The shares of all work that come before calibration, and that are done after it.
const calibrationBegins, calibrationEnds = 0.1, 0.7

func (a *Analysis) calibrate(ctx context.Context) error {
	skipped := func(why string) error {
		a.warn("not_calibrated", "The estimates are not corrected for the camera, as %s. Segmenting alone can turn a true α of 0.5 into 0.8 to 1.8, which the intervals do not show.", why)
		return nil
	}
	switch {
	case !a.settings.Calibration.Enabled:
		return skipped("calibration.enabled is false")
	case a.Model == nil:
		return skipped("there are too few runs to start from")
	}
	o := a.settings.Calibration.Options
	o.Progress = func(done float64) {
		a.progress("calibrate", calibrationBegins+done*(calibrationEnds-calibrationBegins))
	}
	r, err := calibrate.Walk(ctx, a.Dataset, a.Model.Model, a.Model.Camera, o)
	if errors.Is(err, calibrate.ErrTooLittle) {
		return skipped(err.Error())
	} else if err != nil {
		return err
	}

	if a.direct.Shortfall == "" {
		a.Regime, a.RegimeReason = r.Regime, r.Reason
	} else {
		r.Report.Support = nil
	}
	a.Calibration, a.Model, a.best = &r.Report, newModel(r.Chosen.Model, r.Chosen.Camera), r.Chosen.Uncertain
	a.Warnings = append(a.Warnings, r.Warnings...)

	a.calibrated = r
	a.setEstimates()
	return nil
}

// setEstimates summarises the calibration for the present regime. Whichever law
// is chosen, α and the terms that depend on it are the power tail's.
func (a *Analysis) setEstimates() {
	e, tail := a.summarise(a.calibrated.Chosen.Uncertain, a.Regime), a.summarise(a.calibrated.Power.Uncertain, a.Regime)
	e.Alpha, e.Gamma, e.SpeedMoment1Alpha = tail.Alpha, tail.Gamma, tail.SpeedMoment1Alpha
	e.D1Alpha, e.D1AlphaAsPrinted, e.Spread = tail.D1Alpha, tail.D1AlphaAsPrinted, tail.Spread
	if a.Calibration.Unresolved {
		for _, q := range []*estimate.Quantity{e.Mu, e.Gamma, e.Psi, e.D2, e.D2SpeedCorrected} {
			if q != nil {
				q.Low, q.High = nil, nil
			}
		}
	}
	a.Estimates = e
	a.Segmented = a.summarise(a.direct.Uncertain, a.Regime)
}
