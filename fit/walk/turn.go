package walk

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

// Turn is the law of the angle between one run and the next. It is symmetric
// about the old heading.
type Turn struct {
	// Kappa weights an angle θ by exp(Kappa·cos θ): the von Mises law in 2D and
	// the von Mises–Fisher law in 3D. Negative values favour reversals.
	Kappa float64 `json:"kappa"`
	// ReversalShare is the share of turns that are drawn instead about the
	// opposite heading, with the concentration ReversalKappa.
	ReversalShare float64 `json:"reversal_share"`
	ReversalKappa float64 `json:"reversal_kappa"`
	// Measured, if not empty, holds angles in [0, π] to draw from instead.
	Measured []float64 `json:"-"`
}

func (t Turn) validate() error {
	if !(math.Abs(t.Kappa) <= 1e9) {
		return fmt.Errorf("kappa is %g; it must lie between -1e9 and 1e9", t.Kappa)
	}
	if !(t.ReversalShare >= 0 && t.ReversalShare <= 1 && math.Abs(t.ReversalKappa) <= 1e9) {
		return fmt.Errorf("the reversal share is %g, with a kappa of %g; it must lie between 0 and 1", t.ReversalShare, t.ReversalKappa)
	}
	for _, angle := range t.Measured {
		if !(angle >= 0 && angle <= math.Pi) {
			return fmt.Errorf("a measured turn is %g; it must lie between 0 and π", angle)
		}
	}
	return nil
}

// Persistence returns ψ, the mean cosine of a turn in dim dimensions.
func (t Turn) Persistence(dim int) float64 {
	if len(t.Measured) == 0 {
		return (1-t.ReversalShare)*meanCosine(dim, t.Kappa) - t.ReversalShare*meanCosine(dim, t.ReversalKappa)
	}
	var sum float64
	for _, angle := range t.Measured {
		sum += math.Cos(angle)
	}
	return sum / float64(len(t.Measured))
}

// meanCosine returns I_{n/2}(κ)/I_{n/2−1}(κ), which is tanh κ, I₁/I₀ and
// coth κ − 1/κ for n = 1, 2 and 3.
func meanCosine(dim int, kappa float64) float64 {
	n, size := float64(dim), math.Abs(kappa)
	if size > 1e4 {
		return math.Copysign(1-(n-1)/(2*size)+(n-1)*(n-3)/(8*size*size), kappa)
	}
	var ratio float64 // Gauss's continued fraction, from its far end
	for j := math.Ceil(30 + 8*math.Sqrt(size)); j >= 0; j-- {
		ratio = kappa / (n + 2*j + kappa*ratio)
	}
	return max(-1, min(1, ratio))
}

// KappaFor returns the concentration whose persistence is psi in dim dimensions.
func KappaFor(dim int, psi float64) float64 {
	low, high := -15.0, 15.0 // of asinh κ
	for range 60 {
		if mid := (low + high) / 2; meanCosine(dim, math.Sinh(mid)) < psi {
			low = mid
		} else {
			high = mid
		}
	}
	return math.Sinh((low + high) / 2)
}

// table returns a sampler of the turn in the form that each dimension steers
// by: a uniform number in 1D, a 32-bit angle in 2D, and 1 − cos θ in 3D.
func (t Turn) table(dim int) *table {
	measured := sampleInverse(slices.Sorted(slices.Values(t.Measured)))
	switch {
	case dim == 1:
		return newTable(func(p float64) float64 { return p })
	case dim == 2:
		angle := measured
		if len(t.Measured) == 0 {
			angle = vonMisesInverse(t.Kappa)
		}
		return newTable(func(p float64) float64 { return angle(p) * (wholeTurn / (2 * math.Pi)) })
	case len(t.Measured) > 0:
		return newTable(func(p float64) float64 { return 1 - math.Cos(measured(p)) })
	default:
		return newTable(func(p float64) float64 { return fisherInverse(t.Kappa, p) })
	}
}

// fisherInverse returns the 1 − cos θ that a 3D turn exceeds with probability p.
func fisherInverse(kappa, p float64) float64 {
	switch {
	case kappa < 0:
		return 2 - fisherInverse(-kappa, 1-p)
	case kappa < 1e-8:
		return 2 * (1 - p)
	}
	return min(2, -math.Log(p+(1-p)*math.Exp(-2*kappa))/kappa)
}

// vonMisesInverse returns the inverse survival function of |θ| in 2D.
func vonMisesInverse(kappa float64) func(p float64) float64 {
	if kappa < 0 {
		forward := vonMisesInverse(-kappa)
		return func(p float64) float64 { return math.Pi - forward(1-p) }
	}
	// κ may be −0 here, whose root would make the width −Inf.
	const steps = 2048
	width := min(math.Pi, 12/math.Sqrt(math.Abs(kappa))) / steps // less than 10⁻¹² lies further out
	var beyond [steps + 1]float64
	for i := steps - 1; i >= 0; i-- {
		half := math.Sin((float64(i) + 0.5) * width / 2)
		beyond[i] = beyond[i+1] + math.Exp(-2*kappa*half*half)
	}
	return func(p float64) float64 {
		mass := p * beyond[0]
		i := sort.Search(steps-1, func(i int) bool { return beyond[i+1] < mass })
		return width * (float64(i) + (beyond[i]-mass)/(beyond[i]-beyond[i+1]))
	}
}
