package analysis

import (
	"context"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/internal/comoving"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// subtractDrift takes what the tracks share out of them, if the settings ask for it: a shake, a flow that
// varies with place, and their mean velocity, which is followed in time if it changes.
func (j *job) subtractDrift(context.Context) error {
	if !j.options.Drift.Subtract {
		return nil
	}
	shared := comoving.Find(j.Dataset)
	j.Dataset = shared.Steady
	j.ShakeSubtracted = shared.Shake != nil
	j.FlowSubtracted = shared.Field != nil

	const level = 0.05
	drift, units := estimate.MeasureDrift(j.Dataset), j.Dataset.Units
	followed := motion.WithoutUnsteadyDrift(j.Dataset)
	if followed != nil {
		j.Dataset = followed
		j.DriftSubtracted = drift.Velocity
		return nil
	}
	tracks := len(j.Dataset.Individuals())
	uncertain := tracks < estimate.FewestTracksForDrift || drift.PValue > level
	if drift.PValue > level && (j.ShakeSubtracted || j.FlowSubtracted) {
		return nil // the setting was meant for those
	}
	j.Dataset = drift.Subtract(j.Dataset)
	j.DriftSubtracted = drift.Velocity
	if uncertain {
		warning.Add(&j.Warnings, warning.DriftUncertain, "A drift of %s%s was subtracted, but %d tracks cannot tell it from the walkers' own motion (p = %.2g). Taking that out shortens long runs; measure the drift on more tracks, or leave drift.subtract off.",
			text.Rounded(drift.Speed()), text.Suffix(units.Length+"/"+units.Time), tracks, drift.PValue)
	}
	return nil
}
