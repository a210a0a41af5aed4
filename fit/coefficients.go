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

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/internal/radial"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/numeric"
)

// Coefficients holds the diffusion coefficients of a walk.
//
// Outside its range of α a coefficient takes its limit, so that intervals come
// out open where they should: D1Alpha is 0 for α ≤ 0 and +Inf for α ≥ 1, and DEff
// is +Inf for α ≤ 1 unless runs curve.
type Coefficients struct {
	// D2 is the paper's D₂, for a walker that keeps its speed through a turn. It
	// is negative where turns tend to reverse.
	D2 float64
	// D2SpeedCorrected allows for speeds that change between and within runs. Predictions use it.
	D2SpeedCorrected float64
	// D1Alpha is D₁₊α, in length^(1+α)/time.
	D1Alpha float64
	// D1AlphaAsPrinted uses Υ₃ as the paper prints it, which is 18 to 33% too
	// large. It is NaN outside 3D.
	D1AlphaAsPrinted float64
	// DEff is the ordinary diffusion coefficient at long times, which exists if
	// runs have a finite variance or curve. DEffAsPrinted is the paper's, for a
	// walker that runs straight and keeps its speed.
	DEff, DEffAsPrinted float64
}

// Compute returns the coefficients of a walk with the given parameters. Where
// individuals differ they are means over individuals.
func Compute(p estimate.Parameters) Coefficients {
	var c Coefficients
	var fractional float64
	memory := newVelocityMemory(p)
	for _, who := range individuals(p.RunTimeSpread) {
		who.weight *= 1 - p.Still
		mu, variance := who.factor*p.Mu, who.factor*who.factor*p.Variance
		running := who.weight / (1 + p.Rest/mu) // the share of time
		perRun := running / float64(p.Dim)
		kept := perRun * mu * p.SpeedMoment2 * p.Psi / (1 - p.Psi)
		carried := perRun * mu * speedSeries(p, p.Psi)
		withinRuns := perRun * p.SpeedMoment2 * (mu + variance/mu) / 2
		straight := withinRuns + carried
		fluctuating := who.weight * memory.ofFluctuations(who.factor)
		if memory.loss > 0 {
			straight = who.weight * memory.diffusion(who.factor, memory.loss)
		}
		c.D2 += kept
		c.D2SpeedCorrected += carried + fluctuating
		c.DEff += straight + fluctuating
		c.DEffAsPrinted += withinRuns + kept
		fractional += running * math.Pow(who.factor, p.Alpha) * p.Gamma * p.SpeedMoment1Alpha / (p.Mu * radial.SphereArea(p.Dim))
	}
	if math.IsInf(p.Variance, 1) {
		c.DEffAsPrinted = math.Inf(1)
		if memory.loss == 0 {
			c.DEff = math.Inf(1)
		}
	}

	c.D1Alpha = fractional * upsilon(p.Dim, p.Alpha)
	c.D1AlphaAsPrinted = fractional * upsilon3AsPrinted(p.Alpha)
	if p.Alpha <= 0 {
		c.D1Alpha, c.D1AlphaAsPrinted = 0, 0
	} else if p.Alpha >= 1 {
		c.D1Alpha, c.D1AlphaAsPrinted = math.Inf(1), math.Inf(1)
	}
	if p.Dim != 3 {
		c.D1AlphaAsPrinted = math.NaN()
	}
	return c
}

// speedSeries returns the sum over j ≥ 1 of ratio^j·E[s₀·sⱼ].
func speedSeries(p estimate.Parameters, ratio float64) float64 {
	return p.SpeedFloor*ratio/(1-ratio) + (p.SpeedMoment2-p.SpeedFloor)*ratio*p.SpeedMemory/(1-ratio*p.SpeedMemory)
}

// An individual stands for a share of a population, by the factor on its run times.
type individual struct{ factor, weight float64 }

// individuals returns a quadrature rule for log-normal factors with a median of 1.
func individuals(spread float64) []individual {
	if spread == 0 {
		return []individual{{1, 1}}
	}
	var x, weight [9]float64
	quad.Hermite{}.FixedLocations(x[:], weight[:], math.Inf(-1), math.Inf(1))
	rule := make([]individual, len(x))
	for i := range rule {
		rule[i] = individual{math.Exp(math.Sqrt2 * spread * x[i]), weight[i] / math.SqrtPi}
	}
	return rule
}

// upsilon returns Υₙ(α), which is sin(απ/2) times the integral of |cos θ|^(1+α)
// over the unit sphere.
func upsilon(dim int, alpha float64) float64 {
	return math.Sin(alpha*math.Pi/2) * radial.SphereArea(dim) * numeric.MeanCosinePower(dim, 1+alpha)
}

func upsilon3AsPrinted(alpha float64) float64 {
	return 2 * math.Pi * upsilon(2, alpha) / (3 + alpha)
}

// PrintedExcess returns the factor by which the paper's printed Υ₃, and so its D₁₊α in 3D, is too large.
func PrintedExcess(alpha float64) float64 { return upsilon3AsPrinted(alpha) / upsilon(3, alpha) }

// ParametersOf returns the true parameters of a walk.
func ParametersOf(m walk.Model) estimate.Parameters {
	p := estimate.Parameters{
		Dim: m.Dim, Psi: m.Turn.Persistence(m.Dim), SpeedMean: m.Speed.Moment(1), SpeedMoment2: m.Speed.Moment(2),
		SpeedMemory: m.Speed.Memory, Fluctuation: m.Speed.Fluctuation, FluctuationTime: m.Speed.FluctuationTime,
		Rest: m.Rest, Restless: m.Restless, Wobble: m.Wobble, RunTimeSpread: m.RunTimeSpread, Still: m.Still,
	}
	p.SetRunTime(m.RunTime)
	p.SpeedMoment1Alpha = m.Speed.Moment(1 + min(p.Alpha, 2))
	p.SpeedFloor = p.SpeedMean * p.SpeedMean * (1 + m.Speed.Spread*m.Speed.Spread)
	return p
}
