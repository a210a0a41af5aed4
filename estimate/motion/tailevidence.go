package motion

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/estimate"
)

const (
	// Straight stretches carry about 0.9 of a Lévy walk's autocorrelation, and at most 0.35
	// of a Gaussian velocity's. The first bound supports one, and the second rules it out.
	leastCarried, tooLittleCarried = 0.6, 0.5
	// mostRecurrence is above the 1.2 that noise gives slow and fast Lévy walkers, and
	// below the 2 and more of individuals whose differences mimic a tail.
	mostRecurrence = 1.5
	// recurrenceError is the relative error at which 1 and mostRecurrence are two standard errors apart.
	recurrenceError = 0.25
	// flattestAlpha loses 11% of R in a factor of ten in time, which is hard to tell from walkers that never turn.
	flattestAlpha = 0.05
	// The body has ended once R(t) falls at under bodyRate of its fastest rate. A later end would
	// guard better against mixtures, and ask for longer tracks.
	bodyRate = 0.15
)

// An interval is a value with its 95% limits, which are infinite where it is unbounded.
type interval struct{ value, low, high float64 }

func (i interval) quantity(open bool) *estimate.Quantity {
	return quantityBetween(i.value, i.low, i.high, "", open)
}

// A tailEvidence is a fitted tail, with all that is asked of it.
type tailEvidence struct {
	fit    *tailFit
	window Window
	// alpha is that of a power law without an end. It is what is judged, as it says how R(t) is seen to fall.
	alpha interval
	// withCutoff is the edge of the 95% region for runs that end at a cut-off. It is sought only
	// in a tail that is carried, since no other is reported.
	withCutoff []amplitude
	// carried and recurrence are as in Tail. The second may be nil.
	carried    statistic
	recurrence *statistic
	// pastBody counts the fitted scales at which ordinary runs have ended.
	pastBody int
	faults   tailFaults
	// rival names a law that the power law does not beat. It is sought only in a tail without faults.
	rival string
}

// tailFaults says in which ways a tail falls short of a Lévy walk's. verdict.go ranks them.
type tailFaults struct {
	// notCarried says that straight stretches carry too little of the autocorrelation.
	notCarried bool
	// They are shown to belong to someIndividuals, or not shown to belong to all.
	someIndividuals, maybeSomeIndividuals bool
	// underADecade says that they are followed over less than a factor of ten past the body.
	underADecade bool
	// α's interval lies above 1, reaches 1, or reaches down to flattestAlpha.
	tooSteep, maybeTooSteep, maybeFlat bool
}

// examineTail returns nil if there is no fit.
func examineTail(t *tailFit) *tailEvidence {
	if t == nil {
		return nil
	}
	e := &tailEvidence{
		fit:        t,
		window:     windowOf(t.fitted()),
		alpha:      t.alphaInterval(),
		recurrence: t.recurrence(),
		pastBody:   min(len(t.fitted()), len(t.seen)-t.bodyEnd()),
	}
	// This is over the last factor of ten of the tail, without ordinary runs if it can be.
	e.carried = carriedOver(lastOf(t.fitted(), max(fewestScales, min(decade, e.pastBody))))
	e.faults = e.findFaults()
	if e.isCarried() {
		e.withCutoff = t.plausibleWithCutoff()
	}
	if e.faults == (tailFaults{}) {
		e.rival = t.contest().rival()
	}
	return e
}

func (e *tailEvidence) findFaults() tailFaults {
	carried := e.carried.value >= leastCarried
	recurs := e.recurrence != nil && e.recurrence.lower(notable) > mostRecurrence
	return tailFaults{
		notCarried:           !carried,
		someIndividuals:      carried && recurs && e.alpha.high > 0,
		maybeSomeIndividuals: e.recurrence == nil || e.recurrence.value > mostRecurrence,
		underADecade:         e.pastBody < decade,
		tooSteep:             e.alpha.low >= 1,
		maybeTooSteep:        e.alpha.high >= 1,
		maybeFlat:            e.alpha.low <= flattestAlpha,
	}
}

// isCarried reports whether there is a tail, and straight stretches carry it.
func (e *tailEvidence) isCarried() bool { return e != nil && !e.faults.notCarried }

// isIndividual reports whether there is a tail, and it belongs to only some individuals.
func (e *tailEvidence) isIndividual() bool { return e != nil && e.faults.someIndividuals }

// isPowerLaw reports whether there is a tail with no fault and no rival.
func (e *tailEvidence) isPowerLaw() bool {
	return e != nil && e.faults == tailFaults{} && e.rival == ""
}

func (t *tailFit) alphaInterval() interval {
	low, high := rangeOver(t.plausible, func(a amplitude) float64 { return a.alpha })
	alpha := interval{value: t.best.alpha, low: min(low, t.best.alpha), high: max(high, t.best.alpha)}
	if alpha.low < leastAlpha+alphaStep {
		alpha.low = math.Inf(-1)
	}
	if alpha.high > greatestAlpha-alphaStep {
		alpha.high = math.Inf(1)
	}
	return alpha
}

// reportedAlpha returns α with an interval that allows for any cut-off that the data cannot exclude.
func (e *tailEvidence) reportedAlpha() interval {
	low, _ := rangeOver(e.withCutoff, func(a amplitude) float64 { return a.alpha })
	if low <= cutoffAlphaStep { // nothing flatter was tried, and runs with a cut-off have no tail below 0
		low = 0
	}
	return interval{value: e.alpha.value, low: min(low, e.alpha.low), high: e.alpha.high}
}

