package pipeline

import (
	"context"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// subtractDrift takes a uniform flow out of the tracks, if the settings ask for it.
func (a *Analysis) subtractDrift(context.Context) error {
	if !a.settings.Drift.Subtract {
		return nil
	}
	drift, units := estimate.MeasureDrift(a.Dataset), a.Dataset.Units
	a.Dataset, a.DriftSubtracted = drift.Subtract(a.Dataset), drift.Velocity
	if tracks := len(a.Dataset.Tracks); tracks < estimate.FewestTracksForDrift || drift.PValue > 0.05 {
		warning.Add(&a.Warnings, warning.DriftUncertain, "A drift of %s %s/%s was subtracted, but %d tracks cannot tell it from the walkers' own motion (p = %.2g). Taking that out shortens long runs; measure the drift on more tracks, or leave drift.subtract off.",
			text.Rounded(drift.Speed()), units.Length, units.Time, tracks, drift.PValue)
	}
	return nil
}
