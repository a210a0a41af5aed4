package motion

// Differences in Akaike's criterion. One of Δ means a factor of exp(Δ/2) in the weight of evidence.
const (
	// lead, a factor of 7, is what a power law must gain on a law with as few parameters.
	lead = 4
	// leadPerKind is what it must gain on a mixture whose runs end well within the tracks, for each
	// kind of run. It is less, since the criterion already charges a mixture for its parameters.
	leadPerKind = 1
	// deficit, a factor of 20, is what it may lose to a mixture of longer runs, which has several
	// chances to lead by accident.
	deficit = 6
)

const (
	// earlierScales is how far before the tail the comparison begins, a factor of about three in
	// time. A mixture passes less easily for a power law there, but the body counts for more.
	earlierScales = 3
	// A kind of run ends well within the tracks if the last time is wellWithin times its mean, which
	// leaves 5% of it. The longer mixtures have means of up to farBeyond times the last time.
	wellWithin, farBeyond = 3, 10
	// The power law may be shifted by half the first time, or by shiftLeeway times the tail's own
	// shift. More would let it imitate an exponential. Past the body it gets only lateShift of the first time.
	shiftLeeway, lateShift = 3, 0.25
	// threeKinds is the most that a mixture has. With more, one imitates any power law over the times that tracks span.
	threeKinds = 3
)

// A contest holds R(t) over the three ranges in which a power law meets its rivals.
type contest struct {
	// extended begins a little before the tail, and late where ordinary runs have ended.
	extended, tail, late *decay
	// shift is that of the tail's fit, and powerScore the power law's score in the extended range.
	shift, powerScore float64
}

func (t *tailFit) contest() contest {
	from := t.first
	for from > max(0, t.first-earlierScales) && t.seen[from-1].chord >= shortestChord {
		from--
	}
	extended := t.decayFrom(from)
	return contest{
		extended:   extended,
		tail:       t.decayFrom(t.first),
		late:       t.decayFrom(max(t.first, t.bodyEnd())),
		shift:      t.shift,
		powerScore: extended.powerScore(greatestShift(extended, t.shift)),
	}
}

func greatestShift(d *decay, fitted float64) float64 { return max(d.first()/2, shiftLeeway*fitted) }

// A rival is a law that a power law must beat. Its name fits in a sentence.
type rival struct {
	name     string
	unbeaten func(contest) bool
}

var rivals = []rival{
	{"one kind of long run", contest.oneKind},
	{"a mixture of two kinds of run", contest.twoKinds},
	{"a mixture of three kinds of run", contest.threeKinds},
	{"a limit on how long runs can be", contest.cutoff},
	{"runs that grow rare too fast for a Lévy walk", contest.lighterTail},
}

// rival names the first law that the power law does not beat, or is empty.
func (c contest) rival() string {
	for _, r := range rivals {
		if r.unbeaten(c) {
			return r.name
		}
	}
	return ""
}

// One exponential must also lose past the body alone, or it may be a single long kind of run among short ones.
func (c contest) oneKind() bool {
	if c.extended.exponentialScore() < c.powerScore+lead {
		return true
	}
	return c.late.exponentialScore() < c.late.powerScore(max(lateShift*c.late.first(), c.shift))+lead
}

func (c contest) twoKinds() bool {
	return c.briefMixture(2) || c.extended.mixtureScore(2, farBeyond*c.extended.last()) < c.powerScore-deficit
}

func (c contest) threeKinds() bool { return c.briefMixture(threeKinds) }

func (c contest) briefMixture(kinds int) bool {
	return c.extended.mixtureScore(kinds, c.extended.last()/wellWithin) < c.powerScore+leadPerKind*float64(kinds)
}

// A late cut-off cannot be beaten, since it changes nothing that is seen. So this rival must itself lead.
func (c contest) cutoff() bool { return cutoffLead(c.tail, c.shift) > lead }

func (c contest) lighterTail() bool {
	return c.extended.lomaxScore(1, greatestAlpha) < c.extended.lomaxScore(powerStep, 1)+lead
}

// cutoffLead returns what a cut-off gains on a power law that was fitted with some shift.
func cutoffLead(tail *decay, shift float64) float64 {
	return tail.powerScore(greatestShift(tail, shift)) - tail.cutoffScore()
}
