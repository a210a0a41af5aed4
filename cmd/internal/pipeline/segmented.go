package pipeline

import (
	"context"
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest/segment"
)

func (a *Analysis) segment(ctx context.Context) (err error) {
	a.Runs, err = segment.Split(ctx, a.Dataset, a.settings.Segment)
	return err
}

// estimate measures the runs directly. These estimates name no regime, since a
// camera biases them by far more than their intervals.
func (a *Analysis) estimate(ctx context.Context) (err error) {
	if a.direct, err = estimate.FromRuns(ctx, a.Runs, a.settings.Estimate); err != nil {
		return err
	}
	a.Segmentation = Segmentation{a.settings.Segment.Method, a.direct.Counts, a.Runs.Precision}
	a.best = a.direct.Uncertain
	if a.direct.Shortfall != "" {
		a.warn("few_runs", "%s.", a.direct.Shortfall)
	}
	if m, precision := directWalk(a.direct), a.Runs.Precision; m.Validate() == nil {
		a.Model = newModel(m, walk.Camera{Noise: precision.Noise, Pixel: precision.Pixel, Holds: precision.Holds})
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

// directWalk returns the walk that has the segmented estimates.
func directWalk(r *estimate.Result) walk.Model {
	p := r.Best
	m := walk.Model{
		Dim: p.Dim, RunTime: r.RunTime, Start: walk.Stationary, Rest: p.Rest, Turn: walk.Turn{Kappa: walk.KappaFor(p.Dim, p.Psi)},
		Speed: walk.Speed{Mean: p.SpeedMean, CV: math.Sqrt(max(0, p.SpeedMoment2/(p.SpeedMean*p.SpeedMean)-1))},
	}
	if r.Fresh {
		m.Start = walk.Fresh
	}
	return m
}
