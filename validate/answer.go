package validate

import (
	"fmt"
	"math"
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/numeric"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/internal/warning"
)

// Findings is what the layers of an analysis found.
type Findings struct {
	Motion *motion.Motion
	// Walk is nil if none was calibrated.
	Walk        *calibrate.Result
	Assumptions []Assumption
	// TimeUnit is for the words of the reason.
	TimeUnit string
}

// Source names the layer whose measure of the power tail is the estimate.
type Source string

const (
	// FromWalk is the walk that was simulated through the camera.
	FromWalk Source = "walk"
	// FromMotion is the long scales alone.
	FromMotion Source = "motion"
)

// Answer is the regime, and what it rests on.
type Answer struct {
	Regime fit.Regime
	Reason string
	// Tail is empty if neither layer's α can be trusted, even within its interval.
	Tail Source
	// Walk says that the calibrated walk stands for the tracks. Otherwise their measured runs do.
	Walk bool
}

// Conclude names the regime. The motion decides, since it needs no model of short times. A
// walk that fits adds what only a model can: a sharper α, and a tail or its absence where
// gentle turns hide them from the long scales.
func Conclude(f Findings) Answer {
	tail := f.tailSource()
	regime, reason := f.regime(tail)
	return Answer{regime, reason, tail, f.walkHolds() && tail != FromMotion}
}

func (f Findings) regime(tail Source) (fit.Regime, string) {
	m := f.Motion
	byWalk := fit.Undetermined
	if f.walkHolds() {
		byWalk = f.Walk.Regime
	}
	tailed := tail == FromWalk && (byWalk == fit.Levy || byWalk == fit.Ballistic) && !f.violates(warning.Unsteady, warning.CorrelatedRuns)
	plateau := m.Kind == motion.Diffusive && m.Levy == motion.LevyRejected
	switch {
	case m.Levy == motion.LevySupported && byWalk == fit.Diffusive && forgets(f.Walk.Chosen.Model, m.Window.To/10):
		return fit.Undetermined, m.Reason + "; but " + f.Walk.Reason
	case m.Levy == motion.LevySupported && tail == FromWalk:
		return fit.Levy, fmt.Sprintf("%s; a simulated walk fits the tracks, and sharpens α to %s", m.Reason, f.walkAlpha())
	case m.Levy == motion.LevySupported:
		return fit.Levy, m.Reason
	case tailed && f.Walk.Power.Model.HeadingLoss() > 0:
		return byWalk, fmt.Sprintf("%s; the runs curve, which ends this regime near %s %s",
			f.Walk.Reason, text.Rounded(f.Walk.Power.Best.CrossoverTime()), f.TimeUnit)
	case tailed && m.Levy == motion.LevyOpen:
		return byWalk, f.Walk.Reason
	case plateau && tail == FromWalk && f.walkHasHeavyTail():
		// Gentle turns make D₂ so large that a weak tail's share of the spreading is lost in the plateau's band.
		return fit.Undetermined, fmt.Sprintf("spreading levels off within the tracks, but the walk that fits them best has a power tail, with α = %s; longer tracks would tell whether it goes on growing", f.walkAlpha())
	case plateau:
		return fit.Diffusive, m.Reason
	case byWalk == fit.Diffusive && m.Kind != motion.Confined && !f.violates(warning.Confinement, warning.FieldOfView) && forgets(f.Walk.Chosen.Model, m.Reach/3):
		return fit.Diffusive, f.Walk.Reason
	}
	return fit.Undetermined, m.Reason
}

// walkHolds reports whether a walk describes the tracks. It is simulated in free space, so
// a view or walls would pass for a lack of long runs.
func (f Findings) walkHolds() bool {
	return f.Walk != nil && f.Walk.Report.Goodness.Fits && f.Motion.Edge == ""
}

func (f Findings) violates(codes ...warning.Code) bool {
	return slices.ContainsFunc(f.Assumptions, func(a Assumption) bool { return a.Status == Violated && slices.Contains(codes, warning.Code(a.Code)) })
}

func (f Findings) walkAlpha() *estimate.Quantity {
	return f.Walk.Power.Quantity("", func(p estimate.Parameters) float64 { return p.Alpha })
}

// walkHasHeavyTail reports whether the power tail's variance is infinite, with no curving to end its effect.
func (f Findings) walkHasHeavyTail() bool {
	_, most := f.walkAlpha().Interval()
	return most < 1 && f.Walk.Power.Model.HeadingLoss() == 0
}

// tailSource trusts the walk's α only where the short runs cannot have bent it. Most runs
// are short, so they set α if the law ties its tail to its body. The body is therefore
// tried free, and must have been found to need no freedom; no rival law may be clearly
// better; and the long scales, where they show a tail, must agree.
func (f Findings) tailSource() Source {
	fallback := Source("")
	if f.Motion.Levy == motion.LevySupported {
		fallback = FromMotion
	}
	if !f.walkHolds() || f.Walk.Chosen.Law != f.Walk.Power.Law ||
		slices.ContainsFunc(f.Walk.Report.Effects, func(e calibrate.Effect) bool { return e.Name == "free_body" }) {
		return fallback
	}
	if fallback == FromMotion {
		// A 95% interval is stretched to 99.9%, so that chance seldom costs a true walk its sharper α.
		const stretch = 1.7
		long, alpha := f.Motion.Tail.Alpha, f.walkAlpha()
		low, high := long.Interval()
		if _, most := alpha.Interval(); most >= 1 || alpha.Value < long.Value-stretch*(long.Value-low) || alpha.Value > long.Value+stretch*(high-long.Value) {
			return fallback
		}
	}
	return FromWalk
}

// forgets reports whether a walk's memory of a run has ended by some time: the later
// times then add under a fifth to the spreading that single runs give. A rival law with a
// time scale as long as the tracks has not been seen to end, whatever its formula says.
func forgets(m walk.Model, time float64) bool {
	// Where individuals differ, those with the longest runs do most of the spreading.
	scale := math.Exp(m.RunTimeSpread * m.RunTimeSpread)
	// carried is the integral of the velocity autocorrelation up to a time, but for a factor.
	carried := func(t float64) float64 {
		if loss := scale * m.HeadingLoss(); loss > 0 {
			return -math.Expm1(-loss*t) / loss
		}
		return t
	}
	var all, late float64
	time /= scale
	for from := time * 1e-6; from < time*1e9; from *= 2 {
		numeric.Nodes(from, 2*from, func(t, weight float64) {
			weight *= m.RunTime.Survival(t)
			all, late = all+weight*carried(t), late+weight*max(0, carried(t)-carried(time))
		})
	}
	return late < all/5
}
