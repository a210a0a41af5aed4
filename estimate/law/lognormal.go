package law

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// LogNormal is the law of Scale·exp(Shape·Z) for a standard normal Z, with
// positive Scale (the median) and Shape.
type LogNormal struct {
	Shape, Scale float64
}

// Survival returns P(T > t).
func (l LogNormal) Survival(t float64) float64 {
	return math.Erfc(math.Log(t/l.Scale)/(l.Shape*math.Sqrt2)) / 2
}

// LogDensity returns the logarithm of the density at t.
func (l LogNormal) LogDensity(t float64) float64 {
	z := math.Log(t/l.Scale) / l.Shape
	return -z*z/2 - math.Log(t*l.Shape*math.Sqrt2*math.SqrtPi)
}

// InverseSurvival returns the t at which Survival is p.
func (l LogNormal) InverseSurvival(p float64) float64 {
	return l.Scale * math.Exp(-l.Shape*mathext.NormalQuantile(min(p, 1)))
}

// Mean returns Scale·exp(Shape²/2).
func (l LogNormal) Mean() float64 { return l.Scale * math.Exp(l.Shape*l.Shape/2) }

// Variance returns Mean²·(exp(Shape²) − 1).
func (l LogNormal) Variance() float64 { return l.Mean() * l.Mean() * math.Expm1(l.Shape*l.Shape) }
