package estimate

import (
	"math"

	"github.com/levyfit/levyfit/estimate/law"
)

// Parameters holds what the diffusion coefficients depend on. A value that is
// unknown or does not apply is NaN, and one that diverges is +Inf.
type Parameters struct {
	Dim int
	// Alpha is the tail exponent: the run-time density falls as t^(−2−α).
	Alpha float64
	// Mu and Variance are the mean and the variance of the run time.
	Mu, Variance float64
	// Gamma is the coefficient of λ^(1+α) in the run time's Laplace transform.
	Gamma float64
	// Psi is the persistence, the mean cosine of a turn.
	Psi float64
	// SpeedMean, SpeedMoment1Alpha and SpeedMoment2 are E[s], E[s^(1+α)] and
	// E[s²], with each run counted once.
	SpeedMean, SpeedMoment1Alpha, SpeedMoment2 float64
	// SpeedFloor and SpeedMemory describe the speeds of runs j apart:
	// E[s₀·sⱼ] = SpeedFloor + (SpeedMoment2 − SpeedFloor)·SpeedMemory^j.
	SpeedFloor, SpeedMemory float64

	// The rest are departures from the paper's walk, as in walk.Model and
	// walk.Speed, and absent at zero.
	Rest, Restless, Wobble, RunTimeSpread, Still, Fluctuation, FluctuationTime float64
	// RunTime is the run-time law. Only Wobble and Fluctuation need it.
	RunTime law.Law
}

// SetRunTime sets α, μ, the variance and γ from a run-time law. A law without a
// power tail has α = +Inf.
func (p *Parameters) SetRunTime(l law.Law) {
	p.Alpha = math.Inf(1)
	p.Mu = l.Mean()
	p.Variance = l.Variance()
	p.Gamma = math.Inf(1)
	p.RunTime = l
	tailed, ok := l.(law.PowerTailed)
	if !ok {
		return
	}
	alpha, c := tailed.Tail()
	p.Alpha = alpha
	if p.Alpha > 0 && p.Alpha < 1 {
		p.Gamma = -c * math.Gamma(-p.Alpha)
	}
}

// CrossoverTime returns the time over which a curving run forgets its direction,
// which is +Inf for straight runs.
func (p Parameters) CrossoverTime() float64 { return 1 / (float64(p.Dim-1) * p.Wobble) }

// Uncertain is an estimate with its sampling distribution.
type Uncertain struct {
	Best Parameters
	// Draws are equally plausible values, from which the interval of any
	// function of the parameters follows.
	Draws []Parameters
}

// Quantity returns f of the parameters with its 95% interval, or nil if f of the
// best parameters is not finite.
func (u Uncertain) Quantity(unit string, f func(Parameters) float64) *Quantity {
	draws := make([]float64, len(u.Draws))
	for i, p := range u.Draws {
		draws[i] = f(p)
	}
	return NewQuantity(f(u.Best), draws, unit)
}
