package calibrate

import (
	"math"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
)

// A family is a set of run-time laws.
type family struct {
	name string
	// tailed marks the family with a power tail.
	tailed bool
	// own describes runScale and the shapes that the family uses.
	own []description
	// typical holds values of own from which a search can start.
	typical []float64
	law     func(c candidate) law.Law
}

// Runs much shorter than a frame cannot be told from diffusion, and are slow to simulate.
var (
	meanRun     = description{"the mean run time", logarithmic(1, 0.3, 1e5)}
	quartileRun = description{"the run time", logarithmic(1, 0.3, 1e5)}
	scaleRatio  = description{"the ratio of the mixture's scales", logarithmic(1, 1.5, 1e4)}
	timeShare   = description{"the shares of the mixture", logistic(0.003, 0.997)}
)

// power is a power tail. Its coordinates are the time that a quarter of runs
// exceed, and 1/(1+α); both stay finite from α near −1 to the exponential limit.
var power = &family{
	name:    "power",
	tailed:  true,
	own:     []description{quartileRun, {"α", linear(5, 1.0/(1+law.LargestAlpha), 4)}},
	typical: []float64{5, 0.6},
	law: func(c candidate) law.Law {
		l := law.Burr{Alpha: 1/c.value(shape1) - 1, Scale: 1, Shape: c.value(body)}
		l.Scale = c.value(runScale) / l.InverseSurvival(0.25)
		switch {
		case c.has(cutOff):
			const leastRate = 1e-12 // keeps the time of the cut-off finite
			return law.Tempered{Power: l, Cutoff: 1 / max(c.value(cutoff), leastRate)}
		case c.has(freeBody):
			return l
		}
		return law.Lomax{Alpha: l.Alpha, Scale: l.Scale}
	},
}

// leastStationaryAlpha is where a fit with a stationary start stops, since
// nearly every track is then one straight line.
const leastStationaryAlpha = 0.02

// rivals holds the families without a power tail. The last rival, a power tail
// with a cut-off, is an effect on power.
var rivals = []*family{
	{
		name: "exponential", own: []description{meanRun}, typical: []float64{5},
		law: func(c candidate) law.Law { return law.Exponential{Scale: c.value(runScale)} },
	},
	{
		name: "gamma", own: []description{meanRun, {"the gamma shape", logarithmic(1, 0.05, 100)}}, typical: []float64{5, 0.7},
		law: func(c candidate) law.Law {
			return law.Gamma{Shape: c.value(shape1), Scale: c.value(runScale) / c.value(shape1)}
		},
	},
	{
		name: "lognormal", own: []description{meanRun, {"the log-normal shape", logarithmic(3, 0.1, 4)}}, typical: []float64{5, 1.3},
		law: func(c candidate) law.Law {
			shape := c.value(shape1)
			return law.LogNormal{Shape: shape, Scale: c.value(runScale) * math.Exp(-shape*shape/2)}
		},
	},
	{
		name: "two-exponential", own: []description{meanRun, scaleRatio, timeShare}, typical: []float64{5, 10, 0.5},
		law: func(c candidate) law.Law {
			return mixture(c.value(runScale), []float64{1, c.value(shape1)}, []float64{1 - c.value(shape2), c.value(shape2)})
		},
	},
	{
		name: "three-exponential", own: []description{meanRun, scaleRatio, timeShare, scaleRatio, timeShare}, typical: []float64{5, 6, 0.6, 10, 0.4},
		law: func(c candidate) law.Law {
			slower, slowest := c.value(shape2), c.value(shape4)
			return mixture(c.value(runScale), []float64{1, c.value(shape1), c.value(shape1) * c.value(shape3)},
				[]float64{1 - slower, slower * (1 - slowest), slower * slowest})
		},
	},
}

// mixtures holds the rivals that mix exponential laws, the simpler first.
var mixtures = rivals[len(rivals)-2:]

// mixture returns exponential laws with scales in the given ratios, which take the
// given shares of all time. A camera sees shares of time, and not of runs.
func mixture(mean float64, ratios, shares []float64) law.Mixture {
	var rate float64
	for i := range ratios {
		rate += shares[i] / ratios[i]
	}
	var m law.Mixture
	for i := range ratios {
		m.Weights = append(m.Weights, shares[i]/ratios[i]/rate)
		m.Scales = append(m.Scales, mean*rate*ratios[i])
	}
	return m
}

// describe returns a parameter's name and axis for this candidate.
func (c candidate) describe(p parameter) description {
	if p == kappa && c.onLine {
		return description{descriptions[p].name, concentration(-2, 2)}
	}
	if int(p) >= len(c.family.own) {
		return descriptions[p]
	}
	d := c.family.own[p]
	if c.family.tailed && p == shape1 && c.start == walk.Stationary && !c.has(cutOff) {
		d.most = 1 / (1 + leastStationaryAlpha)
	}
	return d
}
