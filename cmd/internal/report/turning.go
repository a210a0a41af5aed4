package report

import (
	"fmt"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/internal/text"
)

// describeRuns says at what scale runs were found, and how the paper's formula does with them.
func describeRuns(r *pipeline.Results) string {
	runs := r.Runs
	if !runs.Found {
		if mu := r.Estimates.Mu; mu != nil && !mu.Open {
			return "Single runs cannot be seen, as " + runs.Reason + ". The values for them come from a walk that fits the tracks."
		}
		return pipeline.NoRuns(runs.Reason).Message
	}
	s := fmt.Sprintf("Turns were looked for with chords of %s (%s %s), and about %.0f%% of them are seen. The values for single runs hold at that scale, and allow for the rest.",
		count(runs.Scale.Frames, "frame"), text.Rounded(runs.Scale.Time), r.Data.Units.Time, 100*runs.Seen)
	if !runs.Resolved {
		s = fmt.Sprintf("Turns were looked for with chords of %s, but too many of them cannot be seen, so μ and ψ are open.", count(runs.Scale.Frames, "frame"))
	} else if isCalibrated(r) {
		s = fmt.Sprintf("A walk fits these tracks from frame to frame, and gives the values for single runs. Chords of %s see about %.0f%% of its turns.",
			count(runs.Scale.Frames, "frame"), 100*runs.Seen)
	}
	if d := r.Motion.D; d != nil && runs.DEff != nil && !runs.DEff.Open {
		s += fmt.Sprintf(" From the runs, the paper's formula gives D_eff = %s %s, which is %.0f%% of the measured plateau.", interval(runs.DEff), d.Unit, 100*runs.DEff.Value/d.Value)
	}
	return s
}

func runLines(r *pipeline.Results) (lines []measureLine) {
	add := adding(&lines)
	add("rate of turning", "turns and stops in a unit of time", r.Runs.TurnRate)
	add("share of time at rest", "in tumbles and stops", r.Runs.RestShare)
	add("curving within runs", "rotational diffusion coefficient of the heading", r.Runs.Curving)
	add("D_eff from the runs", "the paper's formula, within each individual", r.Runs.DEff)
	return lines
}
