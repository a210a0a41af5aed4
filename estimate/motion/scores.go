package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
)

// The functions here return Akaike's criterion for a family of laws, from a search over a grid.
// Finer grids would cost time, and coarser ones would handicap their family.
const (
	// A power law has a factor, an exponent and a shift or a cut-off; an exponential a factor and a time.
	powerParameters, exponentialParameters = 3, 2

	// The steps in the exponent of a power law, without and with a cut-off. Each is also the least exponent.
	powerStep, cutoffStep = 0.02, 0.04
	// lomaxStep is that of lomaxScore, which is given its range.
	lomaxStep = 0.03
	// steepestPower lets a Lévy walk near α = 1 look a little steeper by chance. Steeper
	// laws count as rivals. One with a cut-off may be as steep as steepestCutoff.
	steepestPower, steepestCutoff = 1.2, 1.5

	// Shifts are tried in shiftSteps steps up to the greatest, and down to the share leastShift
	// of it, since a law with no short runs has a negative one.
	shiftSteps, leastShift = 10, -0.4
	// lomaxLeeway is the factor by which a shift may exceed that of Lomax's law through the first
	// share. That share counts as at most highestShare, since the shift diverges at 1.
	lomaxLeeway, highestShare = 1.2, 0.9

	// Decay times are tried a factor timeStep apart, or mixtureTimeStep where all their combinations are.
	timeStep, mixtureTimeStep = 1.12, 1.2
	// The briefest is the first time over briefestDecay: it has fallen to e⁻⁴, or 2%, by then.
	briefestDecay = 4
	// The slowest exponential is slowestDecay times the last time, and so level within 1%.
	slowestDecay = 100
	// A cut-off later than latestCutoff times the last time bends the law too little to tell.
	latestCutoff = 2
)

func akaike(chiSquare float64, parameters int) float64 { return chiSquare + 2*float64(parameters) }

// lesser returns the χ² of a law, or the best so far if that is less.
func (d *decay) lesser(best float64, r law) float64 {
	chiSquare, _ := d.fit(r)
	return min(best, chiSquare)
}

// timeScales returns times that fall by a factor each, from a limit to well before the decay's first.
func (d *decay) timeScales(longest, factor float64) (times []float64) {
	for t := longest; t > d.first()/briefestDecay; t /= factor {
		times = append(times, t)
	}
	return times
}

// powerScore is for a power law, shifted by up to so many frames.
func (d *decay) powerScore(shift float64) float64 {
	best := math.Inf(1)
	for alpha := powerStep; alpha <= steepestPower; alpha += powerStep {
		for share := leastShift; share <= 1; share += 1.0 / shiftSteps {
			best = d.lesser(best, power(alpha, max(share*shift, -d.first()/2)))
		}
	}
	return akaike(best, powerParameters)
}

// lomaxScore is for power laws with exponents in a range, each shifted by up to a little more than
// Lomax's law would be. With such a shift a steep one begins like a shallow one, above all after a fresh start.
func (d *decay) lomaxScore(least, most float64) float64 {
	best := math.Inf(1)
	for alpha := least; alpha < most; alpha += lomaxStep {
		longest := lomaxLeeway * d.first() / (math.Pow(min(highestShare, d.shares[0]), -1/alpha) - 1)
		step := max(longest, d.first()) / shiftSteps
		for shift := longest; shift > leastShift*d.first(); shift -= step {
			best = d.lesser(best, power(alpha, shift))
		}
	}
	return akaike(best, powerParameters)
}

func (d *decay) exponentialScore() float64 {
	best := math.Inf(1)
	for _, time := range d.timeScales(slowestDecay*d.last(), timeStep) {
		best = d.lesser(best, exponential(time))
	}
	return akaike(best, exponentialParameters)
}

// mixtureScore is for a sum of exponentials, none slower than a limit. For each choice of
// their times, the weights come from linear least squares.
func (d *decay) mixtureScore(kinds int, slowest float64) float64 {
	var parts, whitened [][]float64
	for _, time := range d.timeScales(slowest, mixtureTimeStep) {
		part := make([]float64, len(d.times))
		for i := range part {
			part[i] = d.seen(exponential(time), i)
		}
		parts = append(parts, part)
		whitened = append(whitened, d.whitened(func(i int) float64 { return part[i] / d.shares[i] }))
	}
	best := math.Inf(1)
	if len(parts) < kinds {
		return best
	}
	var cholesky mat.Cholesky
	products := mat.NewSymDense(kinds, nil)
	weights := mat.NewVecDense(kinds, nil)
	for _, chosen := range combin.Combinations(len(parts), kinds) {
		for i, a := range chosen {
			for j, b := range chosen[:i+1] {
				products.SetSym(i, j, floats.Dot(whitened[a], whitened[b]))
			}
			weights.SetVec(i, floats.Dot(whitened[a], d.level))
		}
		if !cholesky.Factorize(products) || cholesky.SolveVecTo(weights, weights) != nil || slices.Min(weights.RawVector().Data) < 0 {
			continue
		}
		chiSquare, _ := d.fitSeen(func(i int) (sum float64) {
			for k, a := range chosen {
				sum += weights.AtVec(k) * parts[a][i]
			}
			return sum
		})
		best = min(best, chiSquare)
	}
	return akaike(best, 2*kinds)
}

// cutoffScore is for a power law with an exponential cut-off.
func (d *decay) cutoffScore() float64 {
	best := math.Inf(1)
	for _, time := range d.timeScales(latestCutoff*d.last(), timeStep) {
		for alpha := cutoffStep; alpha <= steepestCutoff; alpha += cutoffStep {
			best = d.lesser(best, func(t float64) float64 { return math.Exp(-alpha*math.Log(t) - t/time) })
		}
	}
	return akaike(best, powerParameters)
}
