package analysis

import (
	"context"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/parallel"
)

// fitRunTimes cuts the tracks for the second layer, which takes any drift out and always
// cuts by chords, and finds the laws of their runs and rests.
func (j *job) fitRunTimes(ctx context.Context) (err error) {
	j.steady, j.chords = j.Dataset, j.Segments
	if drift := j.Motion.Drift; drift != nil {
		j.steady = estimate.Drift{Velocity: drift.Velocity}.Subtract(j.Dataset)
	}
	if o := j.options.Segment; j.steady != j.Dataset || o.Method != segment.Chord {
		o.Method = segment.Chord
		j.chords, err = segment.Split(ctx, j.steady, o)
	}
	if err != nil || j.chords.Scale.NoRuns != "" {
		return err
	}
	return parallel.For(ctx, j.options.Workers, 2, func(i int) (err error) {
		if i == 0 {
			j.runTimes, err = runlaw.OfRuns(j.steady, j.chords)
		} else {
			j.restTimes, err = runlaw.OfRests(j.steady, j.chords)
		}
		return err
	})
}
