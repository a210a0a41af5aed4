package exact

import (
	"math"

	"github.com/levyfit/levyfit/fit/walk"
)

// Characteristic returns E[exp(ik·x(t))] for a wavenumber k, to about 10⁻⁶. It
// lets tests check the solver apart from the Fourier inversion.
func Characteristic(m walk.Model, k, t float64) (float64, error) {
	if err := check(m, t); err != nil {
		return 0, err
	}
	k = math.Abs(k)
	if !(k*topSpeed(m.Speed)*t < 2e4) {
		return 0, unsolved("a wavelength so short beside the distance run")
	}
	s, err := newSolver(m, t, k, precision{harmonic: 1e-8, phase: 0.15})
	if err != nil {
		return 0, err
	}
	return s.unbroken*s.waves.at(k*t, make([]float64, s.basis.orders))[0] + s.unmoved + s.turned(k), nil
}
