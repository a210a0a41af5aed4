package exact

import (
	"math"

	"gonum.org/v1/gonum/stat/combin"
)

// Laplace transforms are inverted along a vertical line, by Abate and Whitt's
// Euler algorithm. The walk's transform has branch points up to ±iks, which a
// contour that bends to the left would miss.

const (
	// damping is the real part of the line times t. The error is about exp(−2·damping).
	damping = 9
	// Past the highest frequency of the function come marginTerms more, and then
	// eulerTerms over which the alternating sum is averaged.
	marginTerms, eulerTerms = 20, 16
)

// bromwichTerms returns the number of terms for a function that oscillates through
// so many radians by time t.
func bromwichTerms(radians float64) int { return int(radians/math.Pi) + marginTerms + eulerTerms + 1 }

// bromwichPoint returns the Laplace variable of a term.
func bromwichPoint(term int, t float64) complex128 {
	return complex(damping/t, math.Pi*float64(term)/t)
}

// invert returns a function's value at t, from its transform at each term's point.
func invert(t float64, terms int, transform func(term int) complex128) float64 {
	sum, weight := real(transform(0))/2, 1.0
	for term := 1; term < terms; term++ {
		if k := term - (terms - eulerTerms); k >= 0 {
			weight -= float64(combin.Binomial(eulerTerms, k)) / (1 << eulerTerms)
		}
		sum += weight * float64(1-2*(term%2)) * real(transform(term))
	}
	return sum * math.Exp(damping) / t
}