// bodyEnd returns the first scale by which nearly all runs have ended. The autocorrelation
// falls at a rate that goes with the share of runs still under way. Until that is small, the
// ordinary runs and one longer kind together look like a power law.
func (t tailRange) bodyEnd() int {
	var fastest float64
	for i := 0; i+twofold < len(t.seen); i++ {
		a, b := t.seen[i], t.seen[i+twofold]
		rate := (a.correlated.value - b.correlated.value) / (b.chord - a.chord)
		// Gentle turns spread the autocorrelation's early fall out, but not that of R(t).
		survivalRate := (a.survival.value - b.survival.value) / (b.chord - a.chord)
		fastest = max(fastest, rate, survivalRate)
		if rate < bodyRate*fastest && a.chord >= shortestChord {
			return i
		}
	}
	return len(t.seen)
}

// recurrence measures the recurrence at the longest scale, up to the start of the last factor
// of ten, at which it is known well enough. It is nil if there is none.
func (t tailRange) recurrence() *statistic {
	for _, at := range slices.Backward(t.seen[:max(t.first, len(t.seen)-decade)+1]) {
		if r := t.recurrenceAt(at); r.stdErr() < recurrenceError*max(1, r.value) {
			return &r
		}
	}
	return nil
}

const (
	// clearCutoff is the lead that shows a steep tail to have ended, a factor of 400. A Lévy walk's
	// tail also steepens where the sample runs out of long runs, so the usual lead is too little.
	clearCutoff = 2 * deficit
	// An interval of α that reaches vagueAlpha says too little to stand against a plateau. A higher
	// limit would rule out fewer Lévy walks, and recognise less diffusion.
	vagueAlpha = 2.2
	// A plateau is late if it begins beyond latePlateau of the reach, where the age of the tracks matters.
	latePlateau = 1.0 / 8
)

// mayOutlast reports whether a tail, which may be nil, keeps a plateau from being final: it
// may be a Lévy walk's, or the plateau comes so late that it may be due to ageing, which
// levels D(t) off after a fresh start.
func (e *tailEvidence) mayOutlast(p *plateau) bool {
	if e == nil {
		return false
	}
	t := e.fit
	if e.alpha.value >= 1 && cutoffLead(t.decayFrom(t.first), t.shift) > clearCutoff {
		return false
	}
	// Long tracks outlast their longest runs. A tail that is not seen to steepen has then only run out of them.
	if e.isCarried() && e.alpha.low < 1 && e.alpha.high < vagueAlpha {
		return true
	}
	return e.alpha.value < 1 && p.From > latePlateau*t.reach && (e.isCarried() || t.fresh)
}

// straightStretchesOutlast reports whether they are seen beyond a lag, and not seen to die
// out. They show a weak tail long before D(t) does.
func straightStretchesOutlast(scales []scale, lag float64) bool {
	const (
		// Only shares that are three standard errors above 0 count.
		mostError = 1.0 / 3
		// The last few scales are used, and at least enough to leave a slope a degree of freedom.
		few, enough = 4, 3
		// They must reach well beyond the lag: by this factor, the step from one scale to the next.
		beyond = 1.5
		// They die out if they fall with this exponent or more: a Lévy walk's 1, and a margin for error.
		dying = 1.1
	)
	for _, share := range []func(scale) statistic{straightShare, exactShare} {
		seen := lastOf(measured(scales, share, mostError), few)
		if len(seen) < enough || windowOf(seen).To <= beyond*lag {
			continue
		}
		// Sway hides exact stretches at some short scales and not at others, so the last ones must agree.
		alpha, _ := decayOf(seen, share).exponent()
		late, stdErr := decayOf(lastOf(seen, enough), share).exponent()
		if max(alpha, late-stdErr) < dying {
			return true
		}
	}
	return false
}

// bends says that paths which keep bending carry the autocorrelation in a window.
type bends struct {
	Window
	// carried is the share that is left to straight stretches.
	carried statistic
	// afterRuns says that straight stretches carry it at shorter times, as they do where long runs curve.
	afterRuns bool
}

// findBends returns nil unless paths that keep bending are shown to carry the autocorrelation at the longest scales.
func findBends(scales []scale) *bends {
	// A walk with very gentle turns bends too, but holds stretches that are exactly straight:
	// half of the straight ones or more, where smooth bending gives a quarter at most.
	const mostExact = 0.3
	known := measured(scales, correlatedShare, correlationError)
	seen := lastOf(known, fourfold+1)
	if len(seen) == 0 {
		return nil
	}
	carried := carriedOver(seen)
	excessOfExact := sumOf(seen, exactShare).minus(sumOf(seen, straightShare).scaled(mostExact))
	if !(carried.upper(notable) < tooLittleCarried) || excessOfExact.lower(notable) > 0 {
		return nil
	}
	return &bends{Window: windowOf(seen), carried: carried, afterRuns: slices.ContainsFunc(known, showsRuns)}
}

// showsRuns reports whether straight stretches carry more of a scale's autocorrelation than smooth bending could give them.
func showsRuns(at scale) bool {
	// Any path is straight while it keeps its direction. Once the autocorrelation has fallen to
	// this share, straight stretches carry at most 0.41 of a Gaussian velocity's.
	const turned = 0.75
	return at.correlated.value < turned && at.straight.over(at.correlated).value > tooLittleCarried
}
