package pipeline

import (
	"context"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest/segment"
)

func (a *Analysis) segment(ctx context.Context) (err error) {
	a.Segments, err = segment.Split(ctx, a.Dataset, a.settings.Segment)
	return err
}

// estimate measures the runs directly. These estimates name no regime, since a
// camera biases them by far more than their intervals.
func (a *Analysis) estimate(ctx context.Context) (err error) {
	if a.direct, err = estimate.FromRuns(ctx, a.Segments, a.settings.Estimate); err != nil {
		return err
	}
	a.Segmentation = Segmentation{a.settings.Segment.Method, a.direct.Counts, a.Segments.Precision, a.Segments.Scale}
	if a.direct.Shortfall != "" {
		a.warn("few_runs", "%s.", a.direct.Shortfall)
	}
	return nil
}

// summarise gives the spread at the mean duration of a track.
func (a *Analysis) summarise(u estimate.Uncertain, regime fit.Regime) fit.Estimates {
	var total float64
	for _, t := range a.Dataset.Tracks {
		total += t.T[len(t.T)-1] - t.T[0]
	}
	return fit.Summarise(u, regime, a.Dataset.Units, total/float64(max(1, len(a.Dataset.Tracks))))
}
