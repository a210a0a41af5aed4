package motion

import "math"

// The sizes of the allowances here and in unturned were set on Lévy walks with several laws of
// run times and turns, both starts and many textures, so that 95% intervals hold the truth.
// docs/accuracy.md has how they do on other films.
const (
	// vaguest is the relative error up to which a share is fitted. It means that about
	// three tracks still hold a stretch so long.
	vaguest = 0.6
	// The tail starts where R(t) has fallen to tailShare. Above bodyShare, ordinary runs still bend it.
	tailShare, bodyShare = 0.37, 0.25
	// shortestChord is the first that a tracker's noise leaves alone.
	shortestChord = 4
	// decade is the number of scales that span a factor of ten in time, and fewestScales the least that is fitted.
	decade, fewestScales = 7, 4
)

// A tailFit is a Tail in frames, with what was found on the way.
type tailFit struct {
	*spreading
	// fresh says that the tracks begin as a run does. No run is then taken to have begun
	// more than oldest before a window.
	fresh  bool
	oldest float64
	// seen holds the scales at which R(t) is measured, and start is the first of the tail.
	seen  []scale
	start int

	best      amplitude
	plausible []amplitude
	// lomax is the fitted R(t) as Lomax's law would begin it, and shift the time by which the power law is shifted.
	lomax memory
	shift float64
}

func (t *tailFit) fitted() []scale { return t.seen[t.start:] }

// fitTail returns nil unless straight stretches are seen at enough scales.
func (s *spreading) fitTail(scales []scale) *tailFit {
	straight := measured(scales, straightShare, vaguest)
	t := &tailFit{spreading: s, oldest: math.Inf(1), seen: measured(scales, unturnedShare, vaguest)}
	if min(len(straight), len(t.seen)) < fewestScales {
		return nil
	}
	for t.start < len(t.seen)-fewestScales {
		if at := t.seen[t.start]; at.chord >= shortestChord && (at.r.value < tailShare || t.start >= len(t.seen)-decade) {
			break
		}
		t.start++
	}

	freshness := s.freshness(straight)
	t.fresh = freshness > freshAbove
	t.profile()
	// The intervals take in other readings of the tracks, where these cannot be ruled out.
	alsoWith := func(oldest float64) {
		other := tailFit{spreading: s, fresh: true, oldest: oldest, seen: t.seen, start: t.start}
		other.profile()
		t.plausible = append(t.plausible, other.plausible...)
	}
	if freshness > maybeFresh && !t.fresh {
		alsoWith(t.oldest)
	}
	// Most of the time in a heavy tail is spent in runs so rare that a few long tracks usually lack
	// them, and their scatter cannot show it. That steepens R(t), as a start a little before would.
	if longest := window(t.seen).To; s.reach > 4*longest {
		alsoWith(2 * longest)
	}
	return t
}

// decay returns R(t) from one scale on.
func (t *tailFit) decay(from int) *decay {
	d := unturnedDecay(t.seen[from:])
	if t.fresh {
		d.observe = t.ageing(t.seen[from:])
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
// little of it, so its allowance is tied to the time t₁ at which the power law would reach 1: Lomax's
// law has a shift of t₁, a humped one less, and a rare tail more. A fit that has to start
// while straight stretches are still common lies partly in the body, and is given a larger one.
func (t *tailFit) profile() {
	scales := t.fitted()
	first := scales[0].r.time
	alpha, logFactor := 0.5, math.Log(scales[0].r.value*math.Sqrt(first))
	inBody := 1.6 * first * max(0, scales[0].r.value-bodyShare)
	t.shift = inBody
	var d *decay
	var least float64
	for range 2 {
		steep := max(0.1, min(1.2, alpha))
		t1 := min(first, math.Exp(logFactor/steep))
		t.lomax = power(steep, t1).times(math.Pow(t1, steep))
		d = t.decay(t.start).allowing(power(1, t.shift).times(steep * math.Hypot(0.45*t1+0.85*inBody, 0.3)))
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

	// The measure is R(t) only to about 5%.
	factorError := math.Sqrt(d.factorError()*d.factorError() + speeds.covariance(speeds)/(speeds.value*speeds.value) + 0.05*0.05)
	deviate := scales[len(scales)/2].r.deviate(z95)
	// A law that fits badly is known less well than its χ² says.
	bound := deviate * deviate * max(1, least/float64(len(scales)))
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
