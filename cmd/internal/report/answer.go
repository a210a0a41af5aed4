package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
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
	if caution(r) != "" && (r.Regime == fit.Levy || r.Regime == fit.Ballistic) {
		return "A power tail describes these tracks best, but only roughly."
	}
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
	return "These data cannot tell whether the tracks are a Lévy walk."
}

// caution says in plain words why the estimates cannot be taken as they stand, or is empty.
func caution(r *pipeline.Results) string {
	switch {
	case r.Model == nil:
		return "No walk could be fitted, so there is no α and no diffusion coefficient."
	case poorFit(r):
		return "No walk of the model fits these tracks closely. The numbers describe an approximation, and α is not established."
	case r.Validation.Verdict == validate.Fail:
		return "The fitted walk does not reproduce how far the walkers get. The numbers describe an approximation, and α is not established."
	case r.Calibration == nil:
		return "The numbers are not corrected for the camera, and α is not established."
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
