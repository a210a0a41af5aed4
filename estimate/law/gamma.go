package law

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Gamma has a density proportional to t^(Shape−1)·exp(−t/Scale), for positive
// Shape and Scale.
type Gamma struct {
	Shape, Scale float64
}

// Survival returns P(T > t).
func (l Gamma) Survival(t float64) float64 {
	if math.IsInf(t, 1) {
		return 0
	}
	return mathext.GammaIncRegComp(l.Shape, t/l.Scale)
}

// LogDensity returns the logarithm of the density at t.
func (l Gamma) LogDensity(t float64) float64 {
	x := t / l.Scale
	return (l.Shape-1)*math.Log(x) - x - logGamma(l.Shape) - math.Log(l.Scale)
}

// InverseSurvival returns the t at which Survival is p.
func (l Gamma) InverseSurvival(p float64) float64 {
	// Start from the Wilson–Hilferty cube, or from the power law near zero where that is poor.
	v := 1 / (9 * l.Shape)
	root := 1 - v - mathext.NormalQuantile(min(p, 1))*math.Sqrt(v)
	guess := l.Shape * root * root * root
	if root < 0.5 {
		guess = math.Exp((math.Log1p(-p) + logGamma(l.Shape+1)) / l.Shape)
	}
	return invert(l, p, guess*l.Scale)
}

// Mean returns Shape·Scale.
func (l Gamma) Mean() float64 { return l.Shape * l.Scale }

// Variance returns Shape·Scale².
func (l Gamma) Variance() float64 { return l.Shape * l.Scale * l.Scale }
