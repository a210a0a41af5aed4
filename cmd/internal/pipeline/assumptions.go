package pipeline

import (
	"context"

	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

func (a *Analysis) checkAssumptions(ctx context.Context) (err error) {
	if a.Model == nil {
		return nil
	}
	subject := validate.Subject{Data: a.Dataset, Runs: a.Segments, Segmenting: a.settings.Segment, Model: a.Model.Model, Camera: a.Model.Camera}
	if a.calibratedIsModel() {
		subject.Calibration = a.Calibration
	}
	a.Assumptions, err = validate.Assumptions(ctx, subject, a.settings.Validation.Options)
	for _, assumption := range a.Assumptions {
		// The motion has already warned of a drift, a view or walls that it found.
		warned := warning.Any(a.Warnings, warning.Code(assumption.Code))
		if assumption.Status == validate.Violated && !warned {
			a.Warnings = append(a.Warnings, assumption.Warning())
		}
	}
	return err
}
