package law

import "math"

// Burr has the survival (1 + (t/Scale)^Shape)^(−(1+Alpha)/Shape), for Alpha > −1
// and positive Scale and Shape. It is a power tail with a free body: Lomax at
// Shape 1, humped above that, and a Pareto law with the hard minimum Scale as
// Shape grows.
type Burr struct {
	Alpha, Scale, Shape float64
}

// softplus returns ln(1 + e^x) without overflow.
func softplus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }

// Survival returns P(T > t).
func (l Burr) Survival(t float64) float64 {
	return math.Exp(-(1 + l.Alpha) / l.Shape * softplus(l.Shape*math.Log(t/l.Scale)))
}

// LogDensity returns the logarithm of the density at t.
func (l Burr) LogDensity(t float64) float64 {
	x := l.Shape * math.Log(t/l.Scale)
	return math.Log((1+l.Alpha)/t) + x - ((1+l.Alpha)/l.Shape+1)*softplus(x)
}

// InverseSurvival returns the t at which Survival is p.
func (l Burr) InverseSurvival(p float64) float64 {
	y := -math.Log(p) * l.Shape / (1 + l.Alpha)
	return l.Scale * math.Exp((y+math.Log(-math.Expm1(-y)))/l.Shape)
}

func (l Burr) moment(order float64) float64 {
	if order >= 1+l.Alpha {
		return math.Inf(1)
	}
	k, r := (1+l.Alpha)/l.Shape, order/l.Shape
	return math.Exp(order*math.Log(l.Scale) + logGamma(k-r) + logGamma(1+r) - logGamma(k))
}

// Mean returns the mean, which is +Inf for Alpha ≤ 0.
func (l Burr) Mean() float64 { return l.moment(1) }

// Variance returns the variance, which is +Inf for Alpha ≤ 1.
func (l Burr) Variance() float64 {
	if l.Alpha <= 1 {
		return math.Inf(1)
	}
	return l.moment(2) - l.Mean()*l.Mean()
}

// Tail returns α and C = Scale^(1+α).
func (l Burr) Tail() (alpha, c float64) { return Lomax{l.Alpha, l.Scale}.Tail() }
