package tail

import "math"

// powerShift returns what is added to a Pareto law's power to make it positive. With an
// upper bound, the law has a finite sum at any power, and its density may even rise.
func (w window) powerShift() float64 {
	if math.IsInf(w.high, 1) {
		return 0
	}
	return 2
}

// paretoIn returns the Pareto law of a window, from a minimum on.
func paretoIn(w window, power, minimum float64) curve {
	// Above this power, the law without an end loses no digits when it is confined to the window.
	const safe = 0.05
	if power > safe || math.IsInf(w.high, 1) {
		return newPareto(power, minimum, w.step, 0)
	}
	b := boundedPareto{power: power, minimum: minimum, maximum: w.high, step: w.step}
	b.logTotal = math.Log(b.from(minimum))
	return b
}

// boundedPareto has a density or, with a step, a probability proportional to x^(−1−power)
// from its minimum to its maximum (Edwards et al. 2007, Nature 449:1044).
type boundedPareto struct{ power, minimum, maximum, step, logTotal float64 }

func (b boundedPareto) term(x float64) float64 { return math.Pow(x/b.minimum, -1-b.power) }

// integral is that of term from x to the maximum.
func (b boundedPareto) integral(x float64) float64 {
	span := math.Log(b.maximum / x)
	if b.power != 0 {
		span = -math.Expm1(-b.power*span) / b.power
	}
	return x * b.term(x) * span
}

// from returns the weight of the values from x on; a long sum is by the Euler–Maclaurin formula.
func (b boundedPareto) from(x float64) (sum float64) {
	if b.step == 0 {
		return max(0, b.integral(x))
	}
	for ; x < 30*b.step && x < b.maximum+b.step/2; x += b.step {
		sum += b.term(x)
	}
	if x > b.maximum+b.step/2 {
		return sum
	}
	first, last := b.term(x), b.term(b.maximum)
	return sum + b.integral(x)/b.step + (first+last)/2 + (1+b.power)*b.step/12*(first/x-last/b.maximum)
}

func (b boundedPareto) logAbove(x float64) float64 {
	return math.Log(b.from(max(x+b.step, b.minimum))) - b.logTotal
}

func (b boundedPareto) logMass(x float64) float64 { return math.Log(b.term(x)) - b.logTotal }

func (b boundedPareto) logInverse(logP float64) float64 {
	span, below := math.Log(b.maximum/b.minimum), -math.Expm1(logP)
	if b.power == 0 {
		return math.Log(b.minimum) + below*span
	}
	return math.Log(b.minimum) - math.Log1p(below*math.Expm1(-b.power*span))/b.power
}

func (boundedPareto) parameters() []named { return nil }
