package analysis

import (
	"context"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/warning"
)

// measureRuns measures the runs that can be seen, and sets the model: the calibrated walk if
// that stands for the tracks, and otherwise the walk of those runs.
func (j *job) measureRuns(ctx context.Context) (err error) {
	o := measured.Options{Segmenting: j.options.Segment, Segmented: j.chords, Seed: j.options.Seed}
	conclusion := decision.Conclude(j.evidence())
	if conclusion.ByWalk {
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
	// The walk takes the motion's endless tail only if the answer does. Its own runs already curve and end as the tracks' do.
	seen := *j.Motion
	if conclusion.Tail == decision.FromRuns {
		seen.Levy = motion.LevyOpen
	}
	j.measuredWalk = j.runs.Walk(&seen)
	if j.measuredWalk == nil {
		return nil
	}
	j.Model = newModel(j.measuredWalk.Model, walk.Camera{})
	if drift := j.Motion.Drift; drift != nil {
		j.Model.Drift = drift.Velocity
	}
	return nil
}
