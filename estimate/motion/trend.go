package motion

import (
	"slices"

	"github.com/levyfit/levyfit/internal/numeric"
)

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
		if slope.upper(numeric.Z95) < shownStalled && s.hasFallen(s.msd[from].lag) {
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
func (s *spreading) findTrend() trend {
	last := s.lastKnown()
	for to := last; to >= max(1, last-twofold); to-- {
		for from := max(0, to-twofold); from >= max(0, to-fourfold); from-- {
			slope := s.dExponent(from, to)
			if slope.lower(notable) > 0 {
				return s.rising(to)
			}
			if slope.upper(notable) < 0 && s.falling(to).exponent.upper(likely) < 1 {
				return s.falling(to)
			}
		}
	}
	if s.fallsOutOfSight(last) {
		return s.falling(len(s.d) - 1)
	}
	// How D ends is unknown, so the longest lags that show anything are those of an earlier stage.
	if s.findStraight(s.reach) != nil || s.findSuperdiffusion(s.reach) != nil {
		return s.rising(s.peakUpTo(s.reach))
	}
	return s.unclear()
}

// fallsOutOfSight reports whether D has fallen too near 0 to be known beyond a sample. The MSD must then show it.
func (s *spreading) fallsOutOfSight(lastKnown int) bool {
	end := len(s.d) - 1
	if lastKnown == end || len(s.d) < fewestSamples {
		return false
	}
	if lastKnown >= 0 && !(s.growth(lastKnown, min(end, lastKnown+twofold)).upper(likely) < 0) {
		return false
	}
	exponent := s.falling(end).exponent
	return exponent.upper(certain) < 1 && exponent.lower(notable) > 0
}

// rising tells a power law from a direction that is not yet lost, in a D that rises up to a sample.
func (s *spreading) rising(to int) trend {
	superdiffusion := s.findSuperdiffusion(s.d[to].to)
	if superdiffusion != nil {
		return *superdiffusion
	}
	// The rise ends with the last two steps that are both shown to be part of it. One alone may be chance.
	rises := func(to int) bool { return s.growth(to-1, to).lower(notable) > 0 }
	for to > twofold && (!rises(to-1) || !rises(to)) {
		to--
	}
	from := 0
	for from < to-1 && !(s.d[from].value > 0 && s.d[from+1].value > s.d[from].value) {
		from++
	}
	return s.trendOfD(Persistent, from, to)
}

// findDecline returns the window in which D has fallen for good from its plateau, or from its peak if
// that is nil. It is nil if no such fall is shown. This finds what is too slow to be seen from one lag to the next.
func (s *spreading) findDecline(p *plateau) *trend {
	// Over the last factor of four in time, D must be shown to be under this share of what it was. The
	// tracks that last longest are seldom a fair sample, so a smaller fall says little even where it is certain.
	const mostLeft = 0.75
	end := len(s.d) - 1
	if end < eightfold {
		return nil
	}
	level := s.d[s.peakUpTo(s.d[end-fourfold].to)].statistic
	if p != nil {
		level = p.d
	}
	late := s.d[end].mean(s.d[end-1].statistic).mean(s.d[end-2].mean(s.d[end-3].statistic))
	if !(level.lower(notable) > 0 && late.over(level).upper(notable) < mostLeft) {
		return nil
	}
	fallen := min(end-twofold, s.fallenFrom(level))
	// The D of movers that circle swings down and up again before it settles.
	recovers := slices.ContainsFunc(s.d[fallen:max(fallen, end-twofold)], func(d sample) bool { return late.minus(d.statistic).lower(notable) > 0 })
	decline := s.trendOfMSD(Subdiffusive, max(fallen, end-decade), end)
	if recovers || !(decline.exponent.upper(likely) < 1) {
		return nil
	}
	return &decline
}

// fallenFrom returns the first sample of D that has fallen from a level by farChange, after D had reached it.
// It is the number of samples if there is none.
func (s *spreading) fallenFrom(level statistic) int {
	reached := false
	for k, d := range s.d {
		if d.value >= (1-farChange)*level.value {
			reached = true
		} else if reached {
			return k
		}
	}
	return len(s.d)
}

// falling returns the window from the peak of D on.
func (s *spreading) falling(to int) trend {
	peak := min(highest(s.d[:to]), len(s.msd)-2)
	return s.trendOfMSD(Subdiffusive, max(peak, to-decade), to)
}

// mayKeepDirection reports whether D may ever have risen as runs would make it. Two samples cannot rule
// that out. A doubling counts. Brief runs give half of D by its first sample, so a rise at every step up
// to a lag of 8 frames counts too; the smoothing by a tracker or a body ends sooner.
func (s *spreading) mayKeepDirection() bool {
	early := s.autocorrelation[:min(fourfold+1, len(s.autocorrelation))]
	risesAtFirst := !slices.ContainsFunc(early, func(c sample) bool { return !(c.lower(certain) > 0) })
	return len(s.d) <= twofold || risesAtFirst || slices.ContainsFunc(s.d, func(d sample) bool {
		return d.minus(s.d[0].scaled(2)).lower(likely) > 0 && d.lower(notable) > 0
	})
}

// samplesUpTo counts the samples of D that end by a lag.
func (s *spreading) samplesUpTo(lag float64) int {
	count := 0
	for count < len(s.d) && s.d[count].to <= lag {
		count++
	}
	return count
}

// trendOfD returns the trend from one sample of D to another. The MSD's exponent is taken as 1
// plus that of D, which leaves out the constant that noise adds to the MSD.
func (s *spreading) trendOfD(kind Kind, from, to int) trend {
	exponent := s.dExponent(from, to).plusOne()
	return trend{kind: kind, Window: Window{From: s.d[from].from, To: s.d[to].to}, exponent: &exponent}
}

// trendOfMSD is trendOfD for a D that falls. It may come near 0, so the exponent is read from the MSD itself.
func (s *spreading) trendOfMSD(kind Kind, from, to int) trend {
	// The MSD's sample k is at the lag where D's begins.
	exponent := s.msdExponent(from, min(to+1, len(s.msd)-1))
	return trend{kind: kind, Window: Window{From: s.d[from].from, To: s.d[to].to}, exponent: &exponent}
}

// peakUpTo returns the sample at which D is highest, of those that are known and end by a lag.
func (s *spreading) peakUpTo(lag float64) int {
	return highest(s.d[:min(s.lastKnown()+1, s.samplesUpTo(lag))])
}
