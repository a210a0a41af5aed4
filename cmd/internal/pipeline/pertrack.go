package pipeline

import (
	"context"
	"encoding/csv"
	"io"
	"math"
	"strconv"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/parallel"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
)

var perTrackColumns = []string{
	"track_id", "points", "whole_runs", "rests", "duration", "segmented_speed", "segmented_psi", "segmented_mu",
	"segmented_alpha", "segmented_alpha_low", "segmented_alpha_high", "time_unit", "length_unit",
	"speed", "path_length", "net_displacement", "straightness", "turning_angle", "rest_share", "fmi_x", "fmi_y", "fmi_z",
	"msd_exponent", "persistence_time", "d", "pieces", "watched", "subgroup",
}

// writePerTrack writes each individual's measures as CSV.
func (r *Results) writePerTrack(ctx context.Context, w io.Writer) error {
	runs := r.Segments.ByIndividual()
	estimates, err := estimate.PerTrack(ctx, runs, r.Provenance.Config.Workers)
	if err != nil {
		return err
	}
	recorded := r.Recorded.Individuals()
	steady := r.Dataset.Individuals()
	rows := make([][]string, 1+len(estimates))
	rows[0] = perTrackColumns
	if err := parallel.For(ctx, r.Provenance.Config.Workers, len(estimates), func(i int) error {
		rows[1+i] = r.trackRow(recorded[i], steady[i], runs.Tracks[i], estimates[i])
		rows[1+i] = append(rows[1+i], groupCell(r.Motion.SubgroupOf(i)))
		return nil
	}); err != nil {
		return err
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// groupCell is empty where the tracks are one group.
func groupCell(group int) string {
	if group == 0 {
		return ""
	}
	return strconv.Itoa(group)
}

// trackRow leaves empty what all the tracks together leave open, and an α that stands for no tail.
func (r *Results) trackRow(mover, steady ingest.Individual, runs []segment.Run, e estimate.TrackEstimate) []string {
	t := mover.Whole()
	row := []string{text.Cell(t.ID), strconv.Itoa(len(t.T)), strconv.Itoa(e.Counts.Whole), strconv.Itoa(e.Counts.Rests)}
	add := func(known bool, values ...float64) {
		for _, v := range values {
			if !known {
				v = math.NaN()
			}
			row = append(row, text.Number(v))
		}
	}
	add(true, mover.Duration())
	add(quantity.Known(r.Segmented.SpeedMean), e.SpeedMean)
	add(quantity.Known(r.Estimates.Psi), e.Psi)
	add(quantity.Known(r.Estimates.Mu), e.Mu)
	add(quantity.Known(r.Estimates.Alpha) && !math.IsInf(e.AlphaHigh, 1), e.Alpha, e.AlphaLow, e.AlphaHigh)
	row = append(row, text.Cell(r.Dataset.Units.Time), text.Cell(r.Dataset.Units.Length))

	var resting float64
	for _, run := range runs {
		if run.Rest && run.Axis == runs[0].Axis {
			resting += run.Duration
		}
	}
	p, s := motion.PathOfIndividual(mover), r.Motion.SpreadingOfIndividual(steady, r.Dataset.FrameInterval)
	add(true, p.Speed, p.Length, p.NetDisplacement, p.Straightness, p.TurningAngle)
	add(quantity.Known(r.Runs.RestShare), min(1, resting/mover.Watched()))
	add(true, p.Forward[0], p.Forward[1], p.Forward[2], s.MSDExponent, s.PersistenceTime, s.D)
	add(true, float64(len(mover.Pieces)), mover.Watched())
	return row
}
