package motion

import "slices"

// A trend is a kind of motion with the window in which it was seen.
type trend struct {
	kind Kind
	Window
	// exponent is the MSD's there. It is nil where the curves do not give it.
	exponent *statistic
}

// correlationError is the relative error up to which the autocorrelation's shape is used: it is
// then 2.5 standard errors above 0.
const correlationError = 0.4

func (s *spreading) unclear() trend {
	return trend{kind: Unclear, Window: Window{From: 1, To: max(1, s.reach)}}
}

// findConfinement returns the window in which the MSD has stopped growing, or nil.
func (s *spreading) findConfinement() *trend {
	const (
		// An exponent under stalled is no spreading to speak of: a factor of 1.6 in ten times as long.
		stalled = 0.2
		// Its interval must end under shownStalled, a factor of 2 in ten times as long.
		shownStalled = 0.3
		// Samples with a relative error of msdError or more would hide such a factor, and are left out.
		msdError = 0.3
		// shortest is the least distance between samples that is judged, a factor of about three in time.
		shortest = 3
	)
	last := len(s.msd) - 1
	if last >= twofold && s.msd[last].value == 0 {
		return &trend{kind: Confined, Window: Window{From: s.msd[0].lag, To: s.msd[last].lag}}
	}
	for last > 0 && !(s.msd[last].stdErr() < msdError*s.msd[last].value) {
		last--
	}
	var found *trend
	for from := last - shortest; from >= 0; from-- {
		slope := s.msdExponent(from, last)
		early := s.msdExponent(from, from+twofold)
		if early.lower(likely) > stalled || slope.value > stalled {
			break
		}
		if slope.upper(z95) < shownStalled && s.hasFallen(s.msd[from].lag) {
			found = &trend{kind: Confined, Window: Window{From: s.msd[from].lag, To: s.msd[last].lag}, exponent: &slope}
		}
	}
	return found
}

// hasFallen reports whether D is small after a lag, beside its peak. The MSD alone also
// looks level under heavy noise, or once the fast individuals' tracks have ended.
func (s *spreading) hasFallen(lag float64) bool {
	const (
		// D is looked at one step of the lags later, where it rests only on lags beyond that one.
		later = 1.5
		// It must not be shown to exceed this share of its peak. Less would miss a confinement that has only just set in.
		small = 0.25
	)
	var peak float64
	for _, d := range s.d {
		if d.lag > later*lag {
			return d.lower(notable) <= small*peak
		}
		peak = max(peak, d.lower(notable))
	}
	return true
}

// lastKnown returns the last sample at which D is known, or −1.
func (s *spreading) lastKnown() int {
	// D must be this many standard errors above 0, for its logarithm to be of use.
	const known = 3
	last := len(s.d) - 1
	for last >= 0 && !(s.d[last].stdErr() < s.d[last].value/known) {
		last--
	}
	return last
}

// lastKnownBefore returns the last such sample that ends by a lag, but never the very first.
func (s *spreading) lastKnownBefore(lag float64) int {
	last := s.lastKnown()
	for last > 1 && s.d[last].to > lag {
		last--
	}
	return max(1, last)
}

// findTrend names the motion of tracks that show neither a plateau nor confinement,
// from how D moves over the longest lags at which it is known.
func (s *spreading) findTrend(scales []scale) trend {
	last := s.lastKnown()
	for to := last; to >= max(1, last-twofold); to-- {
		for from := max(0, to-twofold); from >= max(0, to-fourfold); from-- {
			slope := s.dExponent(from, to)
			if slope.lower(notable) > 0 {
				return s.rising(scales, to)
			}
			if slope.upper(notable) < 0 && s.falling(to).exponent.upper(likely) < 1 {
				return s.falling(to)
			}
		}
	}
	// D may also have fallen too near 0 to be known. The MSD must then show it.
	end := len(s.d) - 1
	if last == end || len(s.d) < fewestSamples {
		return s.unclear()
	}
	if last < 0 || s.growth(last, min(end, last+twofold)).upper(likely) < 0 {
		if t := s.falling(end); t.exponent.upper(certain) < 1 && t.exponent.lower(notable) > 0 {
			return t
		}
	}
	return s.unclear()
}

// rising tells a power law from a direction that is not yet lost.
func (s *spreading) rising(scales []scale, to int) trend {
	kind := Persistent
	from := 0
	if correlationFallsAsPower(scales) {
		kind = Superdiffusive
		from = max(0, to-decade)
	}
	for from < to-1 && !(s.d[from].value > 0 && s.d[from+1].value > s.d[from].value) {
		from++
	}
	exponent := s.dExponent(from, to).plusOne()
	return trend{kind: kind, Window: Window{From: s.d[from].from, To: s.d[to].to}, exponent: &exponent}
}

// correlationFallsAsPower reports whether the autocorrelation ends as t^(−α), with 0 < α < 1, over a factor of ten.
func correlationFallsAsPower(scales []scale) bool {
	// This is half the lead that a Lévy walk needs, since it only names the kind of motion.
	const leadOnExponential = lead / 2
	seen := lastOf(measured(scales, correlatedShare, correlationError), decade+twofold)
	if len(seen) < decade {
		return false
	}
	d := decayOf(seen, correlatedShare)
	alpha, stdErr := decayOf(lastOf(seen, decade-1), correlatedShare).exponent()
	return d.powerScore(d.first()) < d.exponentialScore()-leadOnExponential && alpha > z95*stdErr && alpha < 1
}

// falling returns the window from the peak of D on.
func (s *spreading) falling(to int) trend {
	// The MSD's sample k is at the lag where D's begins.
	peak := min(highest(s.d[:to]), len(s.msd)-2)
	from := max(peak, to-decade)
	exponent := s.msdExponent(from, min(to+1, len(s.msd)-1))
	return trend{kind: Subdiffusive, Window: Window{From: s.d[from].from, To: s.d[to].to}, exponent: &exponent}
}

// mayKeepDirection reports whether D may ever have doubled from what it starts with. Two samples cannot rule that out.
func (s *spreading) mayKeepDirection() bool {
	return len(s.d) <= twofold || slices.ContainsFunc(s.d, func(d sample) bool {
		return d.minus(s.d[0].scaled(2)).lower(likely) > 0 && d.lower(notable) > 0
	})
}
