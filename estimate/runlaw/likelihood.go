package runlaw

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A shape is a law of times, in units of the sample's start.
type shape interface {
	// survival returns the chance that a time exceeds t. It also returns the integral of that
	// from t on, which is the survival of what is left of a span that is met under way, up to a factor.
	survival(t float64) (whole, left float64)
}

// A population is a law together with how individuals differ, and how their tracks begin.
type population struct {
	shape
	// spread is the standard deviation of the logarithm of an individual's time scale: an
	// accelerated failure time model with a shared frailty (Klein, Pelz and Zhang 1999).
	spread float64
	// fresh says that the tracks begin as a span does, and not at a random moment within one.
	fresh bool
}

// greatestSpread is a factor of 400 between the middle 95% of the individuals.
const greatestSpread = 1.5

// scales returns the chances that an individual's time scale is so many bins longer
// than the median one, from −reach to reach. They cover three standard deviations.
func (p population) scales() (reach int, chances []float64) {
	if p.spread == 0 {
		return 0, []float64{1}
	}
	reach = int(math.Ceil(3 * p.spread / binWidth))
	for shift := -reach; shift <= reach; shift++ {
		z := float64(shift) * binWidth / p.spread
		chances = append(chances, math.Exp(-z*z/2))
	}
	floats.Scale(1/floats.Sum(chances), chances)
	return reach, chances
}

// A lifeTable holds logarithms for consecutive bins: of the survival at the bin's start, of
// that at its middle, and of the chance to end within it.
type lifeTable struct{ reached, censored, ended []float64 }

// impossible stands for a chance that is 0 after rounding. The survival that such a chance is
// divided by is held at its root, so that their ratio stays as good as 0.
const impossible = 1e-300

func newLifeTable(survival []float64) (t lifeTable) {
	for i := range len(survival) - 1 {
		start, end := survival[i], survival[i+1]
		t.reached = append(t.reached, math.Log(max(start, math.Sqrt(impossible))))
		t.censored = append(t.censored, math.Log(max(math.Sqrt(start*end), impossible)))
		t.ended = append(t.ended, math.Log(max(start-end, impossible)))
	}
	return t
}

// tables returns the life tables of spans that begin within a track and of those under way, from a first bin to a last.
func (p population) tables(first, last int) (begun, underWay lifeTable) {
	var whole, left []float64
	for bin := first; bin <= last+1; bin++ {
		w, l := p.survival(edge(bin))
		whole = append(whole, w)
		left = append(left, l)
	}
	begun = newLifeTable(whole)
	if p.fresh {
		return begun, begun
	}
	return begun, newLifeTable(left)
}

// cost returns −2 ln likelihood, given that each span outlasts the sample's start.
func (s *sample) cost(p population) float64 {
	reach, chances := p.scales()
	begun, underWay := p.tables(-reach, s.bins+reach)
	individuals := s.individuals
	if reach == 0 {
		individuals = []history{{tallies: s.pooled, tracks: 1}}
	}
	logChances := make([]float64, len(chances))
	for k, chance := range chances {
		logChances[k] = math.Log(chance)
	}
	// The k-th of these is for an individual whose first bin is the k-th of the tables.
	logLikelihoods := make([]float64, len(chances))
	var sum float64
	for _, h := range individuals {
		copy(logLikelihoods, logChances)
		for _, t := range h.tallies {
			table := &begun
			if t.underWay {
				table = &underWay
			}
			outcome := table.ended
			if t.unfinished {
				outcome = table.censored
			}
			for k := range logLikelihoods {
				logLikelihoods[k] += t.count * (outcome[k+t.bin] - table.reached[k])
			}
		}
		sum += h.tracks * floats.LogSumExp(logLikelihoods)
	}
	return -2 * sum
}

// begun returns how many spans that last over t are begun in a unit of time, over all individuals and
// up to a factor. One whose time scale is twice as long begins half as many.
func (p population) begun(t float64) (rate float64) {
	reach, chances := p.scales()
	for k, chance := range chances {
		scale := edge(k - reach)
		whole, _ := p.survival(t / scale)
		rate += chance * whole / scale
	}
	return rate
}
