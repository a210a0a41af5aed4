package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/validate"
)

// An answer is the opening of the page.
type answer struct {
	Headline string
	// Caution is what must be known before any number is read, or is empty.
	Caution string
	// Equation says when the diffusion equation holds, or is empty.
	Equation string
	// Misfit is the warning of a poor fit, which stands with the rival laws.
	Misfit string
	Doubts []ingest.Warning
	// Departures names the assumptions that do not hold.
	Departures []validate.Assumption
}

func headline(r *pipeline.Results) string {
	switch e := r.Estimates; r.Regime {
	case fit.Levy:
		return "These tracks behave as a Lévy walk, with α = " + interval(e.Alpha) + "."
	case fit.Ballistic:
		return "These tracks spread ballistically, at a steady speed, with α = " + interval(e.Alpha) + "."
	case fit.Diffusive:
		if e.DEff != nil {
			return fmt.Sprintf("These tracks spread by ordinary diffusion at long times, with D_eff = %s %s.", interval(e.DEff), e.DEff.Unit)
		}
		return "These tracks spread by ordinary diffusion at long times."
	}
	if r.Motion.Levy == motion.LevyRejected {
		return kindWords[r.Motion.Kind] + " They are not a Lévy walk."
	}
	return kindWords[r.Motion.Kind] + " These data cannot tell whether they are a Lévy walk."
}

var kindWords = map[motion.Kind]string{
	motion.Diffusive:      "These tracks spread by ordinary diffusion over the times seen.",
	motion.Superdiffusive: "These tracks spread faster than by diffusion.",
	motion.Subdiffusive:   "These tracks spread more slowly than by diffusion.",
	motion.Confined:       "These tracks are confined.",
	motion.Persistent:     "These tracks keep their direction for as long as they can be followed.",
	motion.Unclear:        "These tracks are too few or too short to show how they spread.",
}

// caution says in plain words which estimates cannot be taken as they stand, or is empty.
func caution(r *pipeline.Results) string {
	switch {
	case r.Model == nil:
		return "No walk could be fitted, so there are no values for single runs."
	case r.Validation.Verdict == validate.Fail:
		return "The fitted walk does not reproduce how far the walkers get at every lag, so what it predicts is an approximation."
	}
	return ""
}

func violated(r *pipeline.Results) []validate.Assumption {
	return slices.DeleteFunc(slices.Clone(r.Assumptions), func(a validate.Assumption) bool { return a.Status != validate.Violated })
}

// newAnswer gives each warning one place: with the equation, the laws or the
// assumptions, in the regime's reason, or else in the list of doubts.
func newAnswer(r *pipeline.Results) answer {
	a := answer{Headline: headline(r), Caution: caution(r), Departures: violated(r)}
	if r.Asymptotic != nil {
		a.Equation = pipeline.DescribeOnset(r.Asymptotic, r.Data.Units.Time) + "."
	}
	for _, w := range r.Warnings {
		switch {
		case w.Code == "not_asymptotic" || w.Code == "asymptotic_undefined":
			a.Equation = w.Message
		case w.Code == "no_runs":
		case w.Code == "poor_fit":
			a.Misfit = w.Message
		case slices.ContainsFunc(a.Departures, func(d validate.Assumption) bool { return d.Warning() == w }):
		case strings.Contains(r.RegimeReason, strings.TrimSuffix(w.Message, ".")):
		default:
			a.Doubts = append(a.Doubts, w)
		}
	}
	return a
}

// BriefWarnings returns the warnings for a terminal. Where there is a report, a
// violated assumption is only named, since real tracks violate many.
func BriefWarnings(r *pipeline.Results) []ingest.Warning {
	warnings := slices.Clone(r.Warnings)
	for _, a := range violated(r) {
		if i := slices.Index(warnings, a.Warning()); i >= 0 && r.Provenance.Config.Report.Enabled {
			warnings[i].Message = "The assumption that " + a.Assumption + " fails."
		}
	}
	return warnings
}
