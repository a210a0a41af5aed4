package calibrate

import (
	"math"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A candidate is a model with values for its parameters.
type candidate struct {
	family *family
	start  walk.Start
	// visible keeps runs longer than a frame. A walk that cannot fit would
	// otherwise use unseen runs to imitate whatever it lacks.
	visible bool
	// onLine bounds the concentration where ψ would otherwise reach ±1.
	onLine  bool
	effects [effectCount]bool
	x       [parameterCount]float64
}

func (c candidate) has(e effect) bool { return c.effects[e] }

func (c candidate) value(p parameter) float64 { return c.describe(p).value(c.x[p]) }

// set returns c with a parameter at a value, or at the bound nearest to it.
func (c candidate) set(p parameter, value float64) candidate {
	d := c.describe(p)
	c.x[p] = d.coordinate(max(d.least, min(d.most, value)))
	return c
}

// with returns c with an effect, whose parameters take the given values.
func (c candidate) with(e effect, values []float64) candidate {
	c.effects[e] = true
	for i, p := range effects[e].parameters {
		c = c.set(p, values[i])
	}
	return c
}

func (c candidate) without(e effect) candidate {
	if e == varyingSpeed {
		c = c.without(keepingSpeed)
	}
	if e == resting {
		c = c.without(rareRests)
	}
	c.effects[e] = false
	return c.set(effects[e].parameters[0], effects[e].absent).clamped()
}

// free lists the parameters that are fitted.
func (c candidate) free() []parameter {
	var free []parameter
	for p := range c.family.own {
		free = append(free, parameter(p))
	}
	free = append(free, kappa, speed, noise)
	for e, on := range c.effects {
		if on {
			free = append(free, effects[e].parameters...)
		}
	}
	return free
}

// moved returns c with a multiple of a step added to its free parameters, which
// may then lie out of bounds.
func (c candidate) moved(step []float64, multiple float64) candidate {
	for i, p := range c.free() {
		c.x[p] += multiple * step[i]
	}
	return c
}

func (c candidate) clamped() candidate {
	for _, p := range c.free() {
		low, high := c.describe(p).bounds()
		c.x[p] = max(low, min(high, c.x[p]))
	}
	return c
}

// name returns the name of the run-time law.
func (c candidate) name() string {
	if c.has(cutOff) {
		return "power-cutoff"
	}
	return c.family.name
}

// walkOf returns the walk and the camera of a candidate, in frames and steps.
func (f *fitter) walkOf(c candidate) (walk.Model, walk.Camera) {
	m := walk.Model{
		Dim: f.dim, RunTime: c.family.law(c), Start: c.start,
		Turn:  walk.Turn{Kappa: c.value(kappa)},
		Speed: walk.Speed{Mean: c.value(speed), CV: c.value(speedCV), Memory: max(0, c.value(speedMemory)), Spread: c.value(speedSpread)},
		Rest:  c.value(rest), Restless: max(0, 1-c.value(restShare)), Wobble: c.value(wobble), RunTimeSpread: c.value(runTimeSpread), Still: c.value(still),
	}
	if c.has(fluctuating) {
		m.Speed.Fluctuation, m.Speed.FluctuationTime = c.value(fluctuation), c.value(fluctuationTime)
	}
	if c.has(drifting) {
		m.Drift = []float64{c.value(drift)} // simulations flow along x, whichever way the data do
	}
	if c.has(reversals) {
		m.Turn.ReversalShare, m.Turn.ReversalKappa = c.value(reversalShare), c.value(reversalKappa)
	}
	return m, walk.Camera{Noise: c.value(noise), Pixel: f.pixel, Holds: f.holds, Smoothing: min(c.value(smoothing), descriptions[smoothing].most)}
}

// resembling returns c with the law of another family that is most like its own
// over the times that the tracks span.
func (f *fitter) resembling(c candidate, to *family) candidate {
	target := f.timeBeyond(c.family.law(c))
	c = c.without(freeBody).without(cutOff)
	c.family = to
	start := make([]float64, len(to.own))
	for p, v := range to.typical {
		start[p] = to.own[p].coordinate(v)
	}
	at := func(x []float64) candidate {
		copy(c.x[:], x)
		return c.clamped()
	}
	x, _ := numeric.Minimise(func(x []float64) float64 {
		within := at(x)
		var sum float64
		for i, v := range f.timeBeyond(to.law(within)) {
			sum += (v - target[i]) * (v - target[i])
		}
		for p := range x {
			sum += 1e-4*(x[p]-start[p])*(x[p]-start[p]) + (x[p]-within.x[p])*(x[p]-within.x[p])
		}
		return 100 * sum
	}, start, 0.5)
	return at(x)
}

// timeBeyond returns the chance that a window holds no turn, for windows that
// double from a quarter of a frame to the longest that is summarised.
func (f *fitter) timeBeyond(l law.Law) []float64 {
	longest := 2 * float64(f.scales[len(f.scales)-1].frames)
	var within []float64
	var area float64
	for from, to := 0.0, 0.25; to <= longest; from, to = to, 2*to {
		area += (to - from) * (l.Survival(from) + 4*l.Survival((from+to)/2) + l.Survival(to)) / 6
		within = append(within, area)
	}
	mean := max(area, min(l.Mean(), 3*area))
	for i := range within {
		within[i] = math.Sqrt(1.001 - within[i]/mean)
	}
	return within
}
