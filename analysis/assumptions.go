package analysis

import (
	"context"

	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

func (j *job) checkAssumptions(ctx context.Context) (err error) {
	if j.Model == nil {
		return nil
	}
	subject := validate.Subject{Data: j.Dataset, Runs: j.Segments, Segmenting: j.options.Segment, Model: j.Model.Model, Camera: j.Model.Camera}
	if j.Calibrated() {
		subject.Calibration = &j.calibrated.Report
	}
	j.Assumptions, err = validate.Assumptions(ctx, subject, j.options.Validation.Options)
	for _, assumption := range j.Assumptions {
		// The motion has already warned of a drift, a view or walls that it found.
		warned := warning.Any(j.Warnings, warning.Code(assumption.Code))
		if assumption.Status == validate.Violated && !warned {
			j.Warnings = append(j.Warnings, assumption.Warning())
		}
	}
	return err
}

// violated lists the assumptions that the tracks have been found to break.
func (j *job) violated() (codes []warning.Code) {
	for _, assumption := range j.Assumptions {
		if assumption.Status == validate.Violated {
			codes = append(codes, warning.Code(assumption.Code))
		}
	}
	return codes
}
