package motion

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate"
)

// Onset says how a change comes about.
type Onset string

const (
	// Sudden is a step from one level to another.
	Sudden Onset = "sudden"
	// Gradual is a rise or a fall throughout the film.
	Gradual Onset = "gradual"
	// Ageing is a gradual change that goes as a power of the time since the tracks began, so that
	// the MSD from their start grows with another power than the one averaged over time.
	Ageing Onset = "ageing"
	// Irregular is any other course, such as a dip with a recovery.
	Irregular Onset = "irregular"
)

// Change is a change in the movers over the film, by enough to matter.
type Change struct {
	Onset Onset `json:"onset"`
	// Time is when a sudden one happens, and nil for any other.
	Time *float64 `json:"time"`
	// InTurning says that the speed from step to step holds, while that over longer times changes with how the movers turn.
	InTurning bool `json:"in_turning"`
	// Ratio is the speed in Late over that in Early: the parts of the film that differ most.
	Ratio *estimate.Quantity `json:"ratio"`
	Early Window             `json:"early"`
	Late  Window             `json:"late"`
}

const (
	// leastChange is the factor in speed that matters. It changes D by 44%, which is beyond its usual interval.
	leastChange = 1.2
	// changeDeviate is exceeded by chance, in either direction, once in 3,000. With ten pairs of fifths and a
	// split, for each of two lengths of chord, under 1% of steady films show a change.
	changeDeviate = 3.6
	// Beside the best split in two, the film's fifths are compared.
	fifths = 5
	// Each side of a split holds at least this share of the tracks' time.
	leastSide = 0.1
)

// findChange returns nil unless the movers change. It looks at single steps first, and then at longer chords.
func (e *evidence) findChange(steps *course) *Change {
	// Without a plateau, chords of usualChord steps show a change in turning if runs last from a few steps to a few dozen.
	const usualChord = 16
	if steps == nil {
		return nil
	}
	if change := steps.change(); change != nil {
		return change
	}
	chord := float64(usualChord)
	if e.plateau != nil {
		chord = max(usualChord/2, e.plateau.From)
	}
	// A chord must be short beside a fifth of the film.
	chord = min(chord, (e.film.end-e.film.begin)/e.film.frame/(2*fifths))
	change := e.film.course(e.driftPath, int(chord)).change()
	if change != nil {
		change.InTurning = true
	}
	return change
}

// change returns the largest contrast that is shown and matters, or nil.
func (c *course) change() *Change {
	if c == nil {
		return nil
	}
	fit := c.fitShapes()
	if fit.split == 0 {
		return nil
	}
	before, after := binSpan{0, fit.split}, binSpan{fit.split, c.bins}
	change := c.contrast(before, after)
	if change != nil && fit.onset() == Sudden {
		change.Onset = Sudden
		change.Time = new(c.timeOfStep(fit.split))
		change.Early.To, change.Late.From = *change.Time, *change.Time
		return change
	}
	size := func(change *Change) float64 { return math.Abs(math.Log(change.Ratio.Value)) }
	parts := c.equalShares(fifths)
	for i, early := range parts {
		for _, late := range parts[i+1:] {
			if other := c.contrast(early, late); other != nil && (change == nil || size(other) > size(change)) {
				change = other
			}
		}
	}
	if change != nil {
		change.Onset = fit.smoothOnset()
	}
	return change
}

// contrast returns the change from some bins to later ones, or nil unless it is shown and matters.
func (c *course) contrast(early, late binSpan) *Change {
	if !c.isSampled(early) || !c.isSampled(late) {
		return nil
	}
	ratio := c.index(late).over(c.index(early))
	size := math.Abs(math.Log(ratio.value))
	stops := ratio.value == 0
	margin := ratio.log().margin(changeDeviate)
	if c.blocks {
		margin *= ratio.serialInflation()
	}
	if !stops && !(size > math.Log(leastChange) && size > margin) {
		return nil
	}
	window := func(s binSpan) Window { return Window{From: c.timeAt(float64(s.from)), To: c.timeAt(float64(s.to))} }
	return &Change{Ratio: ratio.positiveQuantity(0, ""), Early: window(early), Late: window(late)}
}

// timeOfStep places a step within the two bins about a split, by how far each has got from one level to the other.
func (c *course) timeOfStep(split int) float64 {
	before := c.index(binSpan{0, max(1, split-1)}).value
	after := c.index(binSpan{min(c.bins-1, split+1), c.bins}).value
	at := float64(split - 1)
	for bin := split - 1; bin <= split; bin++ {
		share := (c.index(binSpan{bin, bin + 1}).value - after) / (before - after)
		if math.IsNaN(share) {
			share = float64(split - bin)
		}
		at += max(0, min(1, share))
	}
	return c.timeAt(at)
}

// shapes holds the squared misfits of some shapes to a course, each with two levels or coefficients.
type shapes struct {
	level, step, line, power float64
	// split is the first bin after the best step, or 0 if there is no room for one.
	split int
}

func (c *course) fitShapes() (fit shapes) {
	var bins []int
	var times, logTimes, values, weights []float64
	var all float64
	for bin := range c.bins {
		span := binSpan{bin, bin + 1}
		if value := c.index(span).value; !math.IsNaN(value) {
			bins = append(bins, bin)
			times = append(times, float64(bin)+0.5)
			logTimes = append(logTimes, math.Log(float64(bin)+0.5))
			values = append(values, value)
			weights = append(weights, c.watched(span).value)
			all += weights[len(weights)-1]
		}
	}
	misfit := func(x []float64) (sum float64) {
		intercept, slope := stat.LinearRegression(x, values, weights, false)
		for i, value := range values {
			residual := value - intercept - slope*x[i]
			sum += weights[i] * residual * residual
		}
		return sum
	}
	// The weights only count relatively, but the regression takes their sum for the size of the sample.
	for i := range weights {
		weights[i] *= float64(len(weights)) / all
	}
	fit.level = stat.PopVariance(values, weights) * float64(len(weights))
	fit.line = misfit(times)
	fit.power = misfit(logTimes)
	fit.step = math.Inf(1)
	isEarly := make([]float64, len(bins))
	var share float64
	for i := 1; i < len(bins); i++ {
		isEarly[i-1] = 1
		share += weights[i-1] / float64(len(weights))
		if own := misfit(isEarly); share >= leastSide && share <= 1-leastSide && own < fit.step {
			fit.step, fit.split = own, bins[i]
		}
	}
	return fit
}

// A shape describes a course if it explains this share of its variance, of which noise is a part.
const leastExplained = 0.5

func (s shapes) onset() Onset {
	if s.step < min(s.line, s.power, (1-leastExplained)*s.level) {
		return Sudden
	}
	return s.smoothOnset()
}

// smoothOnset names a course that is no step. One that is straightest against the logarithm of time may be ageing.
func (s shapes) smoothOnset() Onset {
	switch {
	case min(s.line, s.power) > (1-leastExplained)*s.level:
		return Irregular
	case s.power < s.line:
		return Ageing
	}
	return Gradual
}

// confirmAgeing calls a change merely gradual, unless the MSD from the tracks' start is shown to grow unlike the averaged one.
func (m *Motion) confirmAgeing() {
	if m.Change == nil || m.Change.Onset != Ageing {
		return
	}
	if m.MSDExponent != nil && m.MSDExponentFromStart != nil {
		low, high := m.MSDExponentFromStart.Interval()
		averaged := m.MSDExponent.Value
		if math.Abs(m.MSDExponentFromStart.Value-averaged) > mostBend && (averaged < low || averaged > high) {
			return
		}
	}
	m.Change.Onset = Gradual
}
