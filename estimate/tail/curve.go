package tail

import (
	"fmt"
	"math"

	"github.com/levyfit/levyfit/estimate/law"
)

// A curve is a law on the positive numbers, or on the multiples of a step.
type curve interface {
	// logAbove returns ln P(X > x).
	logAbove(x float64) float64
	// logMass returns the logarithm of the density at x, or of P(X = x) if discrete.
	logMass(x float64) float64
	// logInverse returns the ln x at which logAbove is logP, if continuous.
	logInverse(logP float64) float64
	// parameters lists all but the exponent.
	parameters() []named
}

type named struct {
	name  string
	value float64
}

// rounded is a law of package law that starts at shift, with its values rounded
// to a step other than 0.
type rounded struct {
	law.Law
	shift, step float64
}

// leastSurvival is well clear of underflow.
const leastSurvival = 1e-280

func (c rounded) logAbove(x float64) float64 {
	t := x + c.step/2 - c.shift
	if t <= 1e-9*c.step {
		return 0
	} else if math.IsInf(t, 1) {
		return math.Inf(-1)
	}
	if s := c.Survival(t); s > leastSurvival {
		return math.Log(s)
	}
	// So far out, the density falls as an exponential one does.
	const h = 1e-6
	density := c.LogDensity(t)
	return density - math.Log((density-c.LogDensity(t*(1+h)))/(t*h))
}

func (c rounded) logMass(x float64) float64 {
	if c.step == 0 {
		return c.LogDensity(x - c.shift)
	}
	from := c.logAbove(x - c.step)
	if fall := c.logAbove(x) - from; fall < -1e-5 {
		return from + math.Log(-math.Expm1(fall))
	}
	// The difference would be lost to rounding.
	return c.LogDensity(x-c.shift) + math.Log(c.step)
}

func (c rounded) logInverse(logP float64) float64 {
	return math.Log(c.shift + c.InverseSurvival(math.Exp(logP)))
}

func (c rounded) parameters() (list []named) {
	spec := law.SpecOf(c.Law)
	for _, p := range []named{{"scale", spec.Scale}, {"shape", spec.Shape}, {"cutoff", spec.Cutoff}} {
		if p.value != 0 {
			list = append(list, p)
		}
	}
	for i := range spec.Scales {
		list = append(list, named{fmt.Sprint("scale_", i+1), spec.Scales[i]}, named{fmt.Sprint("weight_", i+1), spec.Weights[i]})
	}
	return list
}

// A model is a curve confined to a window.
type model struct {
	curve curve
	// logFrom is the curve's ln P(X ≥ low), and logBeyond its ln P(X > high).
	logFrom, logBeyond float64
	// logTotal is its log probability of the window, or NaN if too small to compute.
	logTotal float64
}

func newModel(c curve, w window) model {
	m := model{curve: c, logFrom: c.logAbove(w.low - w.step), logBeyond: math.Inf(-1)}
	if !math.IsInf(w.high, 1) {
		m.logBeyond = c.logAbove(w.high)
	}
	m.logTotal = m.logWithin(m.logFrom)
	if m.logFrom < 0.9*math.Log(leastSurvival) || m.logTotal-m.logFrom < math.Log(1e-7) {
		m.logTotal = math.NaN()
	}
	return m
}

// logWithin takes from a log probability the part that lies beyond the window.
func (m *model) logWithin(logP float64) float64 {
	if math.IsInf(m.logBeyond, -1) {
		return logP
	}
	return logP + math.Log(-math.Expm1(min(0, m.logBeyond-logP)))
}

// logAbove returns ln P(X > x).
func (m *model) logAbove(x float64) float64 { return m.logWithin(m.curve.logAbove(x)) - m.logTotal }

// logExact returns the log likelihood of an uncensored value.
func (m *model) logExact(x float64) float64 { return m.curve.logMass(x) - m.logTotal }

// logCensored returns, up to a constant, the log likelihood of a censored value,
// when values lie beyond the window with the given odds.
func (m *model) logCensored(x, odds float64) float64 {
	if odds == 0 {
		return m.logAbove(x)
	}
	return math.Log(math.Exp(m.logAbove(x)) + odds)
}
