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

// margin is the lead in score by which a power tail beats another law. It has
// several chances to lose by accident, so losing takes the wider losingMargin.
const margin, losingMargin = 4, 10

// lightPenalty is all that a rival pays for an extra parameter when a power tail
// is to be claimed (Akaike's criterion). At the usual penalty, small samples of a
// three-exponential walk would often pass for Lévy walks.
const lightPenalty = 2

// leastSupport is the ratio of times over which a power tail must show.
const leastSupport = 10

// roughTolerance is the misfit up to which a walk still shows how runs curve.
const roughTolerance = 5 * misfitTolerance

// evidence holds what the regime is decided on.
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
	chosen     Goodness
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

func (f *fitter) evidenceOf(c *contest, tail *appraisal, r *Result) evidence {
	rival := f.best(c.rivals)
	e := evidence{
		alpha: r.Power.Quantity("", func(p estimate.Parameters) float64 { return p.Alpha }),
		rival: rival.name(), lead: f.score(rival) - f.score(c.power),
	}
	e.alphaLow, e.alphaHigh = e.alpha.Interval()
	e.closest, e.narrowLead = e.rival, e.lead
	for _, t := range c.rivals {
		extra := float64(max(0, len(t.free())-len(c.power.free())))
		if lead := f.score(t) - f.score(c.power) - (penalty-lightPenalty)*extra; lead < e.narrowLead {
			e.closest, e.narrowLead = t.name(), lead
		}
	}
	score := func(name string) float64 {
		return r.Report.Laws[slices.IndexFunc(r.Report.Laws, func(l Comparison) bool { return l.Law == name })].Score
	}
	e.cutoffLead = score(c.cutoffLeads[0].start.name()) - score(power.name)

	// The tail shows from where three quarters of runs have ended, up to the
	// longest window summarised or the earliest cut-off that the data allow.
	longest, earliest := 2*float64(f.scales[len(f.scales)-1].frames), 0.0
	for _, l := range c.cutoffLeads {
		x := (l.size + 1.96*l.spread) * l.probe.x[cutoff]
		earliest = max(earliest, 1/descriptions[cutoff].value(x))
	}
	e.longest = f.frame * longest
	e.support = Range{f.frame * max(1, tail.value(runScale)), f.frame * math.Min(longest, earliest)}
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
	case !e.converged && e.chosen.Misfit <= roughTolerance:
		return fit.Undetermined, "the calibration did not converge"
	case e.curvesEarly && e.chosen.Misfit <= roughTolerance:
		return fit.Diffusive, fmt.Sprintf("runs curve, and forget their direction in %s %s, which leaves a power tail no room to show", text.Rounded(e.crossover.Value), e.units.Time)
	case e.alphaLow > 1 && e.chosen.Misfit <= roughTolerance:
		return fit.Diffusive, fmt.Sprintf("run times have a finite variance; even a power tail needs α above %s", text.Rounded(e.alphaLow))
	case e.powerLost() && e.chosen.Fits:
		return fit.Diffusive, fmt.Sprintf("the %s law, whose variance is finite, fits the tracks and beats a power tail by %.0f in score", winner, deficit)
	case !e.chosen.Fits:
		return fit.Undetermined, fmt.Sprintf("no run-time law fits the tracks (χ² = %.0f, where %.0f is expected), so their comparison proves nothing", e.chosen.ChiSquare, e.chosen.Expected)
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
