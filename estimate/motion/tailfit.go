package motion

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/numeric"
)

const (
	// vaguest is the relative error up to which a share is fitted. It means that about
	// three tracks still hold a stretch so long.
	vaguest = 0.6
	// The tail starts where R(t) has fallen to tailShare, about 1/e. An earlier start would narrow
	// α's interval, and bias it more. Above bodyShare, ordinary runs still bend R(t).
	tailShare, bodyShare = 0.37, 0.25
	// shortestChord is the first that a tracker's noise leaves alone.
	shortestChord = 4
	// fewestScales is the least that is fitted: one more than a shifted power law has parameters.
	fewestScales = 4

	// The exponents that are tried reach well beyond a Lévy walk's on both sides, and miss 0, where
	// a fresh start leaves nothing to fit. An interval that reaches an end is unbounded there.
	leastAlpha, greatestAlpha, alphaStep = -0.498, 3, 0.005
	// The shift's error is first sized for startingAlpha, the middle of a Lévy walk's range, and then
	// for the fitted exponent. That is kept from flattestBody to steepestBody there, since R is raised to 1/α.
	startingAlpha, flattestBody, steepestBody = 0.5, 0.1, 1.2
	// edgeWidening multiplies the χ² that bounds an interval where there is a view or walls. The
	// weights take the movers to be spread evenly, and the longest stretches rest on that.
	edgeWidening = 2
	// Tracks that last outlasting times their longest straight stretches may lack the longest
	// runs. The intervals then also cover runs that are at most oldestRun times as old as those.
	outlasting, oldestRun = 4, 2
)

// A tailRange is the scales at which R(t) is measured.
type tailRange struct {
	*spreading
	seen []scale
	// first is the first scale of the tail.
	first int
}

func (t tailRange) fitted() []scale { return t.seen[t.first:] }

// A tailFit is a Tail in frames.
type tailFit struct {
	tailRange
	start
	// shift is the time by which the power law is shifted, and body is R(t) as Lomax's law would begin it.
	shift float64
	body  law
	// decay is R(t) as it was fitted, and chiSquare is that of the best fit.
	decay     *decay
	chiSquare float64
	// speedProduct turns R(t) into a velocity autocorrelation, and runs gives the speeds along straight stretches.
	speedProduct statistic
	runs         speedLaw
	// best and plausible are the fit and the edge of its 95% region, for a power law without an end.
	best      amplitude
	plausible []amplitude
}

// fitTail returns nil unless straight stretches are seen at enough scales.
func (s *spreading) fitTail(scales []scale) *tailFit {
	straight := measured(scales, straightShare, vaguest)
	seen := measured(scales, survivalShare, vaguest)
	if min(len(straight), len(seen)) < fewestScales {
		return nil
	}
	t := tailRange{spreading: s, seen: seen, first: firstOfTail(seen)}
	freshness := s.freshness(straight)
	fit := t.fit(start{fresh: freshness > freshAbove, oldest: math.Inf(1)})

	// The intervals take in other starts, where these cannot be ruled out.
	var others []amplitude
	if freshness > maybeFresh && !fit.fresh {
		others = t.fit(start{fresh: true, oldest: math.Inf(1)}).plausible
	}
	// Most of the time in a heavy tail is spent in runs so rare that a few long tracks usually lack
	// them, and their scatter cannot show it. That steepens R(t), as a start a little before would.
	if longest := windowOf(seen).To; s.reach > outlasting*longest {
		others = append(others, t.fit(start{fresh: true, oldest: oldestRun * longest}).plausible...)
	}
	fit.plausible = slices.Concat(fit.plausible, others)
	return &fit
}

// firstOfTail returns the scale at which R(t) has fallen to tailShare, or an earlier one
// if that leaves less than a factor of ten.
func firstOfTail(seen []scale) int {
	latest := len(seen) - fewestScales
	for i, at := range seen[:latest] {
		if at.chord >= shortestChord && (at.survival.value < tailShare || i >= len(seen)-decade) {
			return i
		}
	}
	return latest
}

// decayFrom returns R(t) from one scale on.
func (t *tailFit) decayFrom(from int) *decay {
	d := survivalDecay(t.seen[from:])
	if t.fresh {
		d.observe = t.ageing(t.seen[from:], t.oldest, t.body)
	}
	return d
}

// timeInBody returns the first time of a fit, times how far R is still above bodyShare there.
func timeInBody(first survival) float64 { return first.time * max(0, first.value-bodyShare) }

// bodyOf returns the exponent and onset of the Lomax law that stands for the body. The onset is
// the time at which the power law reaches 1, or the first time of its fit if that is sooner.
func bodyOf(fit trial, first survival) (alpha, onset float64) {
	alpha = max(flattestBody, min(steepestBody, fit.alpha))
	return alpha, min(first.time, math.Exp(fit.logFactor/alpha))
}

