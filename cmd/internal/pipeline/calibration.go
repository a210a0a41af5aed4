package pipeline

import (
	"context"
	"errors"
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/warning"
)

// The shares of all work that come before calibration, and that are done after it.
const calibrationBegins, calibrationEnds = 0.1, 0.7

func (a *Analysis) calibrate(ctx context.Context) error {
	skipped := func(why string) error {
		warning.Add(&a.Warnings, warning.NotCalibrated, "No walk was fitted through the camera, as %s. The estimates come from the long scales and from the runs that can be seen.", why)
		return nil
	}
	if !a.settings.Calibration.Enabled {
		return skipped("calibration.enabled is false")
	}
	if a.Motion.Levy == motion.LevyRejected && a.Motion.PersistenceTime == nil {
		return skipped("the movers keep no direction from one frame to the next")
	}
	if a.Motion.Edge != "" {
		return skipped("such a walk is in free space, while these tracks meet the edge of the view or walls")
	}
	// Pieces that are straight within the noise hold the gentle turns too, and so are the nearest guess at a walk that has no sway.
	start, err := a.segmentedBy(ctx, segment.Changepoint)
	if err != nil {
		return err
	}
	guess, precision := directWalk(start), a.Segments.Precision
	if a.fewRuns = start.Shortfall != ""; guess.Validate() != nil {
		return skipped("there are too few runs to start from")
	}
	o := a.settings.Calibration.Options
	o.Scope = a.scope()
	o.Progress = func(done float64) {
		a.progress("calibrate", calibrationBegins+done*(calibrationEnds-calibrationBegins))
	}
	r, err := calibrate.Walk(ctx, a.Dataset, guess, walk.Camera{Noise: precision.Noise, Pixel: precision.Pixel, Holds: precision.Holds}, o)
	if errors.Is(err, calibrate.ErrTooLittle) || errors.Is(err, calibrate.ErrNoStraightRuns) {
		return skipped(err.Error())
	} else if err != nil {
		return err
	}

	a.Calibration, a.calibrated, a.Warnings = &r.Report, r, append(a.Warnings, r.Warnings...)
	return nil
}

// scope says which walks could add to what the motion and the runs show.
func (a *Analysis) scope() calibrate.Scope {
	// Curving cuts long runs short, yet the runs cut from such a Lévy walk have an α of 1 to 5.
	const noTail = 10
	switch scale := a.Segments.Scale; {
	case a.Motion.Levy == motion.LevyOpen:
		return calibrate.AnyWalk
	case a.Motion.Levy == motion.LevySupported:
		return calibrate.PowerTail
	case scale != nil && scale.NoRuns != "":
		return calibrate.StraightRuns
	case a.direct.Best.Alpha > noTail:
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
