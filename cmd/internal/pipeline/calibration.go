package pipeline

import (
	"context"
	"errors"

	"github.com/levyfit/levyfit/fit/calibrate"
)

// The shares of all work that come before calibration, and that are done after it.
const calibrationBegins, calibrationEnds = 0.1, 0.7

func (a *Analysis) calibrate(ctx context.Context) error {
	skipped := func(why string) error {
		a.warn("not_calibrated", "No walk was fitted through the camera, as %s. Segmenting alone misses short runs and gentle turns, so the values for single runs are open.", why)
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

	a.Calibration, a.Model, a.best = &r.Report, newModel(r.Chosen.Model, r.Chosen.Camera), r.Chosen.Uncertain
	a.calibrated, a.Warnings = r, append(a.Warnings, r.Warnings...)
	return nil
}
