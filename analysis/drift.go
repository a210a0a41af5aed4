package analysis

import (
	"context"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// subtractDrift takes a uniform flow out of the tracks, if the settings ask for it.
func (j *job) subtractDrift(context.Context) error {
	if !j.options.Drift.Subtract {
		return nil
	}
	drift, units := estimate.MeasureDrift(j.Dataset), j.Dataset.Units
	j.Dataset = drift.Subtract(j.Dataset)
	j.DriftSubtracted = drift.Velocity
	if tracks := len(j.Dataset.Tracks); tracks < estimate.FewestTracksForDrift || drift.PValue > 0.05 {
		warning.Add(&j.Warnings, warning.DriftUncertain, "A drift of %s %s/%s was subtracted, but %d tracks cannot tell it from the walkers' own motion (p = %.2g). Taking that out shortens long runs; measure the drift on more tracks, or leave drift.subtract off.",
			text.Rounded(drift.Speed()), units.Length, units.Time, tracks, drift.PValue)
	}
	return nil
}
