package decision

import (
	"math"

	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/numeric"
)

// forgets reports whether a walk's memory of a run has ended by some time, so that later times
// add little to the spreading that single runs give. A rival law with a time scale as long as
// the tracks has not been seen to end, whatever its formula says.
func forgets(m walk.Model, time float64) bool {
	// mostLate is a convention: a D that later times raise by under a fifth is of the right size.
	const mostLate = 0.2
	// The integrals run over these multiples of the time. Runs beyond either end add nothing that matters.
	const shortest, longest = 1e-6, 1e9

	// Where individuals differ, those with the longest runs do most of the spreading. Weighting
	// a log-normal factor of spread σ by itself multiplies its median by exp(σ²).
	factor := math.Exp(m.RunTimeSpread * m.RunTimeSpread)
	time /= factor
	loss := factor * m.HeadingLoss()
	// carried is the integral of the velocity autocorrelation along a run, up to a time.
	carried := func(t float64) float64 {
		if loss > 0 {
			return -math.Expm1(-loss*t) / loss
		}
		return t
	}

	var all, late float64
	for from := shortest * time; from < longest*time; from *= 2 {
		numeric.Nodes(from, 2*from, func(t, weight float64) {
			weight *= m.RunTime.Survival(t)
			all += weight * carried(t)
			late += weight * max(0, carried(t)-carried(time))
		})
	}
	return late < mostLate*all
}
