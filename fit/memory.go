package fit

import (
	"math"

	"github.com/levyfit/levyfit/estimate"
)

// A velocityMemory gives the diffusion coefficients of walks whose runs curve or
// change speed, as integrals of the velocity's autocorrelation (Green and Kubo).
// Wobble multiplies that autocorrelation by exp(−loss·t), and fluctuations by a
// sum of such terms, so each integral is a Laplace transform of the plain walk's.
type velocityMemory struct {
	estimate.Parameters
	loss float64
	// times and areas are a quadrature rule for integrals over the run-time survival.
	times, areas []float64
}

func newVelocityMemory(p estimate.Parameters) velocityMemory {
	m := velocityMemory{Parameters: p, loss: float64(p.Dim-1) * p.Wobble}
	slowest := m.loss
	if slowest == 0 && p.Fluctuation > 0 {
		slowest = 1 / p.FluctuationTime
	}
	if slowest == 0 || !(p.RunTime.InverseSurvival(0.5) > 0) {
		return m
	}
	// The trapezoid rule in ln t converges exponentially for such smooth integrands.
	const step = 0.25
	shortest := 1e-6 * min(p.RunTime.InverseSurvival(0.5), 1/slowest)
	for t := shortest; t < 30*math.Exp(4.6*p.RunTimeSpread)/slowest; t *= math.Exp(step) {
		m.times = append(m.times, t)
		m.areas = append(m.areas, step*t*p.RunTime.Survival(t))
	}
	m.areas[0] /= 1 - math.Exp(-step) // for the times below the shortest
	return m
}

// diffusion returns 1/n times the Laplace transform at rate of the stationary
// autocorrelation, for an individual whose run times are multiplied by factor.
func (m velocityMemory) diffusion(factor, rate float64) float64 {
	mu := factor * m.Mu
	if math.IsInf(mu, 1) {
		return m.SpeedMoment2 / (float64(m.Dim) * rate) // the walker is always within one run
	}
	var survival float64 // its Laplace transform
	for i, t := range m.times {
		if exponent := rate * factor * t; exponent < 36 {
			survival += factor * m.areas[i] * math.Exp(-exponent)
		}
	}
	density, rest := max(1e-9, 1-rate*survival), 1-m.Rest*rate/(1+m.Rest*rate/(1-m.Restless))
	sameRun := m.SpeedMoment2 * (mu - survival) / rate
	laterRuns := survival * survival / density * speedSeries(m.Parameters, m.Psi*rest*density)
	return (sameRun + laterRuns) / (float64(m.Dim) * (mu + m.Rest))
}

// ofFluctuations returns what speed fluctuations add to the diffusion coefficient.
// The factor's own autocorrelation is exp(v·e^(−t/T)), taken term by term.
func (m velocityMemory) ofFluctuations(factor float64) float64 {
	var sum float64
	variance := math.Log1p(m.Fluctuation * m.Fluctuation)
	for k, term := 1.0, variance; term > 1e-4; k, term = k+1, term*variance/(k+1) {
		sum += term * m.diffusion(factor, m.loss+k/m.FluctuationTime)
	}
	return sum
}
