package decision

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/estimate/runlaw"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/internal/warning"
)

// facts answers the questions that the rows of the table ask of the evidence.
// The rows of the estimates may also ask about the conclusion on the regime.
type facts struct {
	Evidence
	Conclusion
	// byRunTimes is the Lévy range that the times between sharp turns show, or nil.
	byRunTimes *Range
}

// establish finds which layers can be trusted, and then the regime.
func establish(e Evidence) *facts {
	f := withTrustedTail(e)
	// The assumptions are checked against the walk that stands for the tracks, so they have no say in which that is.
	e.Violated = nil
	unchecked := withTrustedTail(e)
	f.ByWalk = unchecked.walkFits() && unchecked.walkHasTheTail()

	row := regimeRows[slices.IndexFunc(regimeRows, func(r regimeRow) bool { return r.when(f) })]
	f.Code = row.code
	f.Regime = row.regime
	f.Levy = row.levy
	if row.span != nil {
		f.Range = row.span(f)
	}
	f.Reason = row.reason(f)
	return f
}

func withTrustedTail(e Evidence) *facts {
	f := &facts{Evidence: e}
	f.byRunTimes = f.runTimeRange()
	f.Tail = f.trustedTail()
	return f
}

// What the motion shows.

func (f *facts) motionSupports() bool { return f.Motion.Levy == motion.LevySupported }
func (f *facts) motionRejects() bool  { return f.Motion.Levy == motion.LevyRejected }
func (f *facts) hasPlateau() bool     { return f.Motion.D != nil }
func (f *facts) jitters() bool        { return f.Motion.Jitters() }

func (f *facts) changes() bool { return f.Motion.Change != nil }
func (f *facts) ages() bool    { return f.changes() && f.Motion.Change.Onset == motion.Ageing }

// motionLevelsOff reports a plateau with no sign of a tail beside it.
func (f *facts) motionLevelsOff() bool { return f.Motion.Kind == motion.Diffusive && f.motionRejects() }

// isHeldBack reports movers that end up spreading more slowly than by diffusion, or not at all.
func (f *facts) isHeldBack() bool {
	return f.Motion.Kind == motion.Subdiffusive || f.Motion.Kind == motion.Confined
}

func (f *facts) stopsSuperdiffusing() bool { return f.motionLevelsOff() || f.isHeldBack() }

// mimicsATail reports movers that change over the film, or that have bouts of long runs. Runs
// that tend to alternate in length are correlated too, but negatively, and mimic nothing.
func (f *facts) mimicsATail() bool {
	return f.changes() || f.violates(warning.Unsteady) || f.Violated[warning.CorrelatedRuns] > 0
}

func (f *facts) inFreeSpace() bool {
	return f.Motion.Kind != motion.Confined && !f.violates(warning.Confinement) && !f.violates(warning.FieldOfView)
}

func (f *facts) violates(code warning.Code) bool {
	_, violated := f.Violated[code]
	return violated
}

// What the runs show.

func (f *facts) runsFound() bool    { return f.Runs != nil && f.Runs.Found }
func (f *facts) runsResolved() bool { return f.Runs != nil && f.Runs.Resolved }

func (f *facts) rangeOfRunTimes() *Range { return f.byRunTimes }

func (f *facts) runTimesPreferThreeKinds() bool {
	return f.RunTimes != nil && f.RunTimes.PrefersThreeKinds()
}

// runTimeLaw is a power law wherever a layer shows one, and otherwise that of the times between sharp turns.
func (f *facts) runTimeLaw() *runlaw.Kind {
	switch {
	case f.hasTail():
		return new(runlaw.Power)
	case f.RunTimes == nil:
		return nil
	}
	return new(f.RunTimes.Kind)
}

// resolvesRuns reports whether μ and ψ are known to the layer that stands for the tracks.
func (f *facts) resolvesRuns() bool {
	if f.walkStands() {
		return f.walkResolvesRuns()
	}
	return f.runsResolved()
}

// What the calibrated walk shows.

// walkFits reports whether a walk describes the tracks. It is simulated in free space, so
// a view or walls would pass for a lack of long runs.
func (f *facts) walkFits() bool {
	return f.Walk != nil && f.Walk.Report.Goodness.Fits && f.Motion.Edge == ""
}

// walkHasTheTail reports whether the walk's law of run times is that of the trusted tail, if there is one.
func (f *facts) walkHasTheTail() bool {
	if f.Tail == FromRuns {
		_, cutOff := f.Walk.Chosen.Model.RunTime.(law.Tempered)
		return cutOff
	}
	return f.Tail != FromMotion
}

func (f *facts) walkStands() bool { return f.ByWalk }

// walkResolvesRuns can hold where no runs are seen, unless the walk curves or changes its
// speed within runs. Those could as well be what changes the velocity.
func (f *facts) walkResolvesRuns() bool {
	if !f.walkStands() || f.Walk.Report.Unresolved {
		return false
	}
	m := f.Walk.Chosen.Model
	return f.runsFound() || m.Wobble == 0 && m.Speed.Fluctuation == 0
}

