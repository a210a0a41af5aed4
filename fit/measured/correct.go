package measured

import (
	"math"
	"math/rand/v2"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/internal/numeric"
)

// An allowance holds the turns that are added to those seen.
type allowance struct {
	// gentle is the number of turns too gentle to be seen, for each turn that is seen.
	gentle float64
	// close is the number of turns merged with a neighbour, for each turn that is seen or gentle.
	close float64
}

// A correction takes the runs as cut to the runs that were made.
type correction struct {
	dim   int
	bands bands
	// frame is the frame interval, and deadTime the least time between two turns that are told apart.
	frame, deadTime float64
}

// deadFrames is the segmenter's dead time. It takes a turn only where the heading changes more
// sharply than anywhere within half a chord, and a turn falls half a frame from a point at most.
func deadFrames(chord int) float64 { return float64(chord+1) / 2 }

// The allowance has four constants. They, and the powers in the formulas below, are fitted
// so that μ errs least in the study `runs`, while it scatters at most 1.3 times as much as the
// runs as cut in the study `halves` (docs/accuracy.md).
const (
	// gentleGain is above 1 because the middle band has itself lost some turns.
	gentleGain = 1.2
	// mostGentleDensity bounds the density of the gentle band, relative to that of the middle one.
	mostGentleDensity = 2
	// closeGain is the share of a counter's dead-time correction that exponential runs are given.
	closeGain = 0.5
	// mostRateExcess bounds the rate at which young runs end, relative to the mean rate.
	mostRateExcess = 2.5
)

// gentleShortfall returns how many gentle turns are lacking, for each turn seen, if the density
// of the turns' angles goes on towards 0° as it does in the two bands above the gentle one.
// Merged turns flatten the rise that is seen, so it is continued more steeply.
func (c correction) gentleShortfall(seen tally) float64 {
	if seen[middleTurns] == 0 {
		return 0
	}
	_, middle, wide := c.bands.densities(seen, c.dim)
	rise := middle / wide
	return c.shortfallAt(seen, min(mostGentleDensity, gentleGain*rise*rise*rise))
}

// shortfallAt is gentleShortfall for a given density of the gentle band, relative to that of the middle one.
func (c correction) shortfallAt(seen tally, density float64) float64 {
	gentle, middle, _ := c.bands.densities(seen, c.dim)
	return max(0, density*middle-gentle) * c.bands.size(0, c.dim) / seen[turns]
}

// closeShortfall returns how many turns fall within the dead time of another, for each turn
// that does not. As for a counter, that is the dead time times the rate at which runs end.
//
// The rate is wanted for runs younger than any that can be seen, and is measured on those of one
// to three chords. For exponential runs it is 1/μ at every age. Where it exceeds 1/μ it falls
// with age, and so is higher still at the start.
func (c correction) closeShortfall(seen tally) float64 {
	if seen[earlyEnds] == 0 {
		return 0
	}
	excess := max(1, min(mostRateExcess, seen.earlyRate()*seen.meanRun()))
	return closeGain * c.deadTime * seen.earlyRate() * excess * excess
}

// likely returns the allowance that gives the values. A turn at a stop is seen however gentle it
// is, and two turns with a stop between them are told apart. So the more a mover stops to turn, the less is added.
func (c correction) likely(seen tally) allowance {
	weight := seen.movingShare() * seen.movingShare()
	return allowance{
		gentle: weight * c.gentleShortfall(seen),
		close:  weight * c.closeShortfall(seen),
	}
}

// counted describes the likely allowance.
func (c correction) counted(seen tally, turnDegrees float64) *Counted {
	added := c.likely(seen)
	return &Counted{
		LeastDegrees: turnDegrees,
		LeastTime:    c.deadTime,
		Gentle:       added.gentle / (1 + added.gentle) / (1 + added.close),
		Close:        added.close / (1 + added.close),
	}
}

// greatest returns the allowance at the far end of the interval. Stops then hide as much as other
// turns do, the correction is made twice over, and the gentle band is at least filled to its bound.
// The near end has no allowance.
func (c correction) greatest(seen tally) allowance {
	twiceOver := func(added float64) float64 { return (1+added)*(1+added) - 1 }
	return allowance{
		gentle: max(twiceOver(c.gentleShortfall(seen)), c.shortfallAt(seen, mostGentleDensity)),
		close:  twiceOver(c.closeShortfall(seen)),
	}
}

