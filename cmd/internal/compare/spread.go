package compare

import (
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
)

// spreadAt returns the spread L = (D₁₊α·t)^(1/(1+α)) at any time, or nil.
//
// With β = 1/(1+α), ln L(t) = ln L(t₀) + β·ln(t/t₀). The errors of the two terms
// are often strongly correlated, so neither can be left out nor taken as independent.
func spreadAt(e *fit.Estimates, t float64) *estimate.Quantity {
	if e.Spread == nil || e.Alpha == nil || e.D1Alpha == nil || !(e.Spread.Value > 0 && e.SpreadTime > 0) {
		return nil
	}
	if math.Abs(t/e.SpreadTime-1) < 1e-9 {
		return e.Spread
	}
	start, alpha, shift := meanOf(e.Spread, true), meanOf(e.Alpha, false), math.Log(t/e.SpreadTime)
	low, high := correlation(start, alpha, meanOf(e.D1Alpha, true))

	// The second term rises with α for an earlier time, and falls for a later one.
	term := alpha.through(func(a float64) float64 { return -math.Abs(shift) / (1 + min(max(a, 0), 1)) })
	if shift > 0 {
		term, low, high = mean{-term.value, term.up, term.down, term.freedom}, -high, -low
	}
	// Errors that tend to cancel meet on opposite arms.
	arm := func(own, same, opposite float64) (widest float64) {
		if math.IsInf(own, 1) {
			return own
		}
		for _, rho := range []float64{low, high} {
			other := same
			if rho < 0 {
				other = opposite
			}
			widest = max(widest, math.Sqrt(max(0, own*own+other*other+2*rho*own*other)))
		}
		return widest
	}
	down, up := arm(start.down, term.down, term.up), arm(start.up, term.up, term.down)
	if high < 0 { // where α's share is the larger, the arms change places
		down = max(down, min(arm(start.up, term.up, term.down), term.down))
		up = max(up, min(arm(start.down, term.down, term.up), term.up))
	}
	return mean{start.value + term.value, down, up, math.Inf(1)}.quantity(true, e.Spread.Unit)
}

// correlation brackets the correlation of ln L(t₀) with α. Results do not hold
// it, but ln D₁₊α = (1+α)·ln L(t₀) − ln t₀ ties it to the three intervals. The
// bracket allows for their being rough, and opens to ±1 where they say nothing.
func correlation(logSpread, alpha, logD mean) (low, high float64) {
	const roughness = 0.04
	se := func(m mean) float64 { return (m.down + m.up) / 2 }
	a, b, c := (1+alpha.value)*se(logSpread), logSpread.value*se(alpha), se(logD)
	rho, doubt := (c*c-a*a-b*b)/(2*a*b), roughness*(a*a+b*b+c*c)/math.Abs(a*b)
	if math.IsNaN(rho+doubt) || math.IsInf(doubt, 0) {
		return -1, 1
	}
	rho = min(max(rho, -1), 1)
	return max(-1, rho-doubt), min(1, rho+doubt)
}
