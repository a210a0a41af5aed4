package calibrate

import (
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
)

// evidence holds what a walk that fits says of the regime.
type evidence struct {
	alpha               *estimate.Quantity
	alphaLow, alphaHigh float64
	// rival is the best law without a power tail of its own, and lead is how far
	// the power tail is ahead of it. cutoffLead is the same for the cut-off.
	rival            string
	lead, cutoffLead float64
	// closest and narrowLead are rival and lead under lightPenalty.
	closest    string
	narrowLead float64
	converged  bool
	support    Range
	// longest is the longest window summarised.
	longest float64
	units   ingest.Units
	// crossover is the time over which the chosen walk's runs curve, or nil.
	// curvesEarly says that this leaves a power tail no room to show.
	crossover   *estimate.Quantity
	curvesEarly bool
}

func (c *comparison) evidenceOf(r *Result, units ingest.Units) evidence {
	rival := c.best(c.rivals...)
	e := evidence{
		alpha: r.Power.Quantity("", func(p estimate.Parameters) float64 { return p.Alpha }),
		rival: rival.Point.name(), lead: c.score(rival) - c.score(c.power), longest: c.Frame * c.Longest(), units: units,
	}
	e.alphaLow, e.alphaHigh = e.alpha.Interval()
	e.closest, e.narrowLead = e.rival, e.lead
	for _, t := range c.rivals {
		extra := float64(max(0, len(t.Point.free())-len(c.power.Point.free())))
		if lead := c.score(t) - c.score(c.power) - (penalty-lightPenalty)*extra; lead < e.narrowLead {
			e.closest, e.narrowLead = t.Point.name(), lead
		}
	}
	score := func(name string) float64 {
		return r.Report.Laws[slices.IndexFunc(r.Report.Laws, func(l Comparison) bool { return l.Law == name })].Score
	}
	e.cutoffLead = score(cutoffName) - score(power.name)

	// The tail shows from where three quarters of runs have ended, up to the
	// longest window summarised or the earliest cut-off that the data allow.
	var earliest float64
	for _, test := range c.cutoffTests {
		earliest = max(earliest, 1/descriptions[cutoff].value((test.Size+1.96*test.StdErr)*test.Probe.x[cutoff]))
	}
	e.support = Range{c.Frame * max(1, c.power.Point.value(runScale)), math.Min(e.longest, c.Frame*earliest)}
	return e
}

// setCurving takes the chosen fit, and the time that a quarter of its runs exceed.
func (e *evidence) setCurving(chosen Fit, quartile float64) {
	e.crossover = chosen.Quantity("", estimate.Parameters.CrossoverTime)
	if e.crossover != nil {
		_, latest := e.crossover.Interval()
		e.curvesEarly = latest < min(leastSupport*quartile, e.longest)
		e.support.To = min(e.support.To, e.crossover.Value)
	}
}

// powerLost reports whether a law of finite variance is clearly better.
func (e evidence) powerLost() bool { return min(e.lead, e.cutoffLead) < -losingMargin }

func (e evidence) regime() (fit.Regime, string) {
	winner, deficit := e.rival, -e.lead
	if e.cutoffLead < e.lead {
		winner, deficit = "cut-off power", -e.cutoffLead
	}
	span := fmt.Sprintf("from %s to %s %s", text.Rounded(e.support.From), text.Rounded(e.support.To), e.units.Time)
	const tie = "the %s law fits about as well as a power tail; more or longer tracks would tell them apart"
	switch {
	case !e.converged:
		return fit.Undetermined, "the fit of the walk did not settle"
	case e.curvesEarly:
		return fit.Diffusive, fmt.Sprintf("runs curve, and forget their direction in %s %s, which leaves a power tail no room to show", text.Rounded(e.crossover.Value), e.units.Time)
	case e.alphaLow > 1:
		return fit.Diffusive, fmt.Sprintf("run times have a finite variance; even a power tail needs α above %s", text.Rounded(e.alphaLow))
	case e.powerLost():
		return fit.Diffusive, fmt.Sprintf("the %s law, whose variance is finite, fits the tracks and beats a power tail by %.0f in score", winner, deficit)
	case e.narrowLead < margin:
		return fit.Undetermined, fmt.Sprintf(tie, e.closest)
	case e.cutoffLead < 0:
		return fit.Undetermined, fmt.Sprintf(tie, "cut-off power")
	case e.alphaHigh >= 1:
		return fit.Undetermined, fmt.Sprintf("α is %s, which may be above 1, where spreading is diffusive", e.alpha)
	case e.alphaLow <= 0 && e.alphaHigh > 0:
		return fit.Undetermined, fmt.Sprintf("α is %s, which may be 0 or less, where spreading is ballistic", e.alpha)
	case e.support.To < leastSupport*e.support.From:
		return fit.Undetermined, fmt.Sprintf("a power tail fits best, but shows over less than a factor of %d in time; longer tracks are needed", leastSupport)
	case e.alphaHigh <= 0:
		return fit.Ballistic, fmt.Sprintf("a power tail with α ≤ 0, whose mean is infinite, fits the tracks and beats every rival, for runs %s", span)
	}
	return fit.Levy, fmt.Sprintf("a power tail fits the tracks and beats every rival law, for runs %s", span)
}
