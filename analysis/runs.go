package analysis

import (
	"context"

	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/warning"
)

// measureRuns measures the runs that can be seen, and sets the model: the calibrated walk if
// that stands for the tracks, and otherwise the walk of those runs.
func (j *job) measureRuns(ctx context.Context) (err error) {
	o := measured.Options{Segmenting: j.options.Segment, Segmented: j.chords, Seed: j.options.Seed}
	if decision.Conclude(j.evidence()).ByWalk {
		chosen := &j.calibrated.Chosen
		o.Fitted = &chosen.Uncertain
		j.Model = newModel(chosen.Model, chosen.Camera)
	}
	j.runs, err = measured.FromTracks(ctx, j.steady, o)
	if err != nil {
		return err
	}
	if !j.runs.Found && !decision.ResolvesRuns(j.evidence()) {
		j.Warnings = append(j.Warnings, warning.OfNoRuns(j.runs.Reason))
	}
	if j.Model != nil {
		return nil
	}
	j.measuredWalk = j.runs.Walk(j.Motion)
	if j.measuredWalk == nil {
		return nil
	}
	j.Model = newModel(j.measuredWalk.Model, walk.Camera{})
	if drift := j.Motion.Drift; drift != nil {
		j.Model.Drift = drift.Velocity
	}
	return nil
}
