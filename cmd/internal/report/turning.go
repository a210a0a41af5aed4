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
	s := fmt.Sprintf("Turns were looked for by comparing the heading over %s (%s %s) before and after each point, and about %.0f%% of them are seen. The values for single runs hold at that scale, and allow for the rest.",
		words.Count(runs.Scale.Frames, "frame"), text.Rounded(runs.Scale.Time), r.Data.Units.Time, 100*runs.Seen)
	if !runs.Resolved {
		s = fmt.Sprintf("Turns were looked for over %s before and after each point, but too many cannot be told from the jitter of the track, so μ and ψ are open.", words.Count(runs.Scale.Frames, "frame"))
	} else if r.Calibrated() {
		s = fmt.Sprintf("A walk fits these tracks from frame to frame, and gives the values for single runs. About %.0f%% of its turns are sharp enough to be seen.",
			100*runs.Seen)
	}
	if d := r.Motion.D; d != nil && quantity.Known(runs.DEff) {
		s += fmt.Sprintf(" From the runs, the paper's formula gives D_eff = %s %s, which is %.0f%% of the measured value.", words.Interval(runs.DEff), words.Unit(d.Unit), 100*runs.DEff.Value/d.Value)
	}
	return s
}
