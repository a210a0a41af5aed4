package exact

import (
	"math"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A lattice turns integrals over the run time into sums over equally spaced times
// in [0, 2t), so that one FFT gives a Laplace transform all along the Bromwich
// line. The smooth factor of an integrand is interpolated between the times, and
// the law is integrated exactly against that: it may be far sharper than the spacing.
type lattice struct {
	spacing float64
	// density and survival hold the weights for f and F, with the damping of the
	// Bromwich line. They fade out after t, which cannot change the answer at t.
	density, survival []float64
}

const stencil = 8

// lagrange[offset][i] holds the coefficients of the polynomial in ξ that is 1 at
// point i and 0 at the others, where the cell 0 ≤ ξ ≤ 1 begins at point offset.
var lagrange = func() (all [stencil / 2][stencil][stencil]float64) {
	for offset := range all {
		for i := range stencil {
			p := &all[offset][i]
			p[0] = 1
			for j := range stencil {
				if j == i {
					continue
				}
				for q := stencil - 1; q >= 0; q-- {
					p[q] *= float64(offset - j)
					if q > 0 {
						p[q] += p[q-1]
					}
					p[q] /= float64(i - j)
				}
			}
		}
	}
	return all
}()

// survivalNodes visits a quadrature rule for the integral of Survival times a
// smooth function. No panel spans more than a fifth of its own distance from 0.
func survivalNodes(l law.Law, from, to float64, visit func(t, weight float64)) {
	for end := to; end > from; {
		start := max(from, end/1.2)
		if from == 0 && (l.Survival(end) > 1-1e-9 || end < 1e-30*to) {
			start = 0
		}
		numeric.Nodes(start, end, func(t, weight float64) { visit(t, weight*l.Survival(t)) })
		end = start
	}
}

func newLattice(l law.Law, t float64, points int) *lattice {
	h := 2 * t / float64(points)
	g := &lattice{h, make([]float64, points), make([]float64, points)}
	for cell := range points - stencil {
		from := float64(cell) * h
		var ofSurvival, ofDensity [stencil]float64 // moments of ξ over the cell
		survivalNodes(l, from, from+h, func(t, weight float64) {
			for q, xi := 0, (t-from)/h; q < stencil; q, weight = q+1, weight*xi {
				ofSurvival[q] += weight
			}
		})
		left := l.Survival(from + h)
		ofDensity[0] = l.Survival(from) - left
		for q := 1; q < stencil; q++ {
			ofDensity[q] = float64(q)*ofSurvival[q-1]/h - left
		}
		offset := min(cell, stencil/2-1)
		for i := range stencil {
			for q, c := range lagrange[offset][i] {
				g.density[cell-offset+i] += c * ofDensity[q]
				g.survival[cell-offset+i] += c * ofSurvival[q]
			}
		}
	}
	for i := range points {
		share := float64(i) * h / t
		factor := math.Exp(-damping*share) * math.Erfc((share-1.55)/0.13) / 2
		g.density[i] *= factor
		g.survival[i] *= factor
	}
	return g
}
