// Package law holds probability laws for run times, one a file.
//
// Exponents follow the walk's convention: a power tail has a density that falls
// as t^(−2−α) and a survival that falls as t^(−1−α).
package law

import (
	"math"
	"math/rand/v2"
)

// Law is the law of a positive random time.
type Law interface {
	// Survival returns P(T > t).
	Survival(t float64) float64
	// LogDensity returns the logarithm of the density at t.
	LogDensity(t float64) float64
	// InverseSurvival returns the t at which Survival is p, for p in (0, 1].
	InverseSurvival(p float64) float64
	// Mean returns E[T], which is +Inf where it diverges.
	Mean() float64
	// Variance returns Var[T], which is +Inf where it diverges.
	Variance() float64
}

// PowerTailed is a law whose survival tends to C·t^(−1−α).
type PowerTailed interface {
	Law
	// Tail returns α and C.
	Tail() (alpha, c float64)
}

// LargestAlpha is where fits of a power tail stop, since no data tell so steep a
// tail from an exponential one. An interval that reaches it is unbounded.
const LargestAlpha = 99

// Rand draws one value of l.
func Rand(l Law, rng *rand.Rand) float64 {
	return l.InverseSurvival(1 - rng.Float64())
}

// invert solves l.Survival(t) = p by Newton's method on ln(−ln Survival) against
// ln t, which is nearly straight. It bisects when a step leaves the bracket found
// so far.
func invert(l Law, p, guess float64) float64 {
	if p >= 1 {
		return 0
	}
	target := math.Log(-math.Log(p))
	low, high := math.Inf(-1), math.Inf(1)
	x := math.Log(guess)
	for range 200 {
		t := math.Exp(x)
		s := l.Survival(t)
		if s > p {
			low = x
		} else {
			high = x
		}
		hazard := -math.Log(s)
		step := (target - math.Log(hazard)) * hazard * s / math.Exp(l.LogDensity(t)+x)
		if math.Abs(step) < 1e-6 { // convergence is quadratic, so the next step would be below rounding
			return math.Exp(x + step)
		}
		switch next := x + max(-5, min(5, step)); {
		case next > low && next < high:
			x = next
		case math.IsInf(high, 1):
			x += 5
		case math.IsInf(low, -1):
			x -= 5
		case high-low < 1e-13:
			return t
		default:
			x = (low + high) / 2
		}
	}
	return math.Exp(x)
}

func logGamma(x float64) float64 {
	v, _ := math.Lgamma(x)
	return v
}
