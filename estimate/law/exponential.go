package law

import "math"

// Exponential has the survival exp(−t/Scale), for Scale > 0.
type Exponential struct {
	Scale float64
}

// Survival returns P(T > t).
func (l Exponential) Survival(t float64) float64 { return math.Exp(-t / l.Scale) }

// LogDensity returns the logarithm of the density at t.
func (l Exponential) LogDensity(t float64) float64 { return -t/l.Scale - math.Log(l.Scale) }

// InverseSurvival returns the t at which Survival is p.
func (l Exponential) InverseSurvival(p float64) float64 { return -l.Scale * math.Log(p) }

// Mean returns Scale.
func (l Exponential) Mean() float64 { return l.Scale }

// Variance returns Scale².
func (l Exponential) Variance() float64 { return l.Scale * l.Scale }
