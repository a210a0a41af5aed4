package runlaw

import (
	"math"
)

// A mixture is a sum of exponential laws, with weights that add up to 1. Every law that is
// fitted here is one, which gives all of them their survival and its integral in closed form.
type mixture struct{ weights, rates []float64 }

// survival returns the chance that a run lasts longer than t, and the same for what is left of
// a run that is met under way, up to a factor.
func (m mixture) survival(t float64) (whole, left float64) {
	for i, rate := range m.rates {
		if rate*t > negligible {
			continue
		}
		term := m.weights[i] * math.Exp(-rate*t)
		whole += term
		left += term / rate
	}
	return whole, left
}

// A cutShort is a mixture whose survival is further multiplied by exp(−(rate·t)²), which ends it more abruptly than any exponential.
type cutShort struct {
	mixture
	rate float64
}

func (c cutShort) survival(t float64) (whole, left float64) {
	for i, rate := range c.rates {
		exponent := rate*t + c.rate*c.rate*t*t
		if exponent > negligible {
			continue
		}
		term := c.weights[i] * math.Exp(-exponent)
		hazard := rate + 2*c.rate*c.rate*t
		whole += term
		left += term / hazard * millsFactor(hazard/(2*c.rate))
	}
	return whole, left
}

// millsFactor returns √π·z·exp(z²)·erfc(z), which rises to 1. From z = 8 on, three terms of its series give it to 10⁻⁵.
func millsFactor(z float64) float64 {
	if z < 8 {
		return math.SqrtPi * z * math.Exp(z*z) * math.Erfc(z)
	}
	u := 1 / (2 * z * z)
	return 1 - u + 3*u*u
}

// negligible is an exponent beyond which a term is under 10⁻¹⁰⁰.
const negligible = 230

// lomax returns the survival (1 + t/scale)^(−1−α)·exp(−cutoffRate·t), to 10⁻⁴ for α up to 1, and 1% up to 4. Lomax's law is the
// mixture of exponentials whose rates follow a gamma law, which the trapezoid rule in ln(rate) sums.
func lomax(alpha, scale, cutoffRate float64) mixture {
	// The rule's error falls as exp(−π²/step). Beyond the fastest rate, in units of 1/scale, under 10⁻⁴ of the runs lie.
	const step, fastest = 0.7, 25
	// Rates a hundred times under the cut-off's all act as that, and share the last term.
	slowest := cutoffRate * scale / 100
	var m mixture
	var sum float64
	for x := float64(fastest); ; x *= math.Exp(-step) {
		weight := math.Pow(x, 1+alpha) * math.Exp(-x)
		last := x < slowest
		if last {
			weight /= -math.Expm1(-step * (1 + alpha))
		}
		m.weights = append(m.weights, weight)
		m.rates = append(m.rates, x/scale+cutoffRate)
		sum += weight
		if last {
			break
		}
	}
	for i := range m.weights {
		m.weights[i] /= sum
	}
	return m
}

// joined returns the law of the time between the turns that are seen, if each is missed with some
// chance. The rates must fall.
//
// That time is a geometric sum of runs, with the Laplace transform F̄/(1 − missed·f̄). This has
// a pole −r between each two of −rates, where missed·Σ wλ/(λ − r) = 1, and its residue is the new weight.
func (m mixture) joined(missed float64) mixture {
	out := mixture{weights: make([]float64, len(m.rates)), rates: make([]float64, len(m.rates))}
	for i, rate := range m.rates {
		below := 0.0
		if i+1 < len(m.rates) {
			below = m.rates[i+1]
		}
		gap := m.poleBelow(i, rate-below, missed)
		var transform, slope float64
		for k, other := range m.rates {
			apart := other - rate + gap
			transform += m.weights[k] / apart
			slope += m.weights[k] * other / (apart * apart)
		}
		out.rates[i] = rate - gap
		out.weights[i] = transform / (missed * slope)
	}
	return out
}

// poleBelow returns how far under the i-th rate its pole lies, which is less than room. The equation
// is multiplied by that gap, which takes out its singularity, and solved by Newton's method within a bracket.
func (m mixture) poleBelow(i int, room, missed float64) float64 {
	own := m.weights[i] * m.rates[i]
	low, high := 0.0, room
	gap := min(missed*own, room/2)
	for range 100 {
		others, slope := -1/missed, 0.0
		for k, rate := range m.rates {
			if k != i {
				inverse := 1 / (rate - m.rates[i] + gap)
				term := m.weights[k] * rate * inverse
				others += term
				slope -= term * inverse
			}
		}
		excess := own + gap*others
		if excess > 0 {
			low = gap
		} else {
			high = gap
		}
		next := gap - excess/(others+gap*slope)
		if math.Abs(next-gap) < 1e-7*gap { // convergence is quadratic, so the next step would be below rounding
			return next
		}
		if !(next > low && next < high) {
			next = (low + high) / 2
		}
		gap = next
	}
	return gap
}
