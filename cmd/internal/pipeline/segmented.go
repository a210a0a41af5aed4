package pipeline

import (
	"context"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/warning"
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
	a.byMethod = map[segment.Method]*estimate.Result{a.settings.Segment.Method: a.direct}
	a.Segmentation = Segmentation{a.settings.Segment.Method, a.direct.Counts, a.Segments.Precision, a.Segments.Scale}
	if a.direct.Shortfall != "" {
		warning.Add(&a.Warnings, warning.FewRuns, "%s.", a.direct.Shortfall)
	}
	return nil
}

// sample returns the part of the data that serves for first guesses, and for checks of sensitivity.
func (a *Analysis) sample() *ingest.Dataset {
	const points, longest = 500_000, 50_000
	if a.Dataset.Points() < points {
		return a.Dataset
	}
	return a.Dataset.Sample(points, longest)
}

// segmentedBy returns the direct estimates with any method. Those of the others rest on the sample.
func (a *Analysis) segmentedBy(ctx context.Context, method segment.Method) (_ *estimate.Result, err error) {
	if a.byMethod[method] == nil {
		a.byMethod[method], err = a.cutAndEstimate(ctx, a.sample(), method)
	}
	return a.byMethod[method], err
}

func (a *Analysis) cutAndEstimate(ctx context.Context, data *ingest.Dataset, method segment.Method) (*estimate.Result, error) {
	segmenting, estimating := a.settings.Segment, a.settings.Estimate
	segmenting.Method, estimating.Resamples = method, min(estimating.Resamples, 79)
	runs, err := segment.Split(ctx, data, segmenting)
	if err != nil {
		return nil, err
	}
	return estimate.FromRuns(ctx, runs, estimating)
}

// summarise gives the spread at the mean duration of a track.
func (a *Analysis) summarise(u estimate.Uncertain, regime fit.Regime) fit.Estimates {
	var total float64
	for _, t := range a.Dataset.Tracks {
		total += t.T[len(t.T)-1] - t.T[0]
	}
	return fit.Summarise(u, regime, a.Dataset.Units, total/float64(max(1, len(a.Dataset.Tracks))))
}
