package report

import (
	"fmt"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/internal/quantity"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// describeRuns says at what scale runs were found, and how the paper's formula does with them.
func describeRuns(r *pipeline.Results) string {
	runs := r.Runs
	if !runs.Found {
		if mu := r.Estimates.Mu; quantity.Known(mu) {
			return "Single runs cannot be seen, as " + runs.Reason + ". The values for them come from a walk that fits the tracks."
		}
		return warning.OfNoRuns(runs.Reason).Message
	}
	s := describeTurns(r)
	d := r.Motion.D
	if d != nil && quantity.Known(runs.DEff) {
		s += fmt.Sprintf(" From the runs, the paper's formula gives D_eff = %s%s, which is %.0f%% of the measured value.", words.Interval(runs.DEff), text.Suffix(d.Unit), 100*runs.DEff.Value/d.Value)
	}
	return s
}

// describeTurns says how turns were looked for, and which of them μ and ψ count.
func describeTurns(r *pipeline.Results) string {
	runs := r.Runs
	chord := words.Count(runs.Scale.Frames, "frame")
	switch {
	case !runs.Resolved:
		return fmt.Sprintf("Turns were looked for over %s before and after each point, but too many are too close together, too gentle or lost in the bending of the track, so μ and ψ are open.", chord)
	case r.Calibrated():
		return fmt.Sprintf("A walk fits these tracks from frame to frame, and gives the values for single runs. They count every turn of that walk, however gentle; about %.0f%% of its turns are sharp enough to be seen.",
			100*runs.Seen)
	}
	return fmt.Sprintf("Turns were looked for by comparing the heading over %s (%s) before and after each point. %s",
		chord, text.Amount(runs.Scale.Time, r.Data.Units.Time), countedTurns(r))
}

// countedTurns says which turns the corrected runs count. Results of earlier releases say only what share was seen.
func countedTurns(r *pipeline.Results) string {
	counted := r.Runs.Counted
	if counted == nil {
		return fmt.Sprintf("About %.0f%% of the turns that μ and ψ count were seen.", 100*r.Runs.Seen)
	}
	return fmt.Sprintf("μ and ψ count every stop, and every turn of %g° or more that stands out from the track's sway and comes at least %s after the last. "+
		"These are %.0f%% of the count; %.0f%% is an allowance for gentler turns, and %.0f%% for closer ones. Their intervals take in roughly the values without those allowances.",
		counted.LeastDegrees, text.Amount(counted.LeastTime, r.Data.Units.Time), 100*r.Runs.Seen, 100*counted.Gentle, 100*counted.Close)
}
