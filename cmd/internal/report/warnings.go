package report

import (
	"slices"
	"strings"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/viewer"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

// placed holds the warnings by their place on the page. Each has one.
type placed struct {
	// Equation says when the diffusion equation holds, or is empty.
	Equation string
	// Misfit stands with the rival laws.
	Misfit, Doubts []ingest.Warning
	// Departures names the assumptions that do not hold.
	Departures []validate.Assumption
}

func violated(r *pipeline.Results) []validate.Assumption {
	return slices.DeleteFunc(slices.Clone(r.Assumptions), func(a validate.Assumption) bool { return a.Status != validate.Violated })
}

func place(r *pipeline.Results) placed {
	p := placed{Departures: violated(r)}
	if r.Asymptotic != nil {
		p.Equation = r.Asymptotic.Describe(r.Estimates.SpreadTime, r.Data.Units.Time) + "."
	}
	for _, w := range r.Warnings {
		switch {
		case warning.NotAsymptotic.Is(w) || warning.AsymptoticUndefined.Is(w):
			p.Equation = w.Message
		case warning.PoorFit.Is(w) || warning.NotCalibrated.Is(w) || !r.Calibrated() && (warning.NotConverged.Is(w) || warning.NotIdentified.Is(w)):
			p.Misfit = append(p.Misfit, w)
		case warning.NoRuns.Is(w), slices.ContainsFunc(p.Departures, func(d validate.Assumption) bool { return d.Warning() == w }):
		case !strings.Contains(r.RegimeReason, strings.TrimSuffix(w.Message, ".")):
			p.Doubts = append(p.Doubts, w)
		}
	}
	return p
}

// A link leads from a warning to what it is about, on the page of tracks.
type link struct{ Text, Address string }

// warningLinks returns the links of each warning that has any, by its code.
func (s *subject) warningLinks() map[string][]link {
	links := map[string][]link{}
	for _, m := range s.mentions {
		links[m.Code] = append(links[m.Code], link{"track " + m.Label(), m.Link()})
	}
	switch s.Motion.Edge {
	case motion.ByView:
		links[string(warning.FieldOfView)] = []link{{"the view as found", viewer.PageFile}}
	case motion.ByWalls:
		links[string(warning.Confinement)] = []link{{"the walls as found", viewer.PageFile}}
	}
	return links
}

// BriefWarnings returns the warnings for a terminal. Where there is a report, those that concern
// the theory and not the tracks are only named, since real organisms always give some.
func BriefWarnings(r *pipeline.Results) []ingest.Warning {
	if !r.Provenance.Config.Report.Enabled {
		return r.Warnings
	}
	brief := place(r).Doubts
	var codes []string
	for _, w := range r.Warnings {
		if !slices.Contains(brief, w) {
			codes = append(codes, w.Code)
		}
	}
	if codes == nil {
		return brief
	}
	return append(brief, ingest.Warning{Code: strings.Join(codes, ", "), Message: "The tracks depart from the theory's ideal walk; the report says how."})
}
