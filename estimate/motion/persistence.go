package motion

import (
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/numeric"
)

const (
	// earlyLags is the number of samples among which the autocorrelation's starting value is
	// the highest. Noise and sway can lower the very first.
	earlyLags = 3
	// leastCorrelation stands for a value near or below 0, so that it has a logarithm.
	leastCorrelation = 0.05
	// chordSmoothing is the share by which chords, which smooth the curve, may move its crossing.
	chordSmoothing = 0.04
)

// persistenceTime returns the time in which the autocorrelation falls to 1/e of its
// early value. It is nil if direction is lost within two frames, and open if the curve ends first.
func (s *spreading) persistenceTime(frame float64, unit string) *estimate.Quantity {
	if len(s.autocorrelation) == 0 {
		return nil
	}
	c := s.autocorrelation[highest(s.autocorrelation[:min(earlyLags, len(s.autocorrelation))]):]
	if !(c[0].lower(certain) > 0) {
		return nil
	}
	longest := frame * (c[len(c)-1].lag - c[0].lag)
	time := frame * crossing(c, 0)
	low := min(frame*crossing(c, -1), longest) * (1 - chordSmoothing)
	high := frame * crossing(c, 1) * (1 + chordSmoothing)
	return quantityBetween(min(time, longest), low, high, unit, time > longest)
}

// crossing returns the frames in which a curve falls to 1/e of its first sample, or +Inf. It
// follows the value if side is 0, and the lower or upper end of the interval if it is −1 or 1.
func crossing(c []sample, side float64) float64 {
	at := func(k int) float64 {
		ratio := c[k].over(c[0].statistic)
		return ratio.value + side*ratio.margin(numeric.Z95)
	}
	for k := 1; k < len(c); k++ {
		staysBelow := k+1 == len(c) || c[k+1].value < c[0].value/math.E
		if at(k) < 1/math.E && (staysBelow || side < 0) {
			above := math.Log(max(at(k-1), 1/math.E))
			below := math.Log(max(at(k), leastCorrelation))
			return c[k-1].lag + (c[k].lag-c[k-1].lag)*(above+1)/(above-below) - c[0].lag
		}
	}
	return math.Inf(1)
}

// highest returns the place of the greatest of some samples, or 0 if there is none.
func highest(samples []sample) (peak int) {
	for k := range samples {
		if samples[k].value > samples[peak].value {
			peak = k
		}
	}
	return peak
}
