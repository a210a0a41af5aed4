// Package numeric wraps the numerical routines that several packages share.
package numeric

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/optimize"
)

// Minimise returns a local minimum of a negative log likelihood, and its value,
// by the Nelder–Mead method from a simplex of the given size. Where f is NaN it
// counts as +Inf.
func Minimise(f func(x []float64) float64, start []float64, size float64) (x []float64, value float64) {
	problem := optimize.Problem{Func: func(x []float64) float64 {
		if v := f(x); !math.IsNaN(v) && !math.IsInf(v, 0) {
			return v
		}
		return math.MaxFloat64
	}}
	settings := &optimize.Settings{
		Converger:       &optimize.FunctionConverge{Absolute: 1e-7, Iterations: 10 * len(start)},
		MajorIterations: 500 * len(start),
	}
	result, err := optimize.Minimize(problem, start, settings, &optimize.NelderMead{SimplexSize: size})
	if err != nil || result.F == math.MaxFloat64 {
		return start, math.Inf(1)
	}
	return result.X, result.F
}

const panelPoints = 16

var legendre = sync.OnceValues(func() (x, weight []float64) {
	x, weight = make([]float64, panelPoints), make([]float64, panelPoints)
	quad.Legendre{}.FixedLocations(x, weight, 0, 1)
	return x, weight
})

// Nodes calls visit with each point and weight of the 16-point Gauss–Legendre
// rule from a to b.
func Nodes(a, b float64, visit func(x, weight float64)) {
	x, weight := legendre()
	for i := range x {
		visit(a+(b-a)*x[i], weight[i]*(b-a))
	}
}

// Panel integrates f from a to b by that rule.
func Panel(f func(x float64) float64, a, b float64) (sum float64) {
	Nodes(a, b, func(x, weight float64) { sum += weight * f(x) })
	return sum
}
