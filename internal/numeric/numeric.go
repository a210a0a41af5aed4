// Package numeric wraps the numerical routines that several packages share.
package numeric

import (
	"math"

	"gonum.org/v1/gonum/optimize"
)

// Minimise returns a local minimum of a negative log likelihood, and its value,
// by the Nelder–Mead method from a simplex of the given size. Where f is not finite
// it counts as +Inf.
func Minimise(f func(x []float64) float64, start []float64, size float64) (x []float64, value float64) {
	return MinimiseTo(f, start, size, 1e-7)
}

// MinimiseTo is Minimise, which stops once ten steps for each coordinate gain less than the precision.
func MinimiseTo(f func(x []float64) float64, start []float64, size, precision float64) (x []float64, value float64) {
	problem := optimize.Problem{Func: func(x []float64) float64 {
		if v := f(x); !math.IsNaN(v) && !math.IsInf(v, 0) {
			return v
		}
		return math.MaxFloat64
	}}
	settings := &optimize.Settings{
		Converger:       &optimize.FunctionConverge{Absolute: precision, Iterations: 10 * len(start)},
		MajorIterations: 500 * len(start),
	}
	result, err := optimize.Minimize(problem, start, settings, &optimize.NelderMead{SimplexSize: size})
	if err != nil || result.F == math.MaxFloat64 {
		return start, math.Inf(1)
	}
	return result.X, result.F
}

// MinimiseSmooth is Minimise for a smooth function of two numbers of about unit scale. It takes
// Newton steps, which need a fifth of the evaluations, and falls back on Minimise if they fail.
func MinimiseSmooth(f func(x []float64) float64, x [2]float64) (minimum []float64, value float64) {
	const h = 1e-4
	point := make([]float64, 2)
	at := func(da, db float64) float64 {
		point[0], point[1] = x[0]+da, x[1]+db
		return f(point)
	}
	value = at(0, 0)
	for range 30 {
		right, left, up, down := at(h, 0)-value, at(-h, 0)-value, at(0, h)-value, at(0, -h)-value
		ga, gb := (right-left)/(2*h), (up-down)/(2*h)
		aa, bb, ab := (right+left)/(h*h), (up+down)/(h*h), (at(h, h)-value-right-up)/(h*h)
		// Where the function curves downwards, the step is taken as if it curved as much upwards.
		least := (aa+bb)/2 - math.Hypot((aa-bb)/2, ab)
		if least < 0 {
			aa, bb = aa-2*least, bb-2*least
		}
		da, db := (ab*gb-bb*ga)/(aa*bb-ab*ab), (ab*ga-aa*gb)/(aa*bb-ab*ab)
		if gain := -(da*ga + db*gb); gain < 0.01 && least > 0 && math.Hypot(da, db) < 0.02 {
			return []float64{x[0] + da, x[1] + db}, value - gain/2 // so small a step needs no check
		}
		share := min(1, 0.5/math.Hypot(da, db))
		next := at(share*da, share*db)
		for i := 0; i < 5 && !(next < value); i++ {
			share /= 3
			next = at(share*da, share*db)
		}
		if !(next < value) {
			break
		}
		x, value = [2]float64{x[0] + share*da, x[1] + share*db}, next
	}
	return Minimise(f, []float64{x[0], x[1]}, 0.1)
}
