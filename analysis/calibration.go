package analysis

import (
	"context"
	"errors"
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/warning"
)

// The shares of all work that come before calibration, and that are done after it.
const calibrationBegins, calibrationEnds = 0.1, 0.7

func (j *job) calibrate(ctx context.Context) error {
	skipped := func(why string) error {
		warning.Add(&j.Warnings, warning.NotCalibrated, "No walk was fitted through the camera, as %s. The estimates come from the long scales and from the runs that can be seen.", why)
		return nil
	}
	if !j.options.Calibration.Enabled {
		return skipped("calibration.enabled is false")
	}
	if j.Motion.Levy == motion.LevyRejected && j.Motion.PersistenceTime == nil {
		return skipped("the movers keep no direction from one frame to the next")
	}
	if j.Motion.Change != nil {
		return skipped("such a walk is steady, while these movers change over the film")
	}
	if j.Motion.Edge != "" {
		return skipped("such a walk is in free space, while these tracks meet the edge of the view or walls")
	}
	// Pieces that are straight within the noise hold the gentle turns too, and so are the nearest guess at a walk that has no sway.
	start, err := j.segmentedBy(ctx, segment.Changepoint)
	if err != nil {
		return err
	}
	guess, precision := directWalk(start), j.Segments.Precision
	j.tooFewRuns = start.Shortfall != ""
	if guess.Validate() != nil {
		return skipped("there are too few runs to start from")
	}
	o := j.options.Calibration.Options
	o.Scope = j.scope()
	o.TailRejected = j.Motion.Levy == motion.LevyRejected
	o.Progress = func(done float64) {
		j.options.Progress("calibrate", calibrationBegins+done*(calibrationEnds-calibrationBegins))
	}
	// So many points give α to about 0.01, which is finer than any organism follows the walk. Long tracks stay long enough for any run.
	const mostPoints, longest = 2_000_000, 500_000
	data := j.Dataset
	if data.Points() > mostPoints {
		data = data.Sample(mostPoints, longest)
	}
	r, err := calibrate.Walk(ctx, data, guess, walk.Camera{Noise: precision.Noise, Pixel: precision.Pixel, Holds: precision.Holds}, o)
	if errors.Is(err, calibrate.ErrTooLittle) || errors.Is(err, calibrate.ErrNoStraightRuns) {
		return skipped(err.Error())
	} else if err != nil {
		return err
	}

	j.calibrated = r
	j.Warnings = append(j.Warnings, r.Warnings...)
	return nil
}

// reportOf returns a calibration's report. It has the range of the walk's tail only if that tail is the answer.
func reportOf(r *calibrate.Result, c decision.Conclusion) *calibrate.Report {
	report := r.Report
	if c.Tail != decision.FromWalk || c.Regime != r.Regime {
		report.Support = nil
	}
	return &report
}

// scope says which walks could add to what the motion and the runs show.
func (j *job) scope() calibrate.Scope {
	// Curving cuts long runs short, yet the runs cut from such a Lévy walk have an α of 1 to 5.
	const noTail = 10
	switch {
	case j.Motion.Levy == motion.LevyOpen:
		return calibrate.AnyWalk
	case j.Motion.Levy == motion.LevySupported:
		return calibrate.PowerTail
	case j.runless():
		return calibrate.StraightRuns
	case j.asCut.Best.Alpha > noTail:
		return calibrate.FewEffects
	}
	return calibrate.AnyWalk // the runs may be those of a Lévy walk that curves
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
