package runlaw

import (
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// Tail holds the coefficients of a Lévy walk, for the times before any cut-off or curving ends it.
type Tail struct {
	Alpha             *estimate.Quantity `json:"alpha"`
	GammaOverMu       *estimate.Quantity `json:"gamma_over_mu"`
	SpeedMoment1Alpha *estimate.Quantity `json:"speed_moment_1_alpha"`
	D1Alpha           *estimate.Quantity `json:"d_1_alpha"`

	// best is the fit, and plausible holds others at the edge of its 95% region.
	best      amplitude
	plausible []amplitude
	// speeds holds those of the long stretches, and running the share of time that is not spent at rest.
	speeds  []float64
	running float64
	dim     int
	length  string
}

// An amplitude says that runs which last over t begin at the rate c·t^(−1−α), for each unit of running time, but for a cut-off.
type amplitude struct{ alpha, c, cutoffRate, abrupt float64 }

// rate returns that rate with the cut-off.
func (a amplitude) rate(t float64) float64 {
	u := a.cutoffRate * t
	return a.c * math.Pow(t, -1-a.alpha) * math.Exp(-(1-a.abrupt)*u-a.abrupt*u*u)
}

// amplitudeAllowance is the factor by which c may be off at a given α, since the cut-off and the
// shape of the short runs trade against it. The study `ranges` holds it to the coverage of D₁₊α.
const amplitudeAllowance = 1.3

func newTail(c *comparison, data *ingest.Dataset, stretches [][]stretch) *Tail {
	t := &Tail{dim: data.Dim, length: data.Units.Length}
	var filmed, running, watched float64
	for i, own := range stretches {
		var time float64
		for _, s := range own {
			time += s.duration
			if s.duration > 2*c.from {
				t.speeds = append(t.speeds, s.length/s.duration)
			}
		}
		times := data.Tracks[i].T
		filmed += times[len(times)-1] - times[0]
		running += time
		watched += max(0, time-c.from) // a stretch that begins later cannot be seen to outlast the sample's start
	}
	t.running = running / filmed
	begun := c.count(func(k class) bool { return !k.underWay }) / watched

	t.best = c.amplitudeOf(c.averaged, begun)
	for _, a := range c.amplitudes(begun) {
		for _, factor := range []float64{1 / amplitudeAllowance, amplitudeAllowance} {
			scaled := a
			scaled.c *= factor
			t.plausible = append(t.plausible, scaled)
		}
	}
	length, time := data.Units.Length, data.Units.Time
	t.Alpha = estimate.Between(t.best.alpha, c.low, c.high, "")
	t.GammaOverMu = t.quantity(time+"^α", amplitude.gammaOverMu)
	t.SpeedMoment1Alpha = t.quantity("("+length+"/"+time+")^(1+α)", func(a amplitude) float64 { return t.speedMoment(1 + a.alpha) })
	t.D1Alpha = t.quantity(length+"^(1+α)/"+time, t.d1Alpha)
	return t
}

// amplitudeOf scales a fit to the rate at which stretches that outlast the sample's start are begun.
func (c *comparison) amplitudeOf(f fit, begun float64) amplitude {
	l := powerAt(f.x)
	p, _ := f.population()
	// Each stretch holds 1/(1 − missed) runs, and the mean of a log-normal time scale's α-th power is exp(α²σ²/2).
	runs := begun / p.begun(1) / (1 - l.missed)
	tail := math.Pow(l.scale*c.from, 1+l.alpha) * math.Exp(l.alpha*l.alpha*p.spread*p.spread/2)
	return amplitude{alpha: l.alpha, c: runs * tail, cutoffRate: l.cutoffRate / c.from, abrupt: l.abrupt}
}

// amplitudes returns those of the plausible fits, and of the fits at the ends of α's interval.
func (c *comparison) amplitudes(begun float64) (all []amplitude) {
	for _, f := range c.plausible {
		all = append(all, c.amplitudeOf(f, begun))
	}
	for _, end := range []float64{max(c.low, leastAlpha), min(c.high, greatestAlpha)} {
		all = append(all, c.amplitudeOf(c.search(c.power.with(alphaAt, end), alphaAt), begun))
	}
	return all
}

// gammaOverMu is −Γ(−α)·c, which diverges at both ends of 0 < α < 1.
func (a amplitude) gammaOverMu() float64 {
	if a.alpha <= 0 || a.alpha >= 1 {
		return math.Inf(1)
	}
	return -math.Gamma(-a.alpha) * a.c
}

func (t *Tail) speedMoment(power float64) (mean float64) {
	for _, speed := range t.speeds {
		mean += math.Pow(speed, power) / float64(len(t.speeds))
	}
	return mean
}

// d1Alpha is the paper's, lowered by the share of time at rest. Its limit at α = 0 is finite.
func (t *Tail) d1Alpha(a amplitude) float64 {
	weight := a.c * math.Pi / 2
	if a.alpha > 0 {
		weight = a.gammaOverMu() * math.Sin(min(a.alpha, 1)*math.Pi/2)
	}
	power := 1 + max(0, a.alpha)
	return t.running * weight * t.speedMoment(power) * numeric.MeanCosinePower(t.dim, power)
}

// quantity returns a function of the fit, with its range over the plausible ones.
func (t *Tail) quantity(unit string, f func(amplitude) float64) *estimate.Quantity {
	low, high := math.Inf(1), math.Inf(-1)
	for _, a := range t.plausible {
		value := f(a)
		low = min(low, value)
		high = max(high, value)
	}
	return estimate.Between(f(t.best), low, high, unit)
}

// Spread returns the width (D₁₊α·t)^(1/(1+α)) at a time. It is nil for a Tail that was read back from JSON.
func (t *Tail) Spread(time float64) *estimate.Quantity {
	if t.plausible == nil {
		return nil
	}
	return t.quantity(t.length, func(a amplitude) float64 {
		return math.Pow(t.d1Alpha(a)*time, 1/(1+max(0, min(1, a.alpha))))
	})
}

// LateSpreading returns what the running diffusion coefficient still gains after a time, from the
// runs that outlast it. It is nil without a Tail, and for one that was read back from JSON.
//
// The velocity autocorrelation at a lag u is the squared speed, times the integral from u on of the rate at which
// runs that long begin, times exp(−u/CurvingTime). Its integral from t on, over the dimension, is the gain.
func (r *Runs) LateSpreading(after float64) *estimate.Quantity {
	t := r.Tail
	if t == nil || t.plausible == nil {
		return nil
	}
	if r.CurvingTime == nil {
		return t.lateSpreading(after, 0)
	}
	shortest, longest := r.CurvingTime.Interval()
	best := t.lateSpreading(after, 1/r.CurvingTime.Value)
	low, _ := t.lateSpreading(after, 1/shortest).Interval()
	_, high := t.lateSpreading(after, 1/longest).Interval()
	return estimate.Between(best.Value, low, high, "")
}

// lateSpreading takes the rate at which runs lose their direction.
func (t *Tail) lateSpreading(after, loss float64) *estimate.Quantity {
	// Thirty doublings reach beyond the cut-off of every fit.
	const doublings = 30
	carried := func(duration float64) float64 {
		if loss == 0 {
			return duration - after
		}
		return (math.Exp(-loss*after) - math.Exp(-loss*duration)) / loss
	}
	factor := t.running * t.speedMoment(2) / float64(t.dim)
	return t.quantity("", func(a amplitude) (gain float64) {
		for k := range doublings {
			numeric.Nodes(math.Ldexp(after, k), math.Ldexp(after, k+1), func(duration, weight float64) {
				gain += weight * a.rate(duration) * carried(duration)
			})
		}
		return factor * gain
	})
}
