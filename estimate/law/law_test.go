package law_test

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/levyfit/levyfit/estimate/law"
)

var laws = []law.Law{
	law.Lomax{Alpha: -0.3, Scale: 2}, law.Lomax{Alpha: 0.5, Scale: 0.5}, law.Lomax{Alpha: 1.8, Scale: 30},
	law.Exponential{Scale: 3},
	law.Gamma{Shape: 0.3, Scale: 2}, law.Gamma{Shape: 4, Scale: 0.01}, law.Gamma{Shape: 400, Scale: 1},
	law.Burr{Alpha: 0.5, Scale: 2, Shape: 0.6}, law.Burr{Alpha: 2.5, Scale: 2, Shape: 20},
	law.LogNormal{Shape: 1.5, Scale: 0.2},
	law.Mixture{Weights: []float64{0.9, 0.099, 0.001}, Scales: []float64{0.5, 5.5, 300}},
	law.Tempered{Power: law.Burr{Alpha: -0.5, Scale: 1, Shape: 1}, Cutoff: 1e4},
	law.Tempered{Power: law.Burr{Alpha: 0.5, Scale: 1, Shape: 4}, Cutoff: 3},
}

// integrate returns the integral of f over the times that l can take, on a log scale.
func integrate(l law.Law, from float64, f func(t float64) float64) float64 {
	var sum float64
	end := math.Log(l.InverseSurvival(1e-40))
	for x := math.Log(from); x < end; x += 0.05 {
		sum += quad.Fixed(func(x float64) float64 { return f(math.Exp(x)) * math.Exp(x) }, x, x+0.05, 8, nil, 0)
	}
	return sum
}

func forEachLaw(t *testing.T, test func(*testing.T, law.Law)) {
	t.Helper()
	for _, l := range laws {
		t.Run(fmt.Sprintf("%T%v", l, l), func(t *testing.T) { test(t, l) })
	}
}

func TestInverseSurvivalInvertsSurvival(t *testing.T) {
	forEachLaw(t, func(t *testing.T, l law.Law) {
		for _, p := range []float64{1, 1 - 1e-6, 0.9, 0.5, 0.01, 1e-6, 1e-18} {
			if got := l.Survival(l.InverseSurvival(p)); !scalar.EqualWithinRel(got, p, 1e-8) {
				t.Errorf("Survival(InverseSurvival(%g)) = %g", p, got)
			}
		}
	})
}

func TestDensityIntegratesToSurvival(t *testing.T) {
	forEachLaw(t, func(t *testing.T, l law.Law) {
		for _, p := range []float64{0.99, 0.5, 1e-3} {
			got := integrate(l, l.InverseSurvival(p), func(t float64) float64 { return math.Exp(l.LogDensity(t)) })
			if !scalar.EqualWithinRel(got, p, 1e-6) {
				t.Errorf("mass beyond the %g point = %g", p, got)
			}
		}
	})
}

func TestMomentsMatchQuadrature(t *testing.T) {
	forEachLaw(t, func(t *testing.T, l law.Law) {
		alpha := math.Inf(1)
		if p, ok := l.(law.PowerTailed); ok {
			alpha, _ = p.Tail()
		}
		mean, variance := math.Inf(1), math.Inf(1)
		if alpha > 0 {
			mean = integrate(l, 1e-14, l.Survival)
		}
		if alpha > 1 {
			variance = integrate(l, 1e-14, func(t float64) float64 { return 2 * t * l.Survival(t) }) - mean*mean
		}
		if !scalar.EqualWithinRel(l.Mean(), mean, 1e-5) || !scalar.EqualWithinRel(l.Variance(), variance, 1e-4) {
			t.Errorf("mean, variance = %g, %g; want %g, %g", l.Mean(), l.Variance(), mean, variance)
		}
	})
}

func TestTailIsTheLimitOfSurvival(t *testing.T) {
	for _, l := range laws {
		if p, ok := l.(law.PowerTailed); ok {
			alpha, c := p.Tail()
			if got, want := c*math.Pow(1e14, -1-alpha), l.Survival(1e14); !scalar.EqualWithinRel(got, want, 1e-6) {
				t.Errorf("%v: tail gives %g, survival %g", l, got, want)
			}
		}
	}
}

func TestSpecsRoundTrip(t *testing.T) {
	forEachLaw(t, func(t *testing.T, l law.Law) {
		spec := law.SpecOf(l)
		if got, err := spec.Law(); err != nil || !reflect.DeepEqual(got, l) {
			t.Errorf("got %v, error %v", got, err)
		}
		if _, err := (law.Spec{Name: spec.Name}).Law(); err == nil {
			t.Error("a law without parameters was accepted")
		}
	})
}
