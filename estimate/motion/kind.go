package motion

import "math"

// Normal deviates. A difference counts as real from notable on, and as beyond doubt
// from certain on, which allows for the many lags that are looked at.
const notable, certain = 2.2, 3.3

// A plateau is a range of D(t) over which it neither rises nor falls.
type plateau struct {
	Window
	d statistic
	// unsettled is the share by which D may still have been moving.
	unsettled float64
	exponent  statistic
}

// growth returns the share by which D grows from one sample to a later one.
func (s *spreading) growth(from, to int) statistic {
	return s.d[to].minus(s.d[from].statistic).over(s.d[from].statistic)
}

// slope returns the power of time with which D grows between two samples.
func (s *spreading) slope(from, to int) statistic {
	return s.d[to].over(s.d[from].statistic).log().scaled(1 / math.Log(s.d[to].lag/s.d[from].lag))
}

// levelUntil returns the last sample up to which D stays as it is at another. Within a
// factor of four in time, any real change over 2% ends that; beyond, where a chance one
// must not, it takes one of 15% that is beyond doubt.
func (s *spreading) levelUntil(from int) int {
	for to := from + 1; to < len(s.d); to++ {
		z, size := float64(notable), 0.02
		if to > from+4 {
			z, size = certain, 0.15
		}
		if g := s.growth(from, to); math.Abs(g.value) > max(size, g.margin(z)) {
			return to - 1
		}
	}
	return len(s.d) - 1
}

// steepestLevel is the power of time that D must be shown to grow less than. A Lévy walk
// with α up to 0.75 grows faster; for the rest, straight stretches are the sharper test.
const steepestLevel = 0.25

// settles reports whether D is shown to be level about a sample, and not merely too
// noisy to be seen moving. It must also be much more level than it was before, which a
// weak power law never is.
func (s *spreading) settles(at, until int) bool {
	var steepest float64
	for k := 0; k < at && k+2 < len(s.d); k++ {
		if slope := s.slope(k, k+2); math.Abs(slope.value) > slope.margin(notable) {
			steepest = max(steepest, math.Abs(slope.value))
		}
	}
	bound := steepestLevel
	if steepest > 0 {
		bound = max(0.1, min(bound, steepest/2))
	}
	for from := max(0, at-2); from <= at; from++ {
		for to := max(at+1, from+2); to <= until; to++ {
			g, ratio := s.growth(from, to), s.d[to].lag/s.d[from].lag
			if s.d[from].value > 0 && g.upper(1.8) < math.Pow(ratio, bound)-1 && g.lower(1.8) > math.Pow(ratio, -bound)-1 {
				return true
			}
		}
	}
	return false
}

// findPlateau returns the plateau that D ends in, or nil. A plateau that D later rises
// from is not the end; one that it falls from must be long, or it is only the top of a hump.
func (s *spreading) findPlateau() *plateau {
	last := len(s.d) - 1
	for from := 0; from+2 <= last; from++ {
		until := s.levelUntil(from)
		if !(s.d[from].lower(certain) > 0) || until < last && (until < from+6 || s.growth(from, until+1).value > 0) || !s.settles(from, until) {
			continue
		}
		// The first level sample is level partly by chance, so the value is taken just after it.
		p := &plateau{d: s.d[from+1].plus(s.d[from+2].statistic).scaled(0.5), unsettled: 0.02}
		if from > 0 {
			p.unsettled = min(0.1, max(p.unsettled, math.Abs(s.growth(from-1, from+1).value)/2))
		}
		// The window ends where a change of a half could go unseen.
		to := from + 2
		for to < until && s.growth(from, to+1).margin(z95) < 0.5 {
			to++
		}
		p.Window, p.exponent = Window{s.d[from].from, s.d[to].to}, s.slope(from, min(to, from+4))
		if p.exponent.value++; p.d.value > 0 {
			return p
		}
	}
	return s.nearPlateau()
}

// nearPlateau returns the plateau of a curve that ends just short of it, or nil. The
// autocorrelation must be seen falling much faster than any Lévy walk's, with little left.
// D then takes in the rest, as if that fell on exponentially.
func (s *spreading) nearPlateau() *plateau {
	const steepest, mostLeft = 1.25, 0.15
	last := len(s.d) - 1
	if last < 3 || !(s.d[last].value > 0) {
		return nil
	}
	var time float64
	late := s.autocorrelation[last-1]
	for _, early := range s.autocorrelation[last-3 : last-1] {
		if ratio := late.over(early.statistic); early.lower(certain) > 0 && ratio.value > 0 && ratio.upper(notable) < math.Pow(late.lag/early.lag, -steepest) {
			time = (late.lag - early.lag) / -math.Log(ratio.value)
		}
	}
	if time == 0 || !(s.slope(last-1, last).upper(notable) < 1.5*steepestLevel) {
		return nil
	}
	step := s.d[last].lag - s.d[last-1].lag
	left := s.growth(last-1, last).value / math.Expm1(step/time)
	if left > mostLeft {
		return nil
	}
	p := &plateau{Window{s.d[last-1].from, s.d[last].to}, s.d[last].scaled(1 + left), 0.02 + left, s.slope(last-1, last)}
	p.exponent.value++
	return p
}

