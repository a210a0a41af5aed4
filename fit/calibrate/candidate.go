package calibrate

import "github.com/levyfit/levyfit/fit/walk"

// A candidate is a model with values for its parameters.
type candidate struct {
	family *family
	start  walk.Start
	// onLine bounds the concentration where ψ would otherwise reach ±1.
	onLine  bool
	effects [effectCount]bool
	// x holds each parameter's coordinate on its axis.
	x [parameterCount]float64
}

func (c candidate) has(e effect) bool { return c.effects[e] }

func (c candidate) value(p parameter) float64 { return c.describe(p).value(c.x[p]) }

// set returns c with a parameter at a value, or at the bound nearest to it.
func (c candidate) set(p parameter, value float64) candidate {
	d := c.describe(p)
	c.x[p] = d.coordinate(max(d.least, min(d.most, value)))
	return c
}

// withAlpha returns a candidate of the power family with the given α.
func (c candidate) withAlpha(alpha float64) candidate { return c.set(shape1, 1/(1+alpha)) }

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

// smooth reports whether the velocity changes all the time: within runs, or because most runs end within a frame.
func (c candidate) smooth() bool {
	return c.has(curving) || c.has(fluctuating) || c.value(runScale) < 1
}

// varied reports whether individuals differ.
func (c candidate) varied() bool { return c.has(differingRuns) || c.has(differingSpeeds) }

// plain returns c without any effect.
func (c candidate) plain() candidate {
	for e := range effectCount {
		c = c.without(e)
	}
	return c
}

// Coordinates, Bounds and At make a candidate a moments.Point.
func (c candidate) Coordinates() (x []float64) {
	for _, p := range c.free() {
		x = append(x, c.x[p])
	}
	return x
}

func (c candidate) Bounds() (low, high []float64) {
	for _, p := range c.free() {
		least, most := c.describe(p).bounds()
		low = append(low, least)
		high = append(high, most)
	}
	return low, high
}

func (c candidate) At(x []float64) candidate {
	for i, p := range c.free() {
		c.x[p] = x[i]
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

const cutoffName = "power-cutoff"

// name returns the name of the run-time law.
func (c candidate) name() string {
	if c.has(cutOff) {
		return cutoffName
	}
	return c.family.name
}
