// Package exact gives the distribution of a walker's displacement at a finite time.
//
// The diffusion equation of package fit is a long-time limit, which tracks of ten
// or a hundred runs have not reached, and it has no ballistic front. Here the
// walk's kinetic equation is solved as it stands, in Fourier and Laplace space,
// where it is a small linear system for the harmonics of the heading.
package exact

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/levyfit/levyfit/fit/walk"
)

// ErrUnsolved marks a walk or a time that is outside the solution.
var ErrUnsolved = errors.New("the exact solution does not cover this")

func unsolved(what string) error { return fmt.Errorf("%w: %s", ErrUnsolved, what) }

// check returns an error unless the solution covers the walk at time t.
func check(m walk.Model, t float64) error {
	if !(t > 0) || math.IsInf(t, 1) {
		return fmt.Errorf("the time is %g; it must be a positive number", t)
	}
	if err := Covers(m); err != nil {
		return err
	}
	// Beyond these ratios the transforms lose all their digits.
	if runs := t / m.RunTime.InverseSurvival(0.5); !(runs > 1e-14 && runs < 1e14) {
		return unsolved("a time so far from that of a run")
	}
	return nil
}

// Covers returns nil if the solution covers a walk. For a valid walk that it does
// not, the error is ErrUnsolved, and names the effects that are outside it.
func Covers(m walk.Model) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if m.Measured != nil {
		return unsolved("measured runs")
	}
	var outside []string
	for _, effect := range []struct {
		present bool
		name    string
	}{
		{m.HeadingLoss() > 0, "curved runs"},
		{m.Speed.Fluctuation > 0, "speeds that change within runs"},
		{m.Speed.Memory > 0 && m.Speed.CV > 0, "speeds that are kept through turns"},
		{m.Speed.Spread > 0 || m.RunTimeSpread > 0 || m.Still > 0, "individuals that differ"},
		{len(m.Drift) > 0, "drift"},
		{len(m.Turn.Measured)+len(m.Speed.Measured) > 0, "measured turns or speeds"},
	} {
		if effect.present {
			outside = append(outside, effect.name)
		}
	}
	if outside != nil {
		return unsolved(strings.Join(outside, ", "))
	}
	return nil
}

// Characteristic returns E[exp(ik·x(t))] for a wavenumber k, to about 10⁻⁶.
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
