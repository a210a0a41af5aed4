package numeric

import (
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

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

// Panel integrates f from a to b by the rule of Nodes.
func Panel(f func(x float64) float64, a, b float64) (sum float64) {
	Nodes(a, b, func(x, weight float64) { sum += weight * f(x) })
	return sum
}
