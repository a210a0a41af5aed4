package numeric_test

import (
	"math"
	"testing"

	"github.com/levyfit/levyfit/internal/numeric"
)

func TestMinimiseSmoothFindsKnownMinima(t *testing.T) {
	square := func(x float64) float64 { return x * x }
	for name, f := range map[string]func(x []float64) float64{
		"Rosenbrock's valley": func(x []float64) float64 { return 100 * (square(1-x[0]) + 100*square(x[1]-x[0]*x[0])) },
		"beyond a hump":       func(x []float64) float64 { return 100 * (square(x[0]*x[0]-1) + square(x[1]-1)) },
		"a kink":              func(x []float64) float64 { return math.Abs(x[0]-1) + math.Abs(x[1]-1) },
	} {
		if x, value := numeric.MinimiseSmooth(f, [2]float64{0.1, 0}); math.Hypot(x[0]-1, x[1]-1) > 0.01 || math.Abs(value) > 0.01 {
			t.Errorf("%s: %g at %v, want 0 at (1, 1)", name, value, x)
		}
	}
}