// msdSlope returns the power of time with which the MSD grows between two samples.
func (s *spreading) msdSlope(from, to int) statistic {
	return s.msd[to].over(s.msd[from].statistic).log().scaled(1 / math.Log(s.msd[to].lag/s.msd[from].lag))
}

// A trend is a kind of motion with the window in which it was seen, and the MSD's exponent there.
type trend struct {
	kind Kind
	Window
	exponent *statistic
}

// findConfinement returns the window in which the MSD has stopped growing, or nil.
func (s *spreading) findConfinement() *trend {
	// An exponent under this is no spreading to speak of: a factor of 1.6 in ten times as long.
	const stalled = 0.2
	last := len(s.msd) - 1
	if last >= 2 && s.msd[last].value == 0 {
		return &trend{Confined, Window{s.msd[0].lag, s.msd[last].lag}, nil}
	}
	for last > 0 && !(s.msd[last].stdErr() < 0.3*s.msd[last].value) {
		last--
	}
	var found *trend
	for from := last - 3; from >= 0; from-- {
		slope, early := s.msdSlope(from, last), s.msdSlope(from, from+2)
		if early.lower(1) > stalled || slope.value > stalled {
			break
		}
		if slope.upper(z95) < 1.5*stalled && s.hasFallen(s.msd[from].lag) {
			found = &trend{Confined, Window{s.msd[from].lag, s.msd[last].lag}, &slope}
		}
	}
	return found
}

// hasFallen reports whether D is small after a lag, beside its peak. The MSD alone also
// looks level under heavy noise, or once the fast individuals' tracks have ended.
func (s *spreading) hasFallen(lag float64) bool {
	var peak float64
	for _, d := range s.d {
		if d.lag > 1.5*lag {
			return d.lower(notable) <= peak/4
		}
		peak = max(peak, d.lower(notable))
	}
	return true
}

// lastKnown returns the last sample up to which D is known within a third.
func (s *spreading) lastKnown() int {
	last := len(s.d) - 1
	for last >= 0 && !(s.d[last].stdErr() < s.d[last].value/3) {
		last--
	}
	return last
}

// findTrend names the motion of tracks that show neither a plateau nor confinement,
// from how D moves over the longest lags at which it is known.
func (s *spreading) findTrend(scales []scale) trend {
	unclear := trend{kind: Unclear, Window: Window{1, max(1, s.reach)}}
	last := s.lastKnown()
	for to := last; to >= max(1, last-2); to-- {
		for from := max(0, to-2); from >= max(0, to-4); from-- {
			switch slope := s.slope(from, to); {
			case slope.lower(notable) > 0:
				return s.rising(scales, to)
			case slope.upper(notable) < 0 && s.falling(to).exponent.upper(1) < 1:
				return s.falling(to)
			}
		}
	}
	if end := len(s.d) - 1; last < end && end >= 3 && (last < 0 || s.growth(last, min(end, last+2)).upper(1) < 0) {
		if t := s.falling(end); t.exponent.upper(certain) < 1 && t.exponent.lower(notable) > 0 {
			return t
		}
	}
	return unclear
}

// rising tells a power law from a direction that is not yet lost.
func (s *spreading) rising(scales []scale, to int) trend {
	t, from := trend{kind: Persistent}, 0
	if seen := lastOf(measured(scales, correlatedShare, 0.4), decade+2); len(seen) >= decade {
		d := decayOf(seen, correlatedShare)
		alpha, stdErr := decayOf(lastOf(seen, decade-1), correlatedShare).exponent()
		if d.powerScore(d.times[0]) < d.exponentialScore()-2 && alpha > z95*stdErr && alpha < 1 {
			t.kind, from = Superdiffusive, max(0, to-decade)
		}
	}
	for from < to-1 && !(s.d[from].value > 0 && s.d[from+1].value > s.d[from].value) {
		from++
	}
	exponent := s.slope(from, to)
	exponent.value++
	t.Window, t.exponent = Window{s.d[from].from, s.d[to].to}, &exponent
	return t
}

// falling returns the window from the peak of D on.
func (s *spreading) falling(to int) trend {
	peak := 0
	for k := range to {
		if s.d[k].value > s.d[peak].value {
			peak = k
		}
	}
	// The MSD's sample k is at the lag where D's begins.
	peak = min(peak, len(s.msd)-2)
	exponent := s.msdSlope(max(peak, to-decade), min(to+1, len(s.msd)-1))
	return trend{Subdiffusive, Window{s.d[max(peak, to-decade)].from, s.d[to].to}, &exponent}
}
