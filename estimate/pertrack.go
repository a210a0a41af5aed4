package estimate

import (
	"context"
	"math"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/parallel"
)

// fewestRunsPerTrack is the number of whole runs from which a single track gets
// a run-time law of its own.
const fewestRunsPerTrack = 50

// TrackEstimate holds the estimates from one track's runs.
type TrackEstimate struct {
	Parameters
	Counts Counts
	// AlphaLow and AlphaHigh bound α at 95%, by the law's Fisher information.
	AlphaLow, AlphaHigh float64
}

// PerTrack measures each track apart. Where runs are too few, α and μ are NaN.
func PerTrack(ctx context.Context, runs *segment.Result, workers int) ([]TrackEstimate, error) {
	out := make([]TrackEstimate, len(runs.Tracks))
	err := parallel.For(ctx, workers, len(out), func(i int) error {
		s := newSample(&segment.Result{Tracks: runs.Tracks[i : i+1], Dim: runs.Dim, Resolution: runs.Resolution}, 1)
		weights := []float64{1}
		var fitted *tailFit
		if s.counts.Whole >= fewestRunsPerTrack {
			fitted = s.fitEitherStart(weights)
		}
		e := TrackEstimate{Parameters: s.parameters(weights, fitted), Counts: s.counts}
		shape := 1 / (1 + e.Alpha)
		halfWidth := 1.96 * (1 + shape) / math.Sqrt(float64(s.counts.Whole))
		e.AlphaLow = 1/(shape+halfWidth) - 1
		e.AlphaHigh = 1/(shape-halfWidth) - 1
		if shape-halfWidth < 1.0/law.LargestAlpha {
			e.AlphaHigh = math.Inf(1)
		}
		out[i] = e
		return nil
	})
	return out, err
}
