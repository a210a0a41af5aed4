package law

import "math"

// Lomax has the survival (1 + t/Scale)^(−1−Alpha), for Alpha > −1 and Scale > 0.
type Lomax struct {
	Alpha, Scale float64
}

// LomaxWithMean returns the Lomax law with the given α > 0 and mean.
func LomaxWithMean(alpha, mean float64) Lomax {
	return Lomax{Alpha: alpha, Scale: alpha * mean}
}

// Survival returns P(T > t).
func (l Lomax) Survival(t float64) float64 {
	return math.Exp(-(1 + l.Alpha) * math.Log1p(t/l.Scale))
}

// LogDensity returns the logarithm of the density at t.
func (l Lomax) LogDensity(t float64) float64 {
	return math.Log((1+l.Alpha)/l.Scale) - (2+l.Alpha)*math.Log1p(t/l.Scale)
}

// InverseSurvival returns the t at which Survival is p.
func (l Lomax) InverseSurvival(p float64) float64 {
	return l.Scale * math.Expm1(-math.Log(p)/(1+l.Alpha))
}

// Mean returns Scale/Alpha, or +Inf for Alpha ≤ 0.
func (l Lomax) Mean() float64 {
	if l.Alpha <= 0 {
		return math.Inf(1)
	}
	return l.Scale / l.Alpha
}

// Variance returns the variance, which is +Inf for Alpha ≤ 1.
func (l Lomax) Variance() float64 {
	if l.Alpha <= 1 {
		return math.Inf(1)
	}
	mean := l.Mean()
	return mean * mean * (l.Alpha + 1) / (l.Alpha - 1)
}

// Tail returns α and C = Scale^(1+α).
func (l Lomax) Tail() (alpha, c float64) {
	return l.Alpha, math.Pow(l.Scale, 1+l.Alpha)
}
