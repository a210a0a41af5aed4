package ingest

import (
	"fmt"
	"math"
	"slices"
)

func (d *Dataset) warn(code, format string, args ...any) {
	d.Warnings = append(d.Warnings, Warning{code, fmt.Sprintf(format, args...)})
}

// checkQuality warns of what could bias an analysis of the assembled tracks.
func (d *Dataset) checkQuality(pooled sampling, files []sampling) {
	s := d.Summary
	if i := slices.IndexFunc(files, func(f sampling) bool { return math.Abs(f.interval/pooled.interval-1) > 0.05 }); i >= 0 {
		d.warn("mixed_frame_intervals", "%s has a frame interval of %.4g %s, but the analysis assumes %.4g throughout; analyse it apart",
			s.Files[i].Name, files[i].interval, d.Units.Time, pooled.interval)
	} else if pooled.irregular || pooled.maxGap > defaultMaxGap {
		d.warn("irregular_sampling", "the time steps are irregular; %.4g %s is only the usual one", pooled.interval, d.Units.Time)
	}
	if s.Splits >= 5 && s.Splits > pooled.steps/50 {
		d.warn("many_splits", "tracks were cut at %d of %d steps, which hides long runs; max_gap sets the longest step kept", s.Splits, pooled.steps)
	}
	if lost := s.Skipped.NoPosition + s.Skipped.NoTrack + s.Skipped.NoTime; lost > s.Points/10 {
		d.warn("rows_skipped", "many rows were skipped beside the %d read: %s", s.Points, s.Skipped.describe())
	}
	for axis := range d.Dim {
		if !movesAlong(d.Tracks, axis) {
			d.warn("constant_axis", "no track moves along %c, yet the analysis is %dD; check --columns", "xyz"[axis], d.Dim)
		}
	}
}