// decayWithShiftError returns R(t) in the tail, allowing for an error in the shift.
func (t *tailFit) decayWithShiftError(alpha, onset float64) *decay {
	shiftError := math.Hypot(shiftErrorPerOnset*onset+shiftErrorPerShift*t.shift, shiftErrorFrames)
	// A change of the shift changes R by the share α/(t + shift) of it.
	return t.decayFrom(t.first).withSharedError(power(1, t.shift).times(alpha * shiftError))
}

// fit fits R(t) ∝ (t + shift)^(−α). To first order, the shift stands for the body of any
// run-time law. The tracks say little of it, so its error is tied to the onset of the power law:
// Lomax's law has a shift equal to that, a humped one less, and a rare tail more. A fit that has to
// start while straight stretches are still common lies partly in the body, and is given a larger one.
func (t tailRange) fit(from start) tailFit {
	first := t.fitted()[0].survival
	fit := tailFit{tailRange: t, start: from, shift: shiftPerBody * timeInBody(first)}
	best := trial{alpha: startingAlpha, logFactor: math.Log(first.value * math.Pow(first.time, startingAlpha))}
	var trials []trial
	for range 2 { // the first pass gives the exponent and the onset that size the second's errors
		alpha, onset := bodyOf(best, first)
		fit.body = power(alpha, onset).times(math.Pow(onset, alpha))
		fit.decay = fit.decayWithShiftError(alpha, onset)
		trials = fit.tryExponents(fit.decay)
		best = bestTrial(trials, best)
	}

	fit.chiSquare = best.chiSquare
	fit.speedProduct = t.speedProductAt(t.fitted()[0])
	fit.runs = t.runSpeeds()
	fit.best = fit.amplitudeAt(best.alpha, best.logFactor)
	fit.plausible = fit.edgeOfRegion(trials, best.chiSquare)
	return fit
}

func (t *tailFit) amplitudeAt(alpha, logFactor float64) amplitude {
	return amplitude{alpha: alpha, b: t.speedProduct.value * math.Exp(logFactor), speedLaw: t.runs}
}

// edgeOfRegion returns the edge of the 95% region, from the profile of χ² over some trials and its least value.
func (t *tailFit) edgeOfRegion(trials []trial, least float64) (edge []amplitude) {
	speeds := t.speedProduct
	speedVariance := speeds.covariance(speeds) / (speeds.value * speeds.value)
	factorError := math.Sqrt(t.decay.factorError()*t.decay.factorError() + speedVariance + amplitudeError*amplitudeError)
	bound := t.chiSquareBound(least)
	for _, at := range trials {
		excess := at.chiSquare - least
		if excess <= bound {
			room := math.Sqrt(bound-excess) * factorError
			edge = append(edge, t.amplitudeAt(at.alpha, at.logFactor-room), t.amplitudeAt(at.alpha, at.logFactor+room))
		}
	}
	return edge
}

// A trial is the best fit with one exponent.
type trial struct{ alpha, logFactor, chiSquare float64 }

func (t *tailFit) tryExponents(d *decay) (trials []trial) {
	for alpha := leastAlpha; alpha < greatestAlpha; alpha += alphaStep {
		shape := power(alpha, t.shift)
		if t.fresh && alpha < 0 { // only differences count then, and they must be positive
			shape = shape.times(-1)
		}
		chiSquare, logFactor := d.fit(shape)
		trials = append(trials, trial{alpha: alpha, logFactor: logFactor, chiSquare: chiSquare})
	}
	return trials
}

// bestTrial returns the trial of least χ², or a guess with an infinite χ² if none fits at all.
func bestTrial(trials []trial, guess trial) trial {
	best := trial{alpha: guess.alpha, logFactor: guess.logFactor, chiSquare: math.Inf(1)}
	for _, at := range trials {
		if at.chiSquare < best.chiSquare {
			best = at
		}
	}
	return best
}

// chiSquareBound returns how far χ² may rise above its least value within the 95% region.
func (t tailRange) chiSquareBound(least float64) float64 {
	scales := t.fitted()
	deviate := scales[len(scales)/2].survival.deviate(numeric.Z95)
	// A law that fits badly is known less well than its χ² says.
	bound := deviate * deviate * max(1, least/float64(len(scales)))
	if t.weighted {
		return edgeWidening * bound
	}
	return bound
}

// runSpeeds measures the speeds along straight stretches, at the longest scales.
func (t tailRange) runSpeeds() speedLaw {
	var moments [3]float64
	for _, at := range lastOf(t.fitted(), decade) {
		for k := range moments {
			moments[k] += at.chord * t.of(at.index, func(t *tally) float64 { return t.logSpeed[k] }).value
		}
	}
	mean := moments[1] / moments[0]
	return speedLaw{logSpeed: mean, logSpread: max(0, moments[2]/moments[0]-mean*mean)}
}
