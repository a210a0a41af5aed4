package ingest

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// checkQuality warns of what could bias an analysis of the assembled tracks.
func (d *Dataset) checkQuality(pooled sampling, files []sampling) {
	s := d.Summary
	if i := slices.IndexFunc(files, func(f sampling) bool { return math.Abs(f.interval/pooled.interval-1) > 0.05 }); i >= 0 {
		warning.Add(&d.Warnings, warning.MixedFrameIntervals, "%s has a frame interval of %.4g%s, but the analysis assumes %.4g throughout; analyse it apart",
			s.Files[i].Name, files[i].interval, text.Suffix(d.Units.Time), pooled.interval)
	} else if pooled.irregular || pooled.maxGap > defaultMaxGap {
		warning.Add(&d.Warnings, warning.IrregularSampling, "the time steps are irregular; %.4g%s is only the usual one", pooled.interval, text.Suffix(d.Units.Time))
	}
	if s.BurstInterval > 0 {
		warning.Add(&d.Warnings, warning.Bursts, "the points come in short bursts, one every %.6g%s, so the results are about the short time within a burst; "+
			"for the spreading over longer times, keep one point of each with --set input.resample=%.6g", s.BurstInterval, text.Suffix(d.Units.Time), s.BurstInterval)
	} else if s.Splits >= 5 && s.Splits > pooled.steps/50 {
		warning.Add(&d.Warnings, warning.ManySplits, "%d of %d steps are long gaps. Each track still counts as one individual, and its spreading is followed across them, "+
			"but runs are not, so long ones are hidden", s.Splits, pooled.steps)
	}
	if lost := s.Skipped.NoPosition + s.Skipped.LowLikelihood + s.Skipped.NoTrack + s.Skipped.NoTime; lost > s.Points/10 {
		warning.Add(&d.Warnings, warning.RowsSkipped, "many rows were skipped beside the %d read: %s", s.Points, s.Skipped.describe())
	}
	d.checkSelection(pooled.steps)
	for axis := range d.Dim {
		if !movesAlong(d.Tracks, axis) {
			warning.Add(&d.Warnings, warning.ConstantAxis, "no track moves along %c, yet the analysis is %dD; check --columns", "xyz"[axis], d.Dim)
		}
	}
}

// checkSelection warns where what was cut, left out or kept is enough to matter.
func (d *Dataset) checkSelection(steps int) {
	s := d.Summary
	if s.Jumps.Cut >= 5 && s.Jumps.Cut > steps/100 {
		warning.Add(&d.Warnings, warning.ManyJumps, "tracks were cut at %d of %d steps for exceeding input.jump_speed; if it is within the real speeds, fast runs are lost, and wrong points are better left out with input.spikes=drop", s.Jumps.Cut, steps)
	}
	if lost := s.Filtered.trackPoints(); lost > (lost+s.PointsAnalysed)/10 {
		warning.Add(&d.Warnings, warning.SelectedTracks, "input.filter left out %d of %d points for how their tracks move or last, so the results describe only the tracks chosen", lost, lost+s.PointsAnalysed)
	}
	// Spikes make any track look like jitter.
	if s.StillKept.Points > s.PointsAnalysed/20 && s.Spikes.Suspected == 0 {
		warning.Add(&d.Warnings, warning.StillTracks, "%d of the %d tracks stand still or only jitter; they were kept: if they are debris or stuck, leave them out with --set input.filter.drop_still=true",
			s.StillKept.Tracks, s.TracksAnalysed)
	}
}
