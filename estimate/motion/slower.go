package motion

import (
	"math"
	"slices"
)

const (
	// mostUnlike bounds the difference between the slower movers and all in how fast they lose their
	// direction. Movers whose faster individuals are also straighter differ by more, even early on.
	mostUnlike = 0.1
	// mostFromSlower is the share of D that the slower movers alone may add. Half of what they add
	// counts as an error, so this keeps that within a fifth.
	mostFromSlower = 0.4
)

// continuedBy returns the spreading with its curves carried on by those of the slower movers,
// who take longer to cross a view or an arena. It returns nil unless the two are shown to lose
// their direction alike for as long as both can be followed.
func (s *spreading) continuedBy(slower *spreading) *spreading {
	if len(s.d) < fewestSamples || len(slower.d) <= len(s.d) || len(slower.msd) < len(s.msd) {
		return nil
	}
	last := len(s.d) - 1
	rate := func(s *spreading) statistic { return s.autocorrelation[last-1].over(s.d[last].statistic) }
	if unlike := rate(s).over(rate(slower)).log(); !(math.Abs(unlike.value)+unlike.stdErr() < mostUnlike) {
		return nil
	}
	continued := func(own, further []sample, factor statistic) []sample {
		all := slices.Clone(own)
		for _, at := range further[len(own):] {
			at.statistic = at.times(factor)
			all = append(all, at)
		}
		return all
	}
	dFactor := s.d[last].over(slower.d[last].statistic)
	lastMSD := len(s.msd) - 1
	msdFactor := s.msd[lastMSD].over(slower.msd[lastMSD].statistic)
	both := *slower
	both.d = continued(s.d, slower.d, dFactor)
	both.autocorrelation = continued(s.autocorrelation, slower.autocorrelation, dFactor)
	both.msd = continued(s.msd, slower.msd, msdFactor)
	return &both
}

// readWithSlower reads the spreading as the slower movers continue it. It reports false unless
// that is plain diffusion, and all movers were followed for most of the way to it.
func (s *spreading) readWithSlower(slower *spreading) (reading, bool) {
	both := s.continuedBy(slower)
	if both == nil {
		return reading{}, false
	}
	p := both.findPlateau()
	if p == nil {
		return reading{}, false
	}
	added := math.Abs(1 - s.d[len(s.d)-1].value/p.d.value)
	if added > mostFromSlower {
		return reading{}, false
	}
	widened := *p
	widened.systematicError = math.Hypot(p.systematicError, added/2)
	r := both.read(&widened)
	return r, r.plateauIsFinal || r.tail.isIndividual()
}
