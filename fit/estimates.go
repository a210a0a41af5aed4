package fit

import (
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/ingest"
)

// Regime says how a population spreads at long times.
type Regime string

const (
	// Levy is superdiffusion from a power tail with 0 < α < 1.
	Levy Regime = "levy"
	// Diffusive is ordinary diffusion, from run times of finite variance.
	Diffusive Regime = "diffusive"
	// Ballistic is spreading at a steady speed, from run times of infinite mean.
	Ballistic Regime = "ballistic"
	// Undetermined means that the data cannot tell.
	Undetermined Regime = "undetermined"
)

// Estimates holds parameters and coefficients with their intervals and units.
// What does not apply is nil.
type Estimates struct {
	Alpha             *estimate.Quantity `json:"alpha"`
	Mu                *estimate.Quantity `json:"mu"`
	Gamma             *estimate.Quantity `json:"gamma"`
	Psi               *estimate.Quantity `json:"psi"`
	SpeedMean         *estimate.Quantity `json:"speed_mean"`
	SpeedMoment1Alpha *estimate.Quantity `json:"speed_moment_1_alpha"`
	SpeedMoment2      *estimate.Quantity `json:"speed_moment_2"`
	D2                *estimate.Quantity `json:"d2"`
	D2SpeedCorrected  *estimate.Quantity `json:"d2_speed_corrected"`
	D1Alpha           *estimate.Quantity `json:"d_1_alpha"`
	D1AlphaAsPrinted  *estimate.Quantity `json:"d_1_alpha_as_printed"`
	DEff              *estimate.Quantity `json:"d_eff"`
	DEffAsPrinted     *estimate.Quantity `json:"d_eff_as_printed"`
	// CrossoverTime is the time over which a curving run forgets its direction.
	// A Lévy regime ends there, and DEff holds beyond it.
	CrossoverTime *estimate.Quantity `json:"crossover_time"`
	// Spread is (D₁₊α·t)^(1/(1+α)) at the time SpreadTime. Unlike D₁₊α it is a
	// plain length, and can be compared between walks of different α.
	Spread     *estimate.Quantity `json:"spread"`
	SpreadTime float64            `json:"spread_time"`
}

// Summarise returns the estimates of u, with the spread at the given time. The
// fractional terms are left out unless 0 < α < 1 and the regime allows them.
func Summarise(u estimate.Uncertain, regime Regime, units ingest.Units, spreadTime float64) Estimates {
	type parameters = estimate.Parameters
	best, draws := Compute(u.Best), make([]Coefficients, len(u.Draws))
	for i, p := range u.Draws {
		draws[i] = Compute(p)
	}
	coefficient := func(unit string, f func(Coefficients, parameters) float64) *estimate.Quantity {
		values := make([]float64, len(draws))
		for i, c := range draws {
			values[i] = f(c, u.Draws[i])
		}
		return estimate.NewQuantity(f(best, u.Best), values, unit)
	}
	length, time := units.Length, units.Time
	diffusion := length + "²/" + time
	e := Estimates{
		Alpha:            u.Quantity("", func(p parameters) float64 { return p.Alpha }),
		Mu:               u.Quantity(time, func(p parameters) float64 { return p.Mu }),
		Psi:              u.Quantity("", func(p parameters) float64 { return p.Psi }),
		SpeedMean:        u.Quantity(length+"/"+time, func(p parameters) float64 { return p.SpeedMean }),
		SpeedMoment2:     u.Quantity(length+"²/"+time+"²", func(p parameters) float64 { return p.SpeedMoment2 }),
		CrossoverTime:    u.Quantity(time, parameters.CrossoverTime),
		D2:               coefficient(diffusion, func(c Coefficients, _ parameters) float64 { return c.D2 }),
		D2SpeedCorrected: coefficient(diffusion, func(c Coefficients, _ parameters) float64 { return c.D2SpeedCorrected }),
		DEff:             coefficient(diffusion, func(c Coefficients, _ parameters) float64 { return c.DEff }),
		DEffAsPrinted:    coefficient(diffusion, func(c Coefficients, _ parameters) float64 { return c.DEffAsPrinted }),
		SpreadTime:       spreadTime,
	}
	if e.Alpha != nil && e.Alpha.High != nil && *e.Alpha.High > 0.9*law.LargestAlpha {
		e.Alpha.High = nil
	}
	if u.Best.Alpha < 1 {
		e.SpeedMoment1Alpha = u.Quantity("("+length+"/"+time+")^(1+α)", func(p parameters) float64 { return p.SpeedMoment1Alpha })
	}
	if u.Best.Alpha > 0 && u.Best.Alpha < 1 && (regime == Levy || regime == Undetermined) {
		fractional := length + "^(1+α)/" + time
		e.Gamma = u.Quantity(time+"^(1+α)", func(p parameters) float64 { return p.Gamma })
		e.D1Alpha = coefficient(fractional, func(c Coefficients, _ parameters) float64 { return c.D1Alpha })
		e.D1AlphaAsPrinted = coefficient(fractional, func(c Coefficients, _ parameters) float64 { return c.D1AlphaAsPrinted })
		e.Spread = coefficient(length, func(c Coefficients, p parameters) float64 { return c.Spread(p.Alpha, spreadTime) })
	}
	return e
}

// Spread returns the width (D₁₊α·t)^(1/(1+α)) of the fractional term at time t.
func (c Coefficients) Spread(alpha, t float64) float64 {
	return math.Pow(c.D1Alpha*t, 1/(1+min(alpha, 1)))
}
