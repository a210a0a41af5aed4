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

// evidence holds what a walk that fits says of the regime. It is one layer's part of the
// case; package analysis weighs it with the motion, and gives the answer.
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
	e.closest = e.rival
	e.narrowLead = e.lead
	for _, t := range c.rivals {
		extra := float64(max(0, len(t.Point.free())-len(c.power.Point.free())))
		lead := c.score(t) - c.score(c.power) - (penalty-lightPenalty)*extra
		if lead < e.narrowLead {
			e.closest = t.Point.name()
			e.narrowLead = lead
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
		highestRate := descriptions[cutoff].value((test.Size + z95*test.StdErr) * test.Probe.x[cutoff])
		earliest = max(earliest, 1/highestRate)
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

// A finding is one thing that the laws can show, and the regime that it suggests.
type finding struct {
	holds  func(e evidence) bool
	regime fit.Regime
	reason func(e evidence) string
}

// findings is in order of precedence: the first that holds is reported, and the last always holds.
var findings = []finding{
	{
		holds:  func(e evidence) bool { return !e.converged },
		regime: fit.Undetermined,
		reason: func(evidence) string { return "the fit of the walk did not settle" },
	},
	{
		holds:  func(e evidence) bool { return e.curvesEarly },
		regime: fit.Diffusive,
		reason: func(e evidence) string {
			return fmt.Sprintf("runs curve, and forget their direction in %s, which leaves a power tail no room to show", text.Amount(e.crossover.Value, e.units.Time))
		},
	},
	{
		holds:  func(e evidence) bool { return e.alphaLow > 1 },
		regime: fit.Diffusive,
		reason: func(e evidence) string {
			return fmt.Sprintf("run times have a finite variance; even a power tail needs α above %s", text.Rounded(e.alphaLow))
		},
	},
	{
		holds:  evidence.powerLost,
		regime: fit.Diffusive,
		reason: func(e evidence) string {
			winner, lead := e.rival, e.lead
			if e.cutoffLead < e.lead {
				winner, lead = cutoffInWords, e.cutoffLead
			}
			return fmt.Sprintf("the %s law, whose variance is finite, fits the tracks and beats a power tail by %.0f in score", winner, -lead)
		},
	},
	{
		holds:  func(e evidence) bool { return e.narrowLead < margin },
		regime: fit.Undetermined,
		reason: func(e evidence) string { return tieWith(e.closest) },
	},
	{
		holds:  func(e evidence) bool { return e.cutoffLead < 0 },
		regime: fit.Undetermined,
		reason: func(evidence) string { return tieWith(cutoffInWords) },
	},
	{
		holds:  func(e evidence) bool { return e.alphaHigh >= 1 },
		regime: fit.Undetermined,
		reason: func(e evidence) string {
			return fmt.Sprintf("α is %s, which may be above 1, where spreading is diffusive", e.alpha)
		},
	},
	{
		holds:  func(e evidence) bool { return e.alphaLow <= 0 && e.alphaHigh > 0 },
		regime: fit.Undetermined,
		reason: func(e evidence) string {
			return fmt.Sprintf("α is %s, which may be 0 or less, where spreading is ballistic", e.alpha)
		},
	},
	{
		holds:  func(e evidence) bool { return e.support.To < leastSupport*e.support.From },
		regime: fit.Undetermined,
		reason: func(evidence) string {
			return fmt.Sprintf("a power tail fits best, but shows over less than a factor of %d in time; longer tracks are needed", leastSupport)
		},
	},
	{
		holds:  func(e evidence) bool { return e.alphaHigh <= 0 },
		regime: fit.Ballistic,
		reason: func(e evidence) string {
			return "a power tail with α ≤ 0, whose mean is infinite, fits the tracks and beats every rival, for runs " + e.span()
		},
	},
	{
		holds:  func(evidence) bool { return true },
		regime: fit.Levy,
		reason: func(e evidence) string {
			return "a power tail fits the tracks and beats every rival law, for runs " + e.span()
		},
	},
}

// finding returns the index of the first of the findings that holds.
func (e evidence) finding() int {
	return slices.IndexFunc(findings, func(f finding) bool { return f.holds(e) })
}

// suggestion returns the regime that the laws suggest by themselves, and why.
func (e evidence) suggestion() (fit.Regime, string) {
	f := findings[e.finding()]
	return f.regime, f.reason(e)
}

const cutoffInWords = "cut-off power"

func tieWith(law string) string {
	return fmt.Sprintf("the %s law fits about as well as a power tail; more or longer tracks would tell them apart", law)
}

// span puts into words the run times over which the power tail shows.
func (e evidence) span() string {
	return fmt.Sprintf("from %s to %s", text.Rounded(e.support.From), text.Amount(e.support.To, e.units.Time))
}
