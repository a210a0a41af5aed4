package motion

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/internal/numeric"
)

const (
	// crossoverLead is the lead in χ² that a power law needs over a simple crossover. If another
	// curve lies δ standard errors from the true one, its lead is normal with mean −δ² and standard
	// deviation 2δ. Whatever δ is, that exceeds z² at most as often as a normal deviate exceeds z: here 1.4%.
	crossoverLead = notable * notable
	// misfitLevel is how often chance makes a true power law seem not to fit.
	misfitLevel = 0.05
	// Both laws have four parameters: two sizes and two times; or a size, an exponent, a shift and a cut-off.
	memoryParameters = 4
	// crossoverMemories is the number of exponential memories in a simple crossover, at most.
	crossoverMemories = 2
)

// powerBeatsCrossover reports whether, from one sample of D to another, a power law fits the movers'
// memory of direction better than one or two exponentials do. The comparison begins a factor of
// four earlier, where the curve is best known; what bodies do before that says nothing of these
// times. If sway or tracking errors keep the power law from fitting, it begins a doubling later, and so on.
func (s *spreading) powerBeatsCrossover(first, to int) bool {
	for from := max(0, first-fourfold); from+eightfold <= to; from += twofold {
		d := s.memoryFrom(from)
		if d == nil {
			continue
		}
		chiSquare := d.fitFadingPower()
		chance := distuv.ChiSquared{K: float64(len(d.times) - memoryParameters)}
		if chance.Survival(chiSquare) > misfitLevel {
			return d.fitCrossover()-chiSquare > crossoverLead
		}
	}
	return false
}

// memoryFrom returns the autocorrelation after a sample of D, for as long as it is known to be
// positive, or nil if that is under a factor of eight in time. The first share is that sample, which
// sums the autocorrelation over all earlier lags.
func (s *spreading) memoryFrom(from int) *decay {
	// How fast the individuals are is no part of the shape, and would be most of its error.
	size := s.d[from+twofold].statistic
	sum := s.d[from].scaled(float64(s.dim)).over(size)
	if !(sum.value > 0) {
		return nil
	}
	times := []float64{s.d[from].lag}
	shares := []statistic{sum}
	later := s.autocorrelation[from:]
	for _, at := range later {
		share := at.over(size)
		if !(share.stdErr() < correlationError*share.value) {
			break
		}
		times = append(times, at.lag)
		shares = append(shares, share)
	}
	if len(times) <= eightfold {
		return nil
	}
	d := newDecay(times, shares)
	d.observe = func(m law, i int) float64 {
		if i == 0 {
			return integral(m, times[0])
		}
		return betweenChords(m, later[i-1])
	}
	return d
}

// integral sums a law from 0 to a time. It goes by the root of time, in which a power law is smoother.
func integral(m law, time float64) float64 {
	return numeric.Panel(func(root float64) float64 { return 2 * root * m(root*root) }, 0, math.Sqrt(time))
}

// betweenChords returns what the product of two chords sees of an autocorrelation: its mean over
// the sample's lags, weighted by a triangle. It uses Gauss's three-point rule for that weight.
func betweenChords(m law, at sample) float64 {
	// These match the second and fourth moments of the triangle on −1 to 1, which are 1/6 and 1/15.
	const squaredNode, outerWeight = 2.0 / 5, 5.0 / 24
	step := math.Sqrt(squaredNode) * (at.to - at.lag)
	return outerWeight*(m(at.lag-step)+m(at.lag+step)) + (1-2*outerWeight)*m(at.lag)
}

// fitCrossover returns the least χ² of one or two exponentials.
func (d *decay) fitCrossover() float64 {
	one := d.exponentialScore() - akaike(0, exponentialParameters)
	two := d.mixtureScore(crossoverMemories, slowestDecay*d.last()) - akaike(0, memoryParameters)
	return min(one, two)
}

// fitFadingPower returns the least χ² of (t + shift)^(−α)·exp(−t/cutoff). The search is over the
// logarithms of the three. If it misses the best, a power law is only less often found.
func (d *decay) fitFadingPower() float64 {
	chiSquare := func(logs []float64) float64 {
		alpha := min(steepestCutoff, math.Exp(logs[0]))
		shift := math.Exp(logs[1])
		cutoff := math.Exp(logs[2])
		misfit, _ := d.fit(func(t float64) float64 { return math.Exp(-alpha*math.Log(t+shift) - t/cutoff) })
		return misfit
	}
	_, least := numeric.Minimise(chiSquare, []float64{math.Log(startingAlpha), math.Log(d.first()), math.Log(d.last())}, 1)
	return least
}
