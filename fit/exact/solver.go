package exact

import (
	"math"
	"math/bits"
	"math/cmplx"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/levyfit/levyfit/fit/walk"
)

type precision struct {
	// harmonic is the least factor of a turn for which a harmonic is kept.
	harmonic float64
	// phase is the most radians between two times of a lattice.
	phase float64
}

// A solver gives one walk's characteristic function at one time. It is safe for
// concurrent use.
type solver struct {
	opening
	precision
	t, top float64
	// unbroken and unmoved are the shares of walkers in their first run, and in their first rest.
	unbroken, unmoved float64
	basis             *basis
	waves             *waves
	// lattices holds one for each power of two.
	lattices [32]func() *lattice
}

// newSolver prepares for wavenumbers up to most.
func newSolver(m walk.Model, t, most float64, p precision) (*solver, error) {
	b, err := newBasis(m.Dim, m.Turn, p.harmonic)
	if err != nil {
		return nil, err
	}
	s := &solver{opening: newOpening(m), precision: p, t: t, top: topSpeed(m.Speed), basis: b, waves: newWaves(m.Dim, b.orders, m.Speed, 2*most*t)}
	s.unbroken, s.unmoved = s.untouched(t)
	for power := range s.lattices {
		s.lattices[power] = sync.OnceValue(func() *lattice { return newLattice(m.RunTime, t, 1<<power) })
	}
	return s, nil
}

// transforms returns ⟨Bₙ f̄⟩ and ⟨Bₙ F̄⟩ by term and then by order n: the Laplace
// transforms at λ + iksx of the run time's density and survival, averaged over
// speeds and headings.
func (s *solver) transforms(k float64, terms int) (density, survival [][]complex128) {
	radians := 2 * (math.Pi*float64(terms) + k*s.top*s.t)
	power := bits.Len(uint(radians / s.phase))
	g, orders := s.lattices[power](), s.basis.orders
	points := len(g.density)

	// Each order takes one FFT, of the density and the survival as one complex signal.
	signals, at := make([]complex128, orders*points), make([]float64, orders)
	for i := range points {
		for n, v := range s.waves.at(k*g.spacing*float64(i), at) {
			signals[n*points+i] = complex(g.density[i]*v, g.survival[i]/s.t*v)
		}
	}
	density, survival = make([][]complex128, terms), make([][]complex128, terms)
	for term := range terms {
		density[term], survival[term] = make([]complex128, orders), make([]complex128, orders)
	}
	for n := range orders {
		spectrum := fft(signals[n*points:][:points])
		factor := complex(s.basis.norm[n]/2, 0) * [4]complex128{1, -1i, -1, 1i}[n%4]
		for term := range terms {
			ahead, behind := spectrum[term], cmplx.Conj(spectrum[(len(spectrum)-term)%len(spectrum)])
			density[term][n] = factor * (ahead + behind)
			survival[term][n] = factor * (ahead - behind) * complex(0, -s.t)
		}
	}
	return density, survival
}

// turned returns the part of the characteristic function that comes from walkers
// whose first run or rest is over. With c the harmonics of the rate at which runs
// begin, g those of a turn, and r̄ the transform of a pause,
//
//	c_j = g_j·r̄·(⟨B_j f̄₁⟩ + Σ_l ⟨B_j f̄ B_l⟩·c_l)    and the part is    Σ_j ⟨B_j F̄⟩·c_j
//
// with further terms for walkers at rest.
func (s *solver) turned(k float64) float64 {
	terms := bromwichTerms(k * s.top * s.t)
	density, survival := s.transforms(k, terms)
	size := len(s.basis.turn)
	system := make([][]complex128, size)
	for j := range system {
		system[j] = make([]complex128, size+1)
	}
	return invert(s.t, terms, func(term int) complex128 {
		f, first, share := density[term], density[term], complex(1, 0)
		if s.mean > 0 {
			first, share = survival[term], complex(s.running/s.mean, 0)
		}
		pause, resting, waking := s.restTransforms(bromwichPoint(term, s.t))
		for j, g := range s.basis.turn {
			through := complex(g, 0) * pause
			for l, expansion := range s.basis.products[j] {
				var re, im float64
				for i, c := range expansion {
					v := f[j-l+2*i]
					re, im = re+c*real(v), im+c*imag(v)
				}
				system[j][l] = -through * complex(re, im)
				system[l][j] = -complex(s.basis.turn[l], 0) * pause * complex(re, im)
			}
			system[j][j]++
			system[j][size] = through * share * first[j]
		}
		system[0][size] += waking
		eliminate(system)

		var inRuns complex128
		ending := share * first[0]
		for j, row := range system {
			inRuns += survival[term][j] * row[size]
			ending += f[j] * row[size]
		}
		return inRuns + resting*ending
	})
}

// eliminate solves a linear system in place, and leaves the solution in its last
// column. The matrix is the identity less a contraction, so it needs no pivoting.
func eliminate(system [][]complex128) {
	size := len(system)
	for j, pivot := range system {
		inverse := 1 / pivot[j]
		pivot = pivot[j+1:]
		for l := range pivot {
			pivot[l] *= inverse
		}
		for _, row := range system[j+1:] {
			factor, rest := row[j], row[j+1:][:len(pivot)]
			for l, v := range pivot {
				rest[l] -= factor * v
			}
		}
	}
	for j := size - 2; j >= 0; j-- {
		for l := j + 1; l < size; l++ {
			system[j][size] -= system[j][l] * system[l][size]
		}
	}
}

// fft transforms in place a signal whose length is a power of two.
func fft(signal []complex128) []complex128 {
	if bits.Len(uint(len(signal)))%2 == 1 {
		return fourier.CoefficientsRadix4(signal)
	}
	return fourier.CoefficientsRadix2(signal)
}
