package analysis

import (
	"context"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

func (j *job) checkAssumptions(ctx context.Context) (err error) {
	if j.Model == nil {
		return nil
	}
	subject := validate.Subject{Data: j.Dataset, Runs: j.Segments, Segmenting: j.options.Segment, Model: j.Model.Model, Camera: j.Model.Camera}
	subject.InView = j.Motion.Edge == motion.ByView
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

// violated returns the size of each departure from the assumptions that has been found.
func (j *job) violated() map[warning.Code]float64 {
	sizes := map[warning.Code]float64{}
	for _, assumption := range j.Assumptions {
		if assumption.Status == validate.Violated {
			sizes[warning.Code(assumption.Code)] = *assumption.Size
		}
	}
	return sizes
}
