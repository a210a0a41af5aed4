package runlaw

import (
	"cmp"
	"math"
	"slices"

	"github.com/levyfit/levyfit/estimate"
)

// These are differences in −2 ln likelihood, or in Akaike's criterion.
const (
	// notable and decisive are Burnham and Anderson's (2002) marks for considerably less support, and for essentially none.
	notable, decisive = 4, 10
	// endingGain is what chance gives a needless cut-off once in 200 times. Its rate cannot be
	// negative, so this is the 99% point of χ² with one degree of freedom.
	endingGain = 6.63
	// steepLoss is what a tail of finite variance loses by chance once in 20 times: the 90% point, as the test is one-sided.
	steepLoss = 2.71
)

// decade is the least range of times that is accepted for a power law (Stumpf and Porter 2012 ask for two).
const decade = 10

// bodyAllowance widens α's interval, in quadrature, for short runs that follow another law than Lomax's.
// It is about the largest mean error among the laws of the study `ranges`.
const bodyAllowance = 0.2

// A comparison holds every family's fit to one sample.
type comparison struct {
	*sample
	// broad says that two exponential laws clearly beat one.
	broad                   bool
	exponential, two, power fit
	// rivals holds the broad laws that can come close to a power law that ends.
	rivals []fit

	// The rest is found only if the kind is Power. endless is the fit without a cut-off, and
	// averaged the one whose α is the mean of both, by their Akaike weights (Buckland, Burnham and Augustin 1997).
	// A cut-off can only lower α, so a needless one would bias it.
	endless, averaged fit
	// plausible holds the best fit at each α of its interval, which is from low to high.
	plausible []fit
	low, high float64
}

// compare fits each individual's spans, given the shortest time that the cutting leaves alone
// and the frame interval. It returns nil if they are too few.
//
// Whether the law is broader than exponential is judged without the spans that were under way, since movers
// often begin a film otherwise than they go on. It is also judged only up to the time that several spans
// reach, lest one stray span decide it. If the law is broader, both add much to what is known of its tail.
func compare(spans [][]span, shortest, frame float64) *comparison {
	from := startOf(spans, shortest)
	begun := newSample(begunWithin(spans), from, frame)
	if begun.count(func(c class) bool { return !c.unfinished }) < fewestSpans {
		return nil
	}
	begun = newSample(censoredAt(begunWithin(spans), begun.reach()), from, frame)
	c := &comparison{sample: begun, exponential: begun.fitFamily(exponential, false), two: begun.fitFamily(twoExponential, false)}
	c.broad = c.two.score() < c.exponential.score()-decisive
	if !c.broad {
		c.power = begun.fitFamily(power, false)
		return c
	}

	s := newSample(spans, from, frame)
	// A camera meets movers at a random moment, unless the first spans are clearly too short for that.
	met := s.search(fit{family: twoExponential, x: twoExponential.start})
	released := s.search(fit{family: twoExponential, x: twoExponential.start, fresh: true})
	fresh := released.cost < met.cost-notable
	c.sample = s
	c.exponential = s.fitFamily(exponential, fresh)
	c.two = s.fitFamily(twoExponential, fresh)
	c.power = s.fitFamily(power, fresh)
	if c.power.score() > c.two.score()-decisive {
		return c
	}
	c.rivals = []fit{s.fitFamily(threeExponential, fresh), s.fitFamily(logNormal, fresh)}
	if c.kind() == Power {
		c.explorePower()
	}
	return c
}

func (c *comparison) kind() Kind {
	beats := func(rival fit) bool { return c.power.score() < rival.score()-decisive }
	beatenBy := func(rival fit) bool { return c.power.score() > rival.score()+decisive }
	cutoff := 1 / powerAt(c.power.x).cutoffRate
	switch {
	case !c.broad:
		return Exponential
	case beats(c.two) && !slices.ContainsFunc(c.rivals, beatenBy) && min(cutoff, c.reach()/c.from) >= decade:
		return Power
	}
	return Broad
}

func (c *comparison) explorePower() {
	const alphaStep = 0.1
	c.endless = c.search(c.power.with(cutoffAt, 0).with(abruptAt, 0), cutoffAt, abruptAt)
	weight := 1 / (1 + math.Exp((c.endless.cost-c.power.cost-2)/2))
	mean := weight*c.endless.x[alphaAt] + (1-weight)*c.power.x[alphaAt]
	c.averaged = c.search(c.power.with(alphaAt, mean), alphaAt)

	below, low := c.profile(c.power, alphaAt, -alphaStep, leastAlpha)
	above, high := c.profile(c.power, alphaAt, alphaStep, greatestAlpha)
	c.plausible = slices.Concat(below, []fit{c.power}, above)
	c.low = mean - math.Hypot(mean-low, bodyAllowance)
	c.high = mean + math.Hypot(high-mean, bodyAllowance)
}

// cutoff returns the time of the cut-off, or nil unless it is called for, and lies within the times seen.
func (c *comparison) cutoff(unit string) *estimate.Quantity {
	time := func(root float64) float64 { return c.from / (root * root) }
	root := math.Abs(c.power.x[cutoffAt])
	if c.endless.cost-c.power.cost < endingGain || time(root) > 2*c.reach() {
		return nil
	}
	// A rate that is called for has a root some three to ten standard errors from 0, so a few of these steps span its interval.
	best, step := c.power.with(cutoffAt, root), root/5
	_, least := c.profile(best, cutoffAt, -step, 0)
	_, most := c.profile(best, cutoffAt, step, 1)
	return estimate.Between(time(root), time(most), time(max(0, least)), unit)
}

// showsLevyTail reports a power law with 0 < α < 1, where one that is too steep for a Lévy walk does not fit as well.
func (c *comparison) showsLevyTail() bool {
	if c.kind() != Power {
		return false
	}
	if alpha := c.averaged.x[alphaAt]; alpha <= 0 || alpha >= 1 {
		return false
	}
	steep := c.endless
	if steep.x[alphaAt] < 1 {
		steep = c.search(steep.with(alphaAt, 1), alphaAt, cutoffAt, abruptAt)
	}
	return steep.cost > c.power.cost+steepLoss
}

// law describes the comparison in the data's unit of time.
func (c *comparison) law(unit string) Law {
	l := Law{Kind: c.kind(), Count: len(c.durations), From: c.from, To: c.reach(), AlsoFit: []string{}, Survival: c.curve()}
	fits := append([]fit{c.exponential, c.two, c.power}, c.rivals...)
	slices.SortStableFunc(fits, func(a, b fit) int { return cmp.Compare(a.score(), b.score()) })
	for _, f := range fits {
		l.Scores = append(l.Scores, Score{Law: f.family.name, Score: f.score() - fits[0].score()})
	}
	named := map[Kind]fit{Exponential: c.exponential, Broad: fits[0], Power: c.power}[l.Kind]
	p, _ := named.population()
	l.Spread = p.spread
	if l.Kind != Power {
		return l
	}
	l.Exponent = estimate.Between(1+c.averaged.x[alphaAt], 1+c.low, 1+c.high, "")
	l.Cutoff = c.cutoff(unit)
	for _, rival := range c.rivals {
		if rival.score() < c.power.score()+notable {
			l.AlsoFit = append(l.AlsoFit, rival.family.name)
		}
	}
	return l
}
