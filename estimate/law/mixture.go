package law

import "math"

// Mixture has the survival Σ Weights[i]·exp(−t/Scales[i]), for positive Scales,
// and positive Weights that add up to 1.
type Mixture struct {
	Weights, Scales []float64
}

// Survival returns P(T > t).
func (l Mixture) Survival(t float64) float64 {
	var sum float64
	for i, w := range l.Weights {
		sum += w * math.Exp(-t/l.Scales[i])
	}
	return min(sum, 1)
}

// LogDensity returns the logarithm of the density at t.
func (l Mixture) LogDensity(t float64) float64 {
	var slowest, sum float64
	for _, scale := range l.Scales {
		slowest = max(slowest, scale)
	}
	for i, w := range l.Weights {
		sum += w / l.Scales[i] * math.Exp(t/slowest-t/l.Scales[i])
	}
	return math.Log(sum) - t/slowest
}

// InverseSurvival returns the t at which Survival is p.
func (l Mixture) InverseSurvival(p float64) float64 {
	if p >= 1 {
		return 0
	}
	// The log survival is convex, so Newton's method rises to the root from any lower bound.
	var t float64
	for i, w := range l.Weights {
		if w > p {
			t = max(t, l.Scales[i]*math.Log(w/p))
		}
	}
	for range 100 {
		var survival, density float64
		for i, w := range l.Weights {
			term := w * math.Exp(-t/l.Scales[i])
			survival, density = survival+term, density+term/l.Scales[i]
		}
		step := math.Log(survival/p) * survival / density
		t += step
		if !(step > 1e-7*t) {
			break
		}
	}
	return max(t, 0)
}

// Mean returns E[T].
func (l Mixture) Mean() float64 {
	var sum float64
	for i, w := range l.Weights {
		sum += w * l.Scales[i]
	}
	return sum
}

// Variance returns Var[T].
func (l Mixture) Variance() float64 {
	var sum float64
	for i, w := range l.Weights {
		sum += 2 * w * l.Scales[i] * l.Scales[i]
	}
	return sum - l.Mean()*l.Mean()
}
