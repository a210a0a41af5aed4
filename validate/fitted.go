package validate

import (
	"math"

	"github.com/levyfit/levyfit/fit/walk"
)

// The findings of this file are read off the walk, calibrated or measured, which has an effect
// only where the data call for it.

// knowsRuns reports whether the model's runs are the tracks', by a calibration or by measurement.
func (e *evidence) knowsRuns() bool {
	if e.Model.Measured != nil {
		return e.Runs.Scale == nil || e.Runs.Scale.NoRuns == ""
	}
	return e.Calibration != nil && (!e.Calibration.Unresolved || e.Data.Dim == 1)
}

func (e *evidence) fitted(least float64, size func(m walk.Model) float64) finding {
	if !e.knowsRuns() {
		return untested
	}
	s := size(e.Model)
	return finding{s, math.NaN(), s > least}
}

func (e *evidence) rests() finding {
	return e.fitted(0.02, func(m walk.Model) float64 { return m.Rest / (m.Rest + m.TypicalRun()) })
}

func (e *evidence) curvedRuns() finding {
	if e.Data.Dim == 1 {
		return untested
	}
	f := e.fitted(0, func(m walk.Model) float64 { return math.Sqrt(2 * m.HeadingLoss() * m.TypicalRun()) })
	// However slight, curving matters if it shows within ten times the longest track.
	var longest float64
	for _, t := range e.Data.Tracks {
		longest = max(longest, t.T[len(t.T)-1]-t.T[0])
	}
	f.violated = f.violated && 10*longest*e.Model.HeadingLoss() > 1
	return f
}

func (e *evidence) varyingSpeed() finding {
	return e.fitted(0.1, func(m walk.Model) float64 { return math.Hypot(m.Speed.CV, m.Speed.Fluctuation) })
}

func (e *evidence) heterogeneity() finding {
	if len(e.Data.Individuals()) < 5 {
		return untested
	}
	return e.fitted(0.05, func(m walk.Model) float64 {
		return max(m.Speed.Spread, m.RunTimeSpread, math.Sqrt(m.Still/(1-m.Still)))
	})
}

func (e *evidence) undersampled() finding {
	frames := e.Model.TypicalRun() / e.Data.FrameInterval
	least := 0.7
	if e.Model.Measured != nil && !e.knowsRuns() {
		return untested
	} else if e.Calibration == nil || e.Model.Measured != nil {
		least = 2 // shorter runs cannot be cut from a track
	}
	return finding{frames, math.NaN(), frames < least}
}
