package report

import (
	"fmt"
	"strings"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/report/figure"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/text"
)

// between spells the span from one time to another.
func (f finding) between(from, to float64) string { return f.span(motion.Window{From: from, To: to}) }

// levyRange says over which times the tracks are a Lévy walk, what ends that, and what else would fit.
func (f finding) levyRange(r *analysis.LevyRange) string {
	const longRuns = "rare, very long runs do much of the spreading"
	span := f.between(r.From, r.To)
	var s string
	switch decision.Ending(r.EndedBy) {
	case decision.ByCutoff:
		s = fmt.Sprintf("This is a truncated Lévy walk from %s: %s, but not beyond those times", span, longRuns)
	case decision.ByCurving:
		s = fmt.Sprintf("This is a truncated Lévy walk from %s: %s, until their curving ends that", span, longRuns)
	case decision.ByView:
		s = fmt.Sprintf("This is a Lévy walk from %s, as far as the view shows: %s", span, longRuns)
	default:
		s = fmt.Sprintf("This is a Lévy walk from %s, as far as the tracks show: %s", span, longRuns)
	}
	if len(r.AlsoFit) > 0 {
		s += "; " + rivalsInWords(r.AlsoFit) + " would fit as well"
	}
	return s + "."
}

func rivalsInWords(laws []string) string {
	spelled := strings.NewReplacer("three-exponential", "three kinds of run", "lognormal", "a log-normal law of run times")
	return spelled.Replace(strings.Join(laws, " or "))
}

// runTimes says by what law the runs last, and the rests if they have a power tail. It is empty without runs.
func (f finding) runTimes() string {
	if !f.Runs.Found {
		return ""
	}
	law := f.Runs.RunTimes
	if law == nil {
		return "Sharp turns are too few to show the law of the times between them."
	}
	s := fmt.Sprintf("The times between turns of over %.0f° ", law.TurnDegrees)
	span := fmt.Sprintf("from %s (%s)", f.between(law.From, law.To), words.Count(law.Count, "run"))
	switch law.Kind {
	case runlaw.Exponential:
		s += "are no broader than exponential, as far as can be told " + span + "."
	case runlaw.Broad:
		s += "are broader than exponential " + span + ", but show no power law."
	case runlaw.Power:
		s += "follow a power law " + span + f.powerLaw(&law.Law) + "."
	}
	if law.Spread > 0 {
		s += " That is within individuals, whose own time scales differ."
	}
	switch {
	case law.Kind == runlaw.Power && law.Tail == nil && f.LevyRange == nil:
		s += " A Lévy walk needs an exponent that is shown to lie between 1 and 2."
	case law.Kind == runlaw.Power && f.LevyRange == nil:
		s += " It does not give a Lévy walk over a factor of ten in time, as the runs curve, come in bouts, change over the film or are turned back."
	case law.Kind != runlaw.Power && f.LevyRange != nil:
		s += " The power tail is shown by the " + string(f.TailSource) + ", which sees gentler turns too."
	}
	if rests := f.Runs.RestTimes; rests != nil && rests.Kind == runlaw.Power {
		s += " The rests follow a power law from " + f.between(rests.From, rests.To) + f.powerLaw(rests) + "."
	}
	return s
}

func (f finding) powerLaw(law *runlaw.Law) string {
	s := ", with a survival exponent of " + words.Interval(law.Exponent)
	if law.Cutoff != nil {
		s += " and a cut-off near " + f.time(law.Cutoff.Value)
	}
	return s
}

// equationInRange says whether the paper's equation describes the tracks within their Lévy range. It is empty if that is not known.
func (f finding) equationInRange() string {
	r := f.LevyRange
	switch {
	case r == nil || r.EquationDistance == nil:
		return ""
	case r.EquationHolds == nil:
		return fmt.Sprintf("The paper's equation holds nowhere in the Lévy range: at best, the share of movers within a given distance is off by %.0f percentage points, where %s are allowed.",
			100**r.EquationDistance, text.Rounded(100*f.Validation.Tolerance))
	case r.EquationHolds.From == r.EquationHolds.To:
		return "Within the Lévy range, the paper's equation holds at about " + f.time(r.EquationHolds.From) + "."
	}
	return "Within the Lévy range, the paper's equation holds from " + f.between(r.EquationHolds.From, r.EquationHolds.To) + "."
}

func (s *subject) runLaw() figure.Figure {
	var panels []figure.Panel
	if law := s.Runs.RunTimes; law != nil && len(law.Survival) > 1 {
		p := s.lawPanel(&law.Law, "time between sharp turns", "runs")
		if r := s.LevyRange; r != nil {
			shade := figure.Series{Name: "Lévy range", Kind: figure.Span, Style: figure.Style{Color: figure.Faint(figure.Orange, 0.17)}, X: []float64{r.From, r.To}}
			p.Series = append([]figure.Series{shade}, p.Series...)
		}
		panels = append(panels, p)
	}
	if law := s.Runs.RestTimes; law != nil && law.Kind != runlaw.Exponential && len(law.Survival) > 1 {
		panels = append(panels, s.lawPanel(law, "time at rest", "rests"))
	}
	if panels == nil {
		return figure.Figure{}
	}
	return figure.Figure{
		Title: "The law of run times",
		Caption: "The dots are the share of the longer runs that also outlast each time, allowing for those that a track cuts short. " +
			"A power law is a nearly straight line here, and an exponential law bends ever more steeply down. " +
			"Each line is a law's best fit, in which individuals may have time scales of their own, and the power law may be cut off.",
		Rows: []figure.Row{{Height: 220, Panels: panels}},
	}
}

func (s *subject) lawPanel(law *runlaw.Law, axis, noun string) figure.Panel {
	band := figure.Series{Name: "95% band", Kind: figure.Band, Style: figure.Style{Color: figure.Tint(figure.Grey)}}
	observed := figure.Series{Name: "observed", Kind: figure.Dots, Style: observedStyle}
	exponential := figure.Series{Name: "exponential", Style: figure.Nth(1)}
	two := figure.Series{Name: "two exponentials", Style: figure.Nth(2)}
	power := figure.Series{Name: "power law", Style: fittedStyle}
	for _, p := range law.Survival {
		band.AddRange(p.Time, p.Observed, p.Low, p.High)
		observed.Add(p.Time, p.Observed)
		exponential.Add(p.Time, p.Exponential)
		two.Add(p.Time, p.TwoExponential)
		power.Add(p.Time, p.Power)
	}
	p := figure.Panel{
		Title:  fmt.Sprintf("the %s longer %s", words.Grouped(law.Count), noun),
		X:      logarithmic(axis, s.units.Time),
		Y:      logarithmic("share that last longer", ""),
		Series: []figure.Series{band, exponential, two, power, observed},
	}
	p.Y.Min = law.Survival[len(law.Survival)-1].Low / 2
	p.Y.Max = 1.2
	return p
}
