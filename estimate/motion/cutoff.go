package motion

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

const (
	// Cut-offs are tried a factor cutoffTimeStep apart, from the first time of a fit to remotestCutoff
	// times its last. With α = ½, a later one would change R(t) there by under a tenth.
	cutoffTimeStep, remotestCutoff = 1.5, 300
	// cutoffAlphaStep is the step in α, and the least α. It is a tenth of a usual interval's width.
	cutoffAlphaStep = 0.025
)

// cutOffPower returns R(t) of runs whose survival is a power law times exp(−t/cutoff), for 0 < α < 1.
// That is α∫u^(−1−α)·exp(−u/cutoff) du from t + shift on, here integrated by parts. It lacks the
// longest runs at every t, so it falls faster than t^(−α) long before the cut-off.
func cutOffPower(alpha, shift, cutoff float64) law {
	lacking := math.Gamma(1-alpha) * math.Pow(cutoff, -alpha)
	return func(t float64) float64 {
		x := (t + shift) / cutoff
		return math.Exp(-alpha*math.Log(t+shift)-x) - lacking*mathext.GammaIncRegComp(1-alpha, x)
	}
}

// plausibleWithCutoff returns the edge of the 95% region of power laws that end at any cut-off.
// A cut-off steepens R(t), so only exponents up to the fitted one are tried.
func (t *tailFit) plausibleWithCutoff() []amplitude {
	var trials []trial
	for alpha := cutoffAlphaStep; alpha < min(1-cutoffAlphaStep/2, t.best.alpha); alpha += cutoffAlphaStep {
		for cutoff := t.decay.first(); cutoff < remotestCutoff*t.decay.last(); cutoff *= cutoffTimeStep {
			chiSquare, logFactor := t.decay.fit(cutOffPower(alpha, t.shift, cutoff))
			trials = append(trials, trial{alpha: alpha, logFactor: logFactor, chiSquare: chiSquare})
		}
	}
	return t.edgeOfRegion(trials, min(t.chiSquare, bestTrial(trials, trial{}).chiSquare))
}
