package pipeline

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/text"
)

// writePerTrack writes each track's segmented estimates as CSV.
func (a *Analysis) writePerTrack(ctx context.Context, w io.Writer) error {
	estimates, err := estimate.PerTrack(ctx, a.Segments, a.settings.Workers)
	if err != nil {
		return err
	}
	out := csv.NewWriter(w)
	// The writer keeps its first error for Flush.
	_ = out.Write([]string{
		"track_id", "points", "whole_runs", "rests", "duration", "segmented_speed", "segmented_psi", "segmented_mu",
		"segmented_alpha", "segmented_alpha_low", "segmented_alpha_high", "time_unit", "length_unit",
	})
	for i, e := range estimates {
		t := a.Dataset.Tracks[i]
		row := []string{text.Cell(t.ID), strconv.Itoa(len(t.T)), strconv.Itoa(e.Counts.Whole), strconv.Itoa(e.Counts.Rests)}
		for _, v := range []float64{t.T[len(t.T)-1] - t.T[0], e.SpeedMean, e.Psi, e.Mu, e.Alpha, e.AlphaLow, e.AlphaHigh} {
			row = append(row, text.Number(v))
		}
		_ = out.Write(append(row, text.Cell(a.Dataset.Units.Time), text.Cell(a.Dataset.Units.Length)))
	}
	out.Flush()
	return out.Error()
}
