package analysis

import (
	"context"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/warning"
)

func (j *job) segment(ctx context.Context) (err error) {
	j.Segments, err = segment.Split(ctx, j.Dataset, j.options.Segment)
	return err
}

// estimate measures the runs directly. These estimates name no regime, since a
// camera biases them by far more than their intervals.
func (j *job) estimate(ctx context.Context) (err error) {
	j.asCut, err = estimate.FromRuns(ctx, j.Segments, j.options.Estimate)
	if err != nil {
		return err
	}
	j.byMethod = map[segment.Method]*estimate.Result{j.options.Segment.Method: j.asCut}
	j.Segmentation = Segmentation{Method: j.options.Segment.Method, Counts: j.asCut.Counts, Precision: j.Segments.Precision, Scale: j.Segments.Scale}
	if j.asCut.Shortfall != "" {
		warning.Add(&j.Warnings, warning.FewRuns, "%s.", j.asCut.Shortfall)
	}
	return nil
}

// sample returns the part of the data that serves for first guesses, and for checks of sensitivity.
func (j *job) sample() *ingest.Dataset {
	const points, longest = 150_000, 15_000
	if j.Dataset.Points() < points {
		return j.Dataset
	}
	return j.Dataset.Sample(points, longest)
}

// segmentedBy returns the direct estimates with any method. Those of the others rest on the sample.
func (j *job) segmentedBy(ctx context.Context, method segment.Method) (_ *estimate.Result, err error) {
	if j.byMethod[method] == nil {
		j.byMethod[method], err = j.cutAndEstimate(ctx, j.sample(), method)
	}
	return j.byMethod[method], err
}

func (j *job) cutAndEstimate(ctx context.Context, data *ingest.Dataset, method segment.Method) (*estimate.Result, error) {
	segmenting, estimating := j.options.Segment, j.options.Estimate
	segmenting.Method = method
	// With 79 resamples, the ends of a 95% interval are the second from each side.
	estimating.Resamples = min(estimating.Resamples, 79)
	runs, err := segment.Split(ctx, data, segmenting)
	if err != nil {
		return nil, err
	}
	return estimate.FromRuns(ctx, runs, estimating)
}

// runless reports whether the segmenter found that the tracks have no runs to cut.
func (j *job) runless() bool { return j.Segments.Scale != nil && j.Segments.Scale.NoRuns != "" }

// meanDuration returns that of a track, which is the time at which the spread is given.
func (j *job) meanDuration() float64 {
	var total float64
	individuals := j.Dataset.Individuals()
	for _, mover := range individuals {
		total += mover.Duration()
	}
	return total / float64(len(individuals))
}