// walkShows reports whether a walk's trusted tail gives a regime.
func (f *facts) walkShows(regime fit.Regime) bool {
	return f.Tail == FromWalk && f.walkNames(regime)
}

func (f *facts) walkNames(regime fit.Regime) bool { return f.Walk.Regime == regime && !f.mimicsATail() }

// tailCurves reports whether the runs of the walk with a power tail lose their heading.
func (f *facts) tailCurves() bool { return f.Walk.Power.Model.HeadingLoss() > 0 }

func (f *facts) walkAlpha() *estimate.Quantity {
	return f.Walk.Power.Quantity("", func(p estimate.Parameters) float64 { return p.Alpha })
}

// walkHasHeavyTail reports a trusted tail of infinite variance, with no curving to end its effect.
func (f *facts) walkHasHeavyTail() bool {
	if f.Tail != FromWalk || f.tailCurves() {
		return false
	}
	_, greatest := f.walkAlpha().Interval()
	return greatest < 1
}

// walkForgetsBeforeTheTail reports a diffusing walk that has forgotten its runs before the
// factor of ten in time over which the motion sees a tail.
func (f *facts) walkForgetsBeforeTheTail() bool { return f.walkForgetsBy(f.Motion.Window.To / 10) }

// walkForgetsWithinTheTracks reports one that has by the time between the chords of the
// longest window, which holds three.
func (f *facts) walkForgetsWithinTheTracks() bool { return f.walkForgetsBy(f.Motion.Reach / 3) }

func (f *facts) walkForgetsBy(time float64) bool {
	return f.walkFits() && f.Walk.Regime == fit.Diffusive && forgets(f.Walk.Chosen.Model, time)
}

// trustedTail returns the sharpest layer whose α can be trusted. Only the run times measure
// it under a cut-off, and only they and the walk where runs curve.
func (f *facts) trustedTail() Source {
	cutOff := f.byRunTimes != nil && f.byRunTimes.EndedBy == ByCutoff
	switch {
	case f.walkMeasuresItsTail() && !cutOff && f.walkIsUncontested():
		return FromWalk
	case f.motionSupports() && !f.byRunTimes.Ends():
		return FromMotion
	case f.byRunTimes != nil:
		return FromRuns
	}
	return ""
}

// walkIsUncontested reports that no other layer shows a tail which the walk lacks.
func (f *facts) walkIsUncontested() bool {
	if f.motionSupports() {
		return f.tailsAgree()
	}
	showsTail := f.walkNames(fit.Levy) || f.walkNames(fit.Ballistic)
	return f.byRunTimes == nil || showsTail && (f.tailCurves() || !f.motionRejects())
}

// walkMeasuresItsTail reports that the short runs cannot have bent the walk's α. Most runs
// are short, so they set α if the law ties its tail to its body. The body is therefore tried
// free, and must have been found to need no freedom; and no rival law may be clearly better.
func (f *facts) walkMeasuresItsTail() bool {
	if !f.walkFits() || f.Walk.Chosen.Law != f.Walk.Power.Law {
		return false
	}
	return !slices.ContainsFunc(f.Walk.Report.Effects, func(e calibrate.Effect) bool { return e.Name == "free_body" })
}

// tailsAgree reports whether the walk's α is below 1, and within the motion's 99.9% interval.
// At that level, chance seldom costs a true walk its sharper α.
func (f *facts) tailsAgree() bool {
	const stretch = 1.7 // the normal deviate of a 99.9% interval over that of a 95% one, 3.29/1.96
	ofMotion, ofWalk := f.Motion.Tail.Alpha, f.walkAlpha()
	low, high := ofMotion.Interval()
	least := ofMotion.Value - stretch*(ofMotion.Value-low)
	most := ofMotion.Value + stretch*(high-ofMotion.Value)
	_, greatest := ofWalk.Interval()
	return greatest < 1 && ofWalk.Value >= least && ofWalk.Value <= most
}

// What was concluded of the regime.

func (f *facts) hasTail() bool      { return f.Range != nil || f.Regime == fit.Ballistic }
func (f *facts) undetermined() bool { return f.Regime == fit.Undetermined }
func (f *facts) levyRejected() bool { return f.Levy == motion.LevyRejected }

// endsByRunTimes reports a Lévy range whose end the run times show.
func (f *facts) endsByRunTimes() bool { return f.Tail == FromRuns && f.Range.Ends() }

// superdiffusesForEver reports a Lévy range that nothing is known to end.
func (f *facts) superdiffusesForEver() bool {
	curves := f.walkStands() && f.Walk.Chosen.Best.CrossoverTime() < math.Inf(1)
	return f.Range != nil && !f.Range.Ends() && !curves && !f.stopsSuperdiffusing()
}
