package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

func (j *job) measure(ctx context.Context) (err error) {
	j.Motion, err = motion.Measure(ctx, j.Dataset, motion.Options{Workers: j.options.Workers, Lags: motion.Window{From: j.options.Motion.LagFrom, To: j.options.Motion.LagTo}})
	if err != nil {
		return err
	}
	j.Recorded = j.Dataset
	j.Dataset = cmp.Or(j.Motion.SteadyTracks(), j.Dataset)
	openInflated(j.Motion, j.Data.Spikes)
	j.Warnings = append(j.Warnings, sharedWarnings(j.Motion, j.Dataset.Units)...)
	j.Warnings = append(j.Warnings, outlierWarnings(j.Motion.Outliers)...)
	j.Warnings = append(j.Warnings, partWarnings(j.Motion)...)
	j.Warnings = append(j.Warnings, motionWarnings(j.Motion, j.Dataset.Units)...)
	return nil
}

// motionWarnings names what the motion was corrected for, and what its intervals leave out.
func motionWarnings(m *motion.Motion, units ingest.Units) (warnings []ingest.Warning) {
	reach := ""
	if m.Limit == m.Edge {
		reach = fmt.Sprintf(" Nothing can be known beyond %s.", text.Amount(m.Reach, units.Time))
	}
	switch {
	case m.Edge == motion.ByView:
		returns := ""
		if slices.ContainsFunc(m.Bounds, func(b motion.Bound) bool { return b.By == motion.ByWalls }) {
			returns = " At some of its sides they turn back instead, as at a wall, and stretches that touch those are left out."
		}
		warning.Add(&warnings, warning.FieldOfView, "Tracks enter and leave the field of view, the straightest soonest. Their spreading is corrected for that.%s%s", returns, reach)
	case m.Edge == motion.ByWalls:
		warning.Add(&warnings, warning.Confinement, "The tracks meet an edge and stay within it: a wall, or the rim of what was imaged. That cuts long runs short, so D and α, where given, come from the stretches that keep clear of it.")
	case m.Kind == motion.Confined:
		warning.Add(&warnings, warning.Confinement, "Each track stays within a region of its own, so no diffusion coefficient holds at long times.")
	}
	if m.Blocks && m.Kind != motion.Unclear {
		warning.Add(&warnings, warning.FewTracks, "The tracks are so few that intervals come from parts of them. Differences between individuals enter only those of the speed and D, and only from three individuals on.")
	}
	return warnings
}

// partWarnings says where one average describes no part of the film, or no individual, and how to take the parts apart.
func partWarnings(m *motion.Motion) (warnings []ingest.Warning) {
	if c := m.Change; c != nil {
		remedy := "Choose a part of it with input.from and input.to."
		if c.Time != nil {
			remedy = fmt.Sprintf("Analyse the two parts with --set input.to=%.6g and with --set input.from=%.6g.", *c.Time, *c.Time)
		}
		warning.Add(&warnings, warning.Unsteady, "The movers change over the film, so averages over all of it describe no part, and D is left open. %s", remedy)
	}
	if n := len(m.Subgroups); n > 0 {
		warning.Add(&warnings, warning.Subgroups, "The tracks fall into %d separate groups, so averages over all of them describe none. "+
			"They are numbered from the slowest; analyse the fastest alone with --set input.filter.subgroup=%d.", n, n)
	}
	return warnings
}
