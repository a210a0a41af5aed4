package motion

import (
	"math"

	"github.com/levyfit/levyfit/internal/numeric"
)

// mostBend is how far the exponent over any one doubling of time may stray from that of a power
// that holds. It is a convention, which keeps an exponent of 1.5 apart from one of 1.2 or 1.8.
const mostBend = 0.15

// findSuperdiffusion returns the window in which D grows as a power of time that no simple
// crossover explains, or nil. It looks at the lags up to a limit.
func (s *spreading) findSuperdiffusion(limit float64) *trend {
	from, to, found := s.widestPower(limit)
	if !found || !s.powerBeatsCrossover(from, to) {
		return nil
	}
	return new(s.trendOfD(Superdiffusive, from, to))
}

// widestPower returns the first and last sample of the widest range over which a power holds, if
// that spans a factor of ten. Of two such ranges it takes the later.
func (s *spreading) widestPower(limit float64) (from, to int, found bool) {
	last := s.peakUpTo(limit)
	for width := last; width >= eightfold; width-- {
		for to := last; to >= width; to-- {
			if s.powerHolds(to-width, to) {
				return to - width, to, true
			}
		}
	}
	return 0, 0, false
}

// powerHolds reports whether the MSD's exponent is shown to lie between 1 and 2, and stays as it
// is. The range must begin where the movers no longer go straight.
func (s *spreading) powerHolds(from, to int) bool {
	if !(s.dExponent(from, from+twofold).value < straightGrowth) {
		return false
	}
	whole := s.dExponent(from, to)
	for k := from; k+twofold <= to; k++ {
		bend := s.dExponent(k, k+twofold).minus(whole)
		if !(math.Abs(bend.value) <= max(mostBend, numeric.Z95*bend.stdErr())) {
			return false
		}
	}
	return whole.lower(numeric.Z95) > 0 && whole.upper(numeric.Z95) < 1
}
