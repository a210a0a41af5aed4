package motion

import (
	"math"
	"slices"
)

// The sizes of the allowances in this file were set on Lévy walks with Lomax, humped
// and mixed run times under several textures, so that 95% intervals hold the truth.
// docs/accuracy.md has how they do on others.
const (
	// vaguest is the relative error up to which a share is fitted. It means that about
	// three tracks still hold a stretch so long.
	vaguest = 0.6
	// The tail starts where straight windows carry mostCarried of the autocorrelation, so
	// that neither sway nor a series of gentle turns counts for much, and their share has
	// fallen to tailShare, so that ordinary runs do not.
	mostCarried, tailShare = 0.7, 0.25
	// agedShare is tailShare for a fresh start, where the later scales say less.
	agedShare = 0.4
	// shortestChord is the first that a tracker's noise leaves alone.
	shortestChord = 4
	// decade is the number of scales that span a factor of ten in time.
	decade = 7
	// freshAbove is the freshness that chance gives about once in 200 times. Between
	// maybeFresh and that, intervals take in both starts.
	maybeFresh, freshAbove = 2, 3
)

// A tailFit is a Tail in frames, with what was found on the way.
type tailFit struct {
	*spreading
	// A stationary walk is fitted by its straight share, which reaches the power law
	// soonest. A fresh one is fitted by its whole autocorrelation, whose ageing is known exactly.
	fresh bool
	// seen holds the scales at which that share is measured, and start is the first of the tail.
	seen  []scale
	start int

	best      amplitude
	plausible []amplitude
	// unturned is the fitted R(t), and shift the time by which its power law is shifted.
	unturned memory
	shift    float64
}

func (t *tailFit) fitted() []scale { return t.seen[t.start:] }

// fitTail returns nil unless straight stretches are seen at four scales.
func (s *spreading) fitTail(scales []scale) *tailFit {
	const fewest = 4
	t := &tailFit{spreading: s, seen: measured(scales, straightShare, vaguest)}
	if len(t.seen) < fewest {
		return nil
	}
	clean := t.first(func(at scale) bool { return at.straight.value > mostCarried*at.correlated.value })
	rare := max(clean, t.first(func(at scale) bool {
		return at.straight.value < tailShare && at.chord >= t.seen[min(clean, len(t.seen)-1)].chord
	}))
	t.start = min(len(t.seen)-fewest, max(clean, min(rare, len(t.seen)-decade)))

	freshness := s.freshness(t.seen)
	aged := &tailFit{spreading: s, fresh: true, seen: measured(scales, correlatedShare, vaguest)}
	if freshness <= maybeFresh || len(aged.seen) < fewest {
		t.profile()
		return t
	}
	aged.start = max(0, min(len(aged.seen)-decade, aged.first(func(at scale) bool { return at.correlated.value < agedShare })))
	if aged.profile(); freshness > freshAbove {
		return aged
	}
	t.profile()
	t.plausible = append(t.plausible, aged.plausible...)
	return t
}

// first returns the index of the first scale that is long enough and meets a condition,
// or the number of scales.
func (t *tailFit) first(holds func(scale) bool) int {
	if i := slices.IndexFunc(t.seen, func(at scale) bool { return at.chord >= shortestChord && holds(at) }); i >= 0 {
		return i
	}
	return len(t.seen)
}

// leaking is the part of the correlation across gentle turns that passes for straight, by dimension.
// Chords line up by chance the more often, the fewer ways there are to turn.
var leaking = [...]float64{1: 0.6, 2: 0.3, 3: 0.1}

// decay returns the share from one scale on, with an allowance for its approach to the tail.
func (t *tailFit) decay(from int) *decay {
	scales := t.seen[from:]
	// The part of the autocorrelation that straight windows do not carry is due either to
	// series of gentle turns, which die away a little faster than the tail and leak into it,
	// or to sway and jitter, which hide straight stretches and die away much faster.
	gap := max(0.05, min(1, 1-carried(scales[:1]).value))
	if t.dim == 1 {
		gap = 0.5 // on a line, a turn that does not reverse leaves no trace
	}
	leak := power(0.7, 0).times(gap * math.Pow(scales[0].time(), 0.7))
	if t.fresh {
		return t.agedDecay(scales).allowing(leak.times(0.15))
	}
	d := decayOf(scales, straightShare).allowing(leak.times(0.35), power(2, 0).times(2*math.Pow(gap*scales[0].time(), 2)))
	for i, time := range d.times {
		d.logs[i] -= leaking[t.dim] * leak(time)
	}
	return d
}