// deviates holds a standard normal number for each thing that the tracks cannot settle. All are
// 0 for the best values.
type deviates struct{ hiddenTurns, angles, pauses, speed float64 }

// angleError is the relative standard error of 1 − ψ that more tracks do not lessen, as sway and
// inertia bend the chords between which a turn is measured. It is fitted to the study `runs`.
const angleError = 0.05

// between takes a standard normal number to one with a given median and 95% interval, which
// is never under the interval's low end.
func between(low, median, high, deviate float64) float64 {
	if deviate < 0 {
		return max(low, median+(median-low)*deviate/numeric.Z95)
	}
	return median + (high-median)*deviate/numeric.Z95
}

// estimate returns the parameters behind a tally, with a draw for each resampled tally.
func (c correction) estimate(seen tally, samples []tally, rng *rand.Rand) estimate.Uncertain {
	u := estimate.Uncertain{Best: c.parameters(seen, deviates{})}
	for _, sample := range samples {
		d := deviates{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}
		u.Draws = append(u.Draws, c.parameters(sample, d))
	}
	return u
}

// parameters returns the parameters of the runs behind a tally.
func (c correction) parameters(seen tally, d deviates) estimate.Parameters {
	likely, greatest := c.likely(seen), c.greatest(seen)
	added := allowance{
		gentle: between(0, likely.gentle, greatest.gentle, d.hiddenTurns),
		close:  between(0, likely.close, greatest.close, d.hiddenTurns),
	}
	count := seen[turns] * (1 + added.gentle) * (1 + added.close)
	resting := c.restTime(seen, d.pauses)
	speed := runningSpeed(seen, d.speed)

	p := unknown(c.dim)
	p.Mu = (seen.time() - resting) / count
	p.RunTime = law.Exponential{Scale: p.Mu}
	p.Rest = resting / count
	p.Psi = max(-1, 1-(1-c.persistence(seen, added))*(1+angleError*d.angles))
	p.SpeedMean = speed
	p.SpeedMoment2 = speed * speed * (1 + seen.speedVariance())
	p.SpeedFloor = speed * speed * (1 + seen.sharedSpeedVariance())
	p.SpeedMemory = 0
	p.Wobble = c.wobble(seen, added)
	return p
}

// persistence returns ψ. The gentle turns join the mean cosine first. A cut that merges k
// independent turns then has a mean cosine of ψ^k. With k geometric and of mean 1 + b, the mean
// over cuts is ψ/(1 + b(1 − ψ)), which is solved for ψ.
func (c correction) persistence(seen tally, added allowance) float64 {
	merged := (seen.persistence() + added.gentle*c.bands.gentleCosine(c.dim)) / (1 + added.gentle)
	b := added.close
	if merged <= -1/(1+2*b) {
		return -1 // the cuts reverse as much as merged reversals would, or more
	}
	return merged * (1 + b) / (1 + b*merged)
}

// runningSpeed returns the mean speed of the runs. It is too low if a mover brakes for its turns,
// so the interval takes in the speed far from any turn. Beyond that it allows for jitter, which
// lengthens a chord that sways by 15° by 3%.
func runningSpeed(seen tally, deviate float64) float64 {
	const margin = 0.03
	whole := seen.meanSpeed()
	mid := whole
	if seen[windows] > 0 {
		mid = seen[midSpeeds] / seen[windows]
	}
	return between((1-margin)*min(whole, mid), whole, (1+margin)*max(whole, mid), deviate)
}

// restTime returns the time spent at rest. A step that cuts the corner of a sharp turn is slow
// too, so a pause of one step counts as running. At the least only stops are rests, since a stride
// makes pauses up to a chord long. At the most every pause is one, and each turn hides a frame more.
func (c correction) restTime(seen tally, deviate float64) float64 {
	least := seen[stopTime]
	likely := least + seen[pauseTime]
	unseen := min(seen[turns]*c.frame, seen[runTime]/4) // which leaves time to run in at any deviate
	return between(least, likely, likely+seen[slowStepTime]+unseen, deviate)
}

// wobble returns the rotational diffusion coefficient, from the loss of heading within runs
// that the gentle turns do not explain.
func (c correction) wobble(seen tally, added allowance) float64 {
	gentleRate := added.gentle / seen.meanRun()
	loss := seen.headingLoss() - gentleRate*(1-c.bands.gentleCosine(c.dim))
	if c.dim == 1 || !(loss > 0) || math.IsInf(loss, 1) {
		return 0
	}
	return loss / float64(c.dim-1)
}
