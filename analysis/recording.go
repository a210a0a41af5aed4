package analysis

import (
	"fmt"
	"strings"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/comoving"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// This file is about what a recording adds to the movers' own motion.

// mostInflation is the share of the paths that a recording may add. Less is about the usual error of a speed.
const mostInflation = 0.1

// openInflated marks the measures that sum over steps as open, where spikes or a shake make up much of the paths.
func openInflated(m *motion.Motion, spikes ingest.Spikes) {
	added := spikes.PathShare
	if m.Shake != nil && m.Shake.SpeedWithout != nil && m.Speed != nil {
		added += 1 - m.Shake.SpeedWithout.Value/m.Speed.Value
	}
	if !(added > mostInflation) {
		return
	}
	for _, q := range []*estimate.Quantity{m.Speed, m.PathLength, m.Straightness, m.TurningAngle, m.ForwardX, m.ForwardY, m.ForwardZ} {
		if q != nil {
			q.Open = true
		}
	}
}

func spell(q *estimate.Quantity) string {
	if q == nil {
		return "unknown"
	}
	return text.Amount(q.Value, q.Unit)
}

// sharedWarnings names the motion that the tracks share.
func sharedWarnings(m *motion.Motion, units ingest.Units) (warnings []ingest.Warning) {
	if s := m.Shake; s != nil {
		warning.Add(&warnings, warning.StageShake, "All tracks jerk together from frame to frame, by about %s, as when the stage or the camera shakes. "+
			"Their spreading and runs are measured without that, but it raises their overall speed from %s to %s. Take it out of that too with --set drift.subtract=true.",
			text.Amount(s.Step, units.Length), spell(s.SpeedWithout), spell(m.Speed))
	}
	if f := m.Flow; f != nil {
		warning.Add(&warnings, warning.UnevenFlow, "The tracks %s, at about %s%s. Their spreading and runs are measured about a smooth fit of that flow, and their overall speed includes it. "+
			"To take it out of the speed too, give --set drift.subtract=true.", comoving.Pattern(f.Pattern).Describe(), text.Rounded(f.Speed), text.Suffix(units.Length+"/"+units.Time))
	}
	if d := m.Drift; d != nil {
		course := "steadily"
		if !d.Steady {
			course = "unsteadily, on average"
		}
		warning.Add(&warnings, warning.Drift, "The tracks drift together, %s at %s, as from a flow, a slipping stage or taxis. Their spreading is measured about the moving centre. "+
			"To take the drift out of their overall speed too, give --set drift.subtract=true.", course, spell(d.Speed))
	}
	return warnings
}

// outlierWarnings names the tracks that carry most of the spreading, if any do, and says what the others give.
func outlierWarnings(o *motion.Outliers) (warnings []ingest.Warning) {
	const mostNamed = 5
	if o == nil {
		return nil
	}
	var names []string
	for _, id := range o.Tracks[:min(mostNamed, len(o.Tracks))] {
		names = append(names, fmt.Sprintf("%.60q", id))
	}
	who, them := "Track "+names[0]+" alone makes", "it"
	if len(names) > 1 {
		who, them = "Tracks "+strings.Join(names, ", "), "them"
		if more := len(o.Tracks) - len(names); more > 0 {
			who += fmt.Sprintf(" and %d more", more)
		}
		who += " make"
	}
	others := "a speed of " + spell(o.OthersSpeed) + ", and no D"
	if o.OthersD != nil {
		others = "a speed of " + spell(o.OthersSpeed) + " and D = " + spell(o.OthersD)
	}
	setting := "a condition on the id in input.filter.rows"
	if o.SpeedLimit > 0 {
		setting = fmt.Sprintf("--set input.filter.max_speed=%.3g", o.SpeedLimit)
	}
	warning.Add(&warnings, warning.OutlierTrack, "%s up %.0f%% of the squared displacements, so the results are mostly about %s. The others give %s. If that is a tracking error or another kind of object, leave %s out with %s.",
		who, 100*o.Share, them, others, them, setting)
	return warnings
}
