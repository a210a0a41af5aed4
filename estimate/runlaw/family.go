package runlaw

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A family is a set of laws. Its coordinates are of about unit size, and free to take any value.
type family struct {
	name       string
	parameters int
	// start is where a search begins.
	start []float64
	// at returns the law at some coordinates, or nil if they are out of bounds. The penalty
	// is −2 ln of their prior density, up to a constant.
	at func(x []float64) (law shape, penalty float64)
}

var (
	exponential      = exponentials("exponential", -0.5)
	twoExponential   = exponentials("two-exponential", 0, -1.5, -1.5)
	threeExponential = exponentials("three-exponential", 0.3, -1, -1.5, -2.5, -3.5)
)

// farthest bounds the logarithms of times and weights. A factor of e¹⁵ is beyond any film.
const farthest = 15

// exponentials is for a sum of exponential laws. The first coordinate is the logarithm of a rate,
// and each further pair those of another rate and of its weight beside the first.
func exponentials(name string, start ...float64) *family {
	return &family{name: name, parameters: len(start), start: start, at: func(x []float64) (shape, float64) {
		for _, v := range x {
			if math.Abs(v) > farthest {
				return nil, 0
			}
		}
		m := mixture{weights: []float64{1}, rates: []float64{math.Exp(x[0])}}
		for i := 1; i < len(x); i += 2 {
			m.rates = append(m.rates, math.Exp(x[i]))
			m.weights = append(m.weights, math.Exp(x[i+1]))
		}
		return m, 0
	}}
}

// logNormal has the logarithms of the median and of the standard deviation of ln t for coordinates.
var logNormal = &family{name: "lognormal", parameters: 2, start: []float64{0, 0}, at: func(x []float64) (shape, float64) {
	if math.Abs(x[0]) > farthest || math.Abs(x[1]) > 2 {
		return nil, 0
	}
	return logNormalLaw{mean: x[0], deviation: math.Exp(x[1])}, 0
}}

type logNormalLaw struct{ mean, deviation float64 }

func (l logNormalLaw) survival(t float64) (whole, left float64) {
	z := (l.mean - math.Log(t)) / l.deviation
	whole = distuv.UnitNormal.CDF(z)
	beyond := math.Exp(l.mean+l.deviation*l.deviation/2) * distuv.UnitNormal.CDF(z+l.deviation)
	return whole, beyond - t*whole
}

// A powerLaw is Lomax's law with a cut-off, of whose turns a share is missed. With u = cutoffRate·t, the cut-off
// is the factor exp(−(1 − abrupt)·u − abrupt·u²), from exponential at an abruptness of 0 to Gaussian at 1.
type powerLaw struct{ alpha, scale, cutoffRate, abrupt, missed float64 }

// The places of the power family's coordinates.
const (
	alphaAt  = iota
	scaleAt  // the logarithm of the scale
	cutoffAt // the root of the cut-off's rate
	abruptAt // the angle whose squared sine is the abruptness
	missedAt // the logit of the missed share, in prior deviations from its prior mean
)

const (
	// The exponents that are tried. At −1 runs never end, and beyond 4 no film tells the law from an exponential one.
	leastAlpha, greatestAlpha = -0.9, 4
	// noCutoff is a rate that ends no run in any film. It keeps the mean finite where α ≤ 0.
	noCutoff = 1e-6
	// The logit of the share of turns that are missed has a normal prior. It is centred on 40%, which is usual for
	// turns that mildly keep their direction, and allows 3 to 93%. That share also stands in for the
	// shape of the short runs, so it is left this free, and is not taken from the angles.
	missedLogit, missedDeviation = -0.4, 1.5
	// abruptPenalty is what a Gaussian cut-off must gain on an exponential one: Akaike's price of a parameter.
	abruptPenalty = 2
)

func powerAt(x []float64) powerLaw {
	sine := math.Sin(x[abruptAt])
	return powerLaw{
		alpha:      x[alphaAt],
		scale:      math.Exp(x[scaleAt]),
		cutoffRate: noCutoff + x[cutoffAt]*x[cutoffAt],
		abrupt:     sine * sine,
		missed:     1 / (1 + math.Exp(-missedLogit-missedDeviation*x[missedAt])),
	}
}

// The abruptness pays its price through its penalty, and so is not counted as a parameter again.
var power = &family{name: "power", parameters: 4, start: []float64{0.5, -1, 0.15, 0.5, 0}, at: func(x []float64) (shape, float64) {
	l := powerAt(x)
	if l.alpha < leastAlpha || l.alpha > greatestAlpha || math.Abs(x[scaleAt]) > farthest/2 {
		return nil, 0
	}
	runs := lomax(l.alpha, l.scale, noCutoff+(1-l.abrupt)*l.cutoffRate)
	law := cutShort{mixture: runs.joined(l.missed), rate: math.Sqrt(l.abrupt) * l.cutoffRate}
	return law, x[missedAt]*x[missedAt] + abruptPenalty*l.abrupt
}}
