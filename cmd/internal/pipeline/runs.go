package pipeline

import (
	"context"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

// measureRuns measures the runs that can be seen, and sets the model: the calibrated walk if
// that stands for the tracks, and otherwise the walk of those runs.
func (a *Analysis) measureRuns(ctx context.Context) (err error) {
	data, o := a.Dataset, measured.Options{Segmenting: a.settings.Segment, Seed: a.settings.Seed}
	if drift := a.Motion.Drift; drift != nil {
		data = estimate.Drift{Velocity: drift.Velocity}.Subtract(data)
	} else if o.Segmenting.Method == segment.Chord {
		o.Segmented = a.Segments
	}
	if validate.Conclude(a.findings()).Walk {
		chosen := &a.calibrated.Chosen
		o.Fitted, a.Model = &chosen.Uncertain, newModel(chosen.Model, chosen.Camera)
	}
	if a.Runs, err = measured.FromTracks(ctx, data, o); err != nil {
		return err
	}
	if !a.Runs.Found && !a.resolvesRuns() {
		a.Warnings = append(a.Warnings, NoRuns(a.Runs.Reason))
	}
	if a.Model != nil {
		return nil
	}
	if a.measuredWalk = a.Runs.Walk(a.Motion); a.measuredWalk != nil {
		if a.Model = newModel(a.measuredWalk.Model, walk.Camera{}); a.Motion.Drift != nil {
			a.Model.Drift = a.Motion.Drift.Velocity
		}
	}
	return nil
}

// NoRuns returns the warning for tracks that have no runs to find.
func NoRuns(why string) ingest.Warning {
	return warning.NoRuns.New("These tracks show no runs: %s. The cuts in them mean nothing, and μ and ψ are open.", why)
}

// calibratedIsModel reports whether the calibrated walk stands for the tracks.
func (a *Analysis) calibratedIsModel() bool { return a.Model != nil && a.Model.Measured == nil }

// resolvesRuns reports whether the calibrated walk knows μ and ψ. It can where no runs are seen,
// unless it curves or surges, which could as well be what changes the velocity.
func (a *Analysis) resolvesRuns() bool {
	return a.calibratedIsModel() && !a.Calibration.Unresolved && (a.Runs.Found || a.Model.Wobble == 0 && a.Model.Speed.Fluctuation == 0)
}
