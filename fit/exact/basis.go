package exact

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/levyfit/levyfit/fit/walk"
)

// A basis holds orthonormal polynomials B in the cosine x between the heading and
// k: 1 and x in 1D, Chebyshev's in 2D and Legendre's in 3D. A symmetric turn
// multiplies each by a number.
type basis struct {
	// turn holds those numbers, up to the last that matters.
	turn []float64
	// orders is the number of polynomials in a product of two of those.
	orders int
	// norm holds the value of each polynomial at x = 1.
	norm []float64
	// products[j][l], for l ≤ j, expands B_j·B_l in B_(j−l), B_(j−l+2) and so on.
	products [][][]float64
}

const mostHarmonics = 48

// headings returns a quadrature rule for means over headings.
func headings(dim int) (x, weight []float64) {
	if dim == 1 {
		return []float64{-1, 1}, []float64{0.5, 0.5}
	}
	const n = 4 * mostHarmonics
	x, weight = make([]float64, n), make([]float64, n)
	quad.Legendre{}.FixedLocations(x, weight, -1, 1)
	for i := range x {
		weight[i] /= 2
		if dim == 2 {
			x[i] = math.Cos(math.Pi * (float64(i) + 0.5) / n)
			weight[i] = 1.0 / n
		}
	}
	return x, weight
}

// polynomials returns the polynomials at each x, scaled to 1 at x = 1, by order.
func polynomials(dim, orders int, x []float64) [][]float64 {
	p := make([][]float64, orders)
	for n := range p {
		p[n] = make([]float64, len(x))
		for i := range x {
			switch order := float64(n); {
			case n < 2:
				p[n][i] = math.Pow(x[i], order)
			case dim == 2:
				p[n][i] = 2*x[i]*p[n-1][i] - p[n-2][i]
			default:
				p[n][i] = ((2*order-1)*x[i]*p[n-1][i] - (order-1)*p[n-2][i]) / order
			}
		}
	}
	return p
}

// newBasis keeps the harmonics that a turn multiplies by more than least.
func newBasis(dim int, turn walk.Turn, least float64) (*basis, error) {
	x, weight := headings(dim)
	mean := func(f func(i int) float64) (sum float64) {
		for i, w := range weight {
			sum += w * f(i)
		}
		return sum
	}
	p := polynomials(dim, min(len(x), 2*mostHarmonics+1), x)
	lobe := func(kappa float64, n int) float64 {
		density := func(i int) float64 { return math.Exp(kappa*x[i] - math.Abs(kappa)) }
		return mean(func(i int) float64 { return density(i) * p[n][i] }) / mean(density)
	}
	b := &basis{}
	kept := 1
	for n := range min(len(p), mostHarmonics+1) {
		g := lobe(turn.Kappa, n)
		if share := turn.ReversalShare; share > 0 {
			g = (1-share)*g + share*lobe(-turn.ReversalKappa, n)
		}
		b.turn = append(b.turn, g)
		if !(math.Abs(g) <= least) {
			kept = n + 1
		}
	}
	if kept >= mostHarmonics {
		return nil, unsolved("turns so narrow")
	}
	b.turn = b.turn[:kept]
	b.orders = min(len(p), 2*kept-1)
	for n := range b.orders {
		b.norm = append(b.norm, 1/math.Sqrt(mean(func(i int) float64 { return p[n][i] * p[n][i] })))
	}
	b.products = make([][][]float64, kept)
	for j := range kept {
		b.products[j] = make([][]float64, j+1)
		for l := range j + 1 {
			for n := j - l; n <= j+l && n < b.orders; n += 2 {
				overlap := mean(func(i int) float64 { return p[j][i] * p[l][i] * p[n][i] })
				b.products[j][l] = append(b.products[j][l], overlap*b.norm[j]*b.norm[l]*b.norm[n])
			}
		}
	}
	return b, nil
}
