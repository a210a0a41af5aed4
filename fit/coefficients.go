// Package fit turns the parameters of a correlated Lévy walk into its diffusion
// coefficients, and into the density m⁰ of where a walker has got to.
//
// At long times that density obeys
//
//	∂m⁰/∂t = D₂ ∇²m⁰ + D₁₊α Δ^((1+α)/2) m⁰
//
// (Taylor-King, Klages, Fedotov and Van Gorder, "A Fractional Diffusion Equation
// for an n-Dimensional Correlated Lévy Walk").
package fit

import (
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/walk"
)

// Coefficients holds the diffusion coefficients of a walk.
//
// Outside its range of α a coefficient takes its limit, so that intervals come
// out open where they should: D1Alpha is 0 for α ≤ 0 and +Inf for α ≥ 1, and DEff
// is +Inf for α ≤ 1.
type Coefficients struct {
	// D2 is the paper's D₂, for a walker that keeps its speed through a turn. It
	// is negative where turns tend to reverse.
	D2 float64
	// D2SpeedCorrected allows for speeds that change between runs. Predictions use it.
	D2SpeedCorrected float64
	// D1Alpha is D₁₊α, in length^(1+α)/time.
	D1Alpha float64
	// D1AlphaAsPrinted uses Υ₃ as the paper prints it, which is 18 to 33% too
	// large. It is NaN outside 3D.
	D1AlphaAsPrinted float64
	// DEff is the ordinary diffusion coefficient of runs with a finite variance,
	// and DEffAsPrinted the same for a walker that keeps its speed.
	DEff, DEffAsPrinted float64
}

// Compute returns the coefficients of a walk with the given parameters.
func Compute(p estimate.Parameters) Coefficients {
	n := float64(p.Dim)
	running := 1 / (1 + p.Rest/p.Mu) // the share of time
	carried := running * p.Mu * p.Psi / (1 - p.Psi) / n
	withinRuns := running * p.SpeedMoment2 * (p.Mu + p.Variance/p.Mu) / (2 * n)
	c := Coefficients{D2: carried * p.SpeedMoment2, D2SpeedCorrected: carried * p.SpeedProduct, D1AlphaAsPrinted: math.NaN()}
	c.DEff, c.DEffAsPrinted = withinRuns+c.D2SpeedCorrected, withinRuns+c.D2
	if math.IsInf(p.Variance, 1) {
		c.DEff, c.DEffAsPrinted = math.Inf(1), math.Inf(1)
	}

	fractional := func(upsilon float64) float64 {
		switch {
		case p.Alpha <= 0:
			return 0
		case p.Alpha >= 1:
			return math.Inf(1)
		}
		return running * p.Gamma * p.SpeedMoment1Alpha * upsilon / (p.Mu * sphereArea(p.Dim))
	}
	c.D1Alpha = fractional(upsilon(p.Dim, p.Alpha))
	if p.Dim == 3 {
		c.D1AlphaAsPrinted = fractional(upsilon3AsPrinted(p.Alpha))
	}
	return c
}

// sphereArea returns the area of the unit sphere: 2, 2π or 4π.
func sphereArea(dim int) float64 {
	return 2 * math.Pow(math.Pi, float64(dim)/2) / math.Gamma(float64(dim)/2)
}

// upsilon returns Υₙ(α), which is sin(απ/2) times the integral of |cos θ|^(1+α)
// over the unit sphere.
func upsilon(dim int, alpha float64) float64 {
	n := float64(dim)
	return 2 * math.Pow(math.Pi, (n-1)/2) * math.Sin(alpha*math.Pi/2) * math.Gamma(1+alpha/2) / math.Gamma((n+1+alpha)/2)
}

func upsilon3AsPrinted(alpha float64) float64 {
	return 2 * math.Pi * upsilon(2, alpha) / (3 + alpha)
}

// ParametersOf returns the true parameters of a walk.
func ParametersOf(m walk.Model) estimate.Parameters {
	p := estimate.Parameters{
		Dim: m.Dim, Psi: m.Turn.Persistence(m.Dim), SpeedMean: m.Speed.Moment(1), SpeedMoment2: m.Speed.Moment(2),
	}
	p.SetRunTime(m.RunTime)
	p.SpeedMoment1Alpha = m.Speed.Moment(1 + min(p.Alpha, 2))
	p.SpeedProduct = p.SpeedMean * p.SpeedMean
	return p
}
