package law

import (
	"math"

	"github.com/levyfit/levyfit/internal/numeric"
)

// Tempered is a power tail with an exponential cut-off: its survival is that of
// Power times exp(−t/Cutoff), for Cutoff > 0. All its moments are finite.
type Tempered struct {
	Power  Burr
	Cutoff float64
}

// Survival returns P(T > t).
func (l Tempered) Survival(t float64) float64 { return l.Power.Survival(t) * math.Exp(-t/l.Cutoff) }

// LogDensity returns the logarithm of the density at t.
func (l Tempered) LogDensity(t float64) float64 {
	cumulative, slope := l.hazard(t)
	return math.Log(slope/t) - cumulative
}

// hazard returns −ln Survival(t), and its derivative with respect to ln t.
func (l Tempered) hazard(t float64) (cumulative, slope float64) {
	b := l.Power
	x := b.Shape * math.Log(t/b.Scale)
	soft := softplus(x)
	return (1+b.Alpha)/b.Shape*soft + t/l.Cutoff, (1+b.Alpha)*math.Exp(x-soft) + t/l.Cutoff
}

// InverseSurvival returns the t at which Survival is p.
func (l Tempered) InverseSurvival(p float64) float64 {
	if p >= 1 {
		return 0
	}
	// The hazard is convex in ln t, so Newton's method falls to the root from any upper bound.
	target := -math.Log(p)
	t := min(l.Power.InverseSurvival(p), l.Cutoff*target)
	for range 100 {
		cumulative, slope := l.hazard(t)
		step := (cumulative - target) / slope
		t *= math.Exp(-step)
		if !(step > 1e-6) {
			break
		}
	}
	return t
}

// moment integrates order·t^(order−1)·Survival(t) over ln t, in panels that meet
// at the body's edge.
func (l Tempered) moment(order float64) float64 {
	f := func(x float64) float64 { return order * math.Exp(order*x) * l.Survival(math.Exp(x)) }
	edge := math.Log(l.Power.Scale)
	var sum float64
	for x := edge - math.Ceil(30+max(0, edge-math.Log(l.Cutoff))); x < math.Log(60*l.Cutoff); x++ {
		sum += numeric.Panel(f, x, x+1)
	}
	return sum
}

// Mean returns E[T].
func (l Tempered) Mean() float64 { return l.moment(1) }

// Variance returns Var[T].
func (l Tempered) Variance() float64 {
	mean := l.Mean()
	return l.moment(2) - mean*mean
}