// agedDecay returns the autocorrelation of walkers with a fresh start. A run that covers a
// window must have begun since the track did, which leaves R(t) − R(age + t). Runs also
// begin more often early on, while few walkers are in long ones: 1/(1 − R) times as often.
func (t *tailFit) agedDecay(scales []scale) *decay {
	d := decayOf(scales, correlatedShare)
	byAge := make([]ages, len(scales))
	for i, at := range scales {
		// A power law's mean over the lags between two chords is its value a little before their middle.
		d.times[i] = 1.95 * at.chord
		for _, group := range t.ages {
			for k, age := range group[at.index] {
				byAge[i][k].weight, byAge[i][k].start = byAge[i][k].weight+age.weight, byAge[i][k].start+age.start
			}
		}
	}
	type cohort struct{ weight, age float64 }
	cohorts := make([][]cohort, len(scales))
	for i := range scales {
		var all float64
		for _, a := range byAge[i] {
			all += a.weight
		}
		for _, a := range byAge[i] {
			if a.weight > 0 {
				age := a.start/a.weight + scales[i].chord/2
				cohorts[i] = append(cohorts[i], cohort{a.weight / all / (1 - min(0.5, t.unturned(age/2))), age})
			}
		}
	}
	d.observe = func(m memory, i int) (sum float64) {
		now := m(d.times[i])
		for _, c := range cohorts[i] {
			sum += c.weight * (now - m(c.age+d.times[i]))
		}
		return sum
	}
	return d
}

// The exponents that are tried. An interval that reaches an end is unbounded there.
const leastAlpha, greatestAlpha, alphaStep = -0.498, 3, 0.005

func (t *tailFit) shape(alpha float64) memory {
	if t.fresh && alpha < 0 { // only differences count then, and they must be positive
		return power(alpha, t.shift).times(-1)
	}
	return power(alpha, t.shift)
}

// profile fits R(t) ∝ (t + shift)^(−α), and finds the edge of its 95% region by the profile
// of χ². To first order, the shift stands for the body of any run-time law. The tracks say
// little of it, so it is tied to the time t₁ at which the power law would reach 1: Lomax's
// law has a shift of t₁, a humped one less, and a rare tail more. A fit that has to start
// while straight stretches are still common lies partly in the body, and is allowed a larger one.
func (t *tailFit) profile() {
	scales := t.fitted()
	first := scales[0].time()
	alpha, logFactor := 0.5, math.Log(max(scales[0].correlated.value, scales[0].straight.value)*math.Sqrt(first))
	inBody := first * max(0, scales[0].straight.value-tailShare)
	var d *decay
	var least float64
	for range 3 {
		steep := max(0.1, min(1.2, alpha))
		t1 := min(first, math.Exp(logFactor/steep))
		t.shift = 0.7*t1 + inBody
		t.unturned = power(steep, t.shift).times(math.Pow(t1, steep))
		d = t.decay(t.start).allowing(power(1, t.shift).times(steep * math.Hypot(0.6*t1+2.5*inBody, 1)))
		least = math.Inf(1)
		for a := leastAlpha; a < greatestAlpha; a += alphaStep {
			if chiSquare, factor := d.fit(t.shape(a)); chiSquare < least {
				least, alpha, logFactor = chiSquare, a, factor
			}
		}
	}

	speeds := t.of(scales[0].index, func(t *tally) float64 { return t.plainSpeeds }).
		over(t.of(scales[0].index, func(t *tally) float64 { return t.threes.pace })).times(t.pace)
	runs := t.runSpeeds()
	at := func(alpha, logFactor float64) amplitude {
		return amplitude{alpha, speeds.value * math.Exp(logFactor), runs}
	}
	t.best = at(alpha, logFactor)

	// The straight share is R(t) only to about 5%.
	factorError := math.Sqrt(d.factorError()*d.factorError() + speeds.covariance(speeds)/(speeds.value*speeds.value) + 0.05*0.05)
	middle := scales[len(scales)/2].straight
	// A law that fits badly is known less well than its χ² says.
	bound := math.Pow(middle.deviate(z95), 2) * max(1, least/float64(len(scales)))
	if t.weighted {
		bound *= 2 // the weights take the movers to be spread evenly, and the longest stretches rest on that
	}
	for a := leastAlpha; a < greatestAlpha; a += alphaStep {
		if chiSquare, factor := d.fit(t.shape(a)); chiSquare-least <= bound {
			room := math.Sqrt(bound-(chiSquare-least)) * factorError
			t.plausible = append(t.plausible, at(a, factor-room), at(a, factor+room))
		}
	}
}

// runSpeeds measures the speeds along straight stretches, at the longest scales.
func (t *tailFit) runSpeeds() speedLaw {
	var moments [3]float64
	for _, at := range lastOf(t.fitted(), decade) {
		for k := range moments {
			moments[k] += at.chord * t.of(at.index, func(t *tally) float64 { return t.logSpeed[k] }).value
		}
	}
	mean := moments[1] / moments[0]
	return speedLaw{mean, max(0, moments[2]/moments[0]-mean*mean)}
}
