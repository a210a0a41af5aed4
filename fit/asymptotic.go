package fit

import (
	"errors"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/internal/radial"
	"github.com/levyfit/levyfit/internal/numeric"
)

// Asymptotic is the long-time density m⁰ of a walker that starts at the origin.
// Its Fourier transform is exp(−t(D2·k² + D1Alpha·k^(1+α))). Both coefficients
// are zero or more, and not both zero; with D1Alpha zero it is a Gaussian.
type Asymptotic struct {
	Dim         int
	Alpha       float64
	D2, D1Alpha float64
}

// NewAsymptotic returns the long-time density of a walk, or an error that says
// why it has none. With a finite variance, or curved runs, that is the Gaussian of D_eff.
func NewAsymptotic(p estimate.Parameters) (Asymptotic, error) {
	c := Compute(p)
	switch {
	case c.DEff > 0 && !math.IsInf(c.DEff, 1):
		return Asymptotic{Dim: p.Dim, Alpha: 1, D2: c.DEff}, nil
	case p.Alpha <= 0:
		return Asymptotic{}, errors.New("with α ≤ 0 the mean run time is infinite, and the diffusion equation does not apply")
	case !(c.D1Alpha > 0) || math.IsInf(c.D1Alpha+c.D2SpeedCorrected, 0) || math.IsNaN(c.D2SpeedCorrected):
		return Asymptotic{}, errors.New("neither D₁₊α nor D_eff is a finite positive number")
	case c.D2SpeedCorrected < 0:
		return Asymptotic{}, fmt.Errorf("turns tend to reverse (ψ = %.2g), so D₂ is negative and the equation's solution is no density", p.Psi)
	}
	return Asymptotic{Dim: p.Dim, Alpha: p.Alpha, D2: c.D2SpeedCorrected, D1Alpha: c.D1Alpha}, nil
}

// Density returns m⁰ at time t > 0 and distance r, per unit of length, area or volume.
func (a Asymptotic) Density(t, r float64) float64 {
	s, width := a.scaled(t)
	r /= width
	n := float64(a.Dim)
	var density float64
	switch {
	case s.fractional == 0:
		density = math.Exp(-r*r/4) / math.Pow(4*math.Pi, n/2)
	case r > farField:
		density = s.series(func(nu float64) float64 { return math.Pow(r, -n-nu) })
	default:
		density = s.integrate(r, func(k float64) float64 { return radial.Density(a.Dim, k, r) })
	}
	return max(0, density) / math.Pow(width, n)
}

// CDF returns the probability of being within distance r at time t > 0.
func (a Asymptotic) CDF(t, r float64) float64 {
	s, width := a.scaled(t)
	r /= width
	if r > farField {
		return 1 - radial.SphereArea(a.Dim)*s.series(func(nu float64) float64 { return math.Pow(r, -nu) / nu })
	}
	return max(0, min(1, s.integrate(r, func(k float64) float64 { return radial.Ball(a.Dim, k, r) })))
}

// Width returns the larger of the two terms' widths at time t.
func (a Asymptotic) Width(t float64) float64 {
	return max(math.Sqrt(a.D2*t), math.Pow(a.D1Alpha*t, 1/(1+a.Alpha)))
}

// A symbol is exp(−gaussian·k² − fractional·k^power), where the larger
// coefficient is 1.
type symbol struct {
	dim                         int
	gaussian, fractional, power float64
}

// scaled returns the transform at time t, with lengths in units of width.
func (a Asymptotic) scaled(t float64) (s symbol, width float64) {
	power := 1 + a.Alpha
	width = a.Width(t)
	return symbol{a.Dim, a.D2 * t / (width * width), a.D1Alpha * t / math.Pow(width, power), power}, width
}

// farField is the scaled distance beyond which the series replaces the
// oscillating integral.
const farField = 40

// integrate returns the integral of the symbol times a kernel that oscillates
// with period 2π/r. Panels shrink towards the symbol's cusp at k = 0.
func (s symbol) integrate(r float64, kernel func(k float64) float64) float64 {
	exponent := func(k float64) float64 { return s.gaussian*k*k + s.fractional*math.Pow(k, s.power) }
	f := func(k float64) float64 { return math.Exp(-exponent(k)) * kernel(k) }
	step := min(2, 12/r)
	var sum float64
	for k := step; k > 1e-5*step; k /= 6 {
		sum += numeric.Panel(f, k/6, k)
	}
	sum += numeric.Panel(f, 0, step/math.Pow(6, 7))
	for k := step; exponent(k) < 36; k += step {
		sum += numeric.Panel(f, k, k+step)
	}
	return sum
}

// series expands the symbol in powers k^ν, each of which transforms to a
// multiple of r^(−n−ν), and sums the multiples times term(ν).
func (s symbol) series(term func(nu float64) float64) float64 {
	const order = 8
	n := float64(s.dim)
	var sum float64
	for i, a := 0.0, 1.0; i < order; i, a = i+1, -a*s.gaussian/(i+1) {
		for j, b := 1.0, -s.fractional; i+j <= order; j, b = j+1, -b*s.fractional/(j+1) {
			nu := 2*i + j*s.power
			// 1/Γ(−ν/2) is written by reflection, since it vanishes at even ν.
			transform := -math.Exp2(nu) * math.Gamma((n+nu)/2) * math.Gamma(1+nu/2) * math.Sin(math.Pi*nu/2) / math.Pow(math.Pi, 1+n/2)
			sum += a * b * transform * term(nu)
		}
	}
	return sum
}
