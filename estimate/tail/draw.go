package tail

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// A source makes samples like the data, in order, so that none needs sorting.
type source struct {
	data *sample
	size int
	// kept is the number of levels whose values are drawn from the data.
	kept int
	// rows has an entry for each of their values: twice its level, plus 1 if censored.
	rows []int32
	// law gives the other values. Where it is nil, they lie beyond the window.
	law *fitted
	// stops holds the censored levels in the law's range, in order.
	stops []stop
}

// A stop is a value at which observation may end.
type stop struct {
	x, log float64
	// passed is the Kaplan–Meier probability that observation goes on past it.
	passed float64
}

// newSource returns a source that draws from the data alone, or also from the fitted law.
func newSource(f *Fit, fromLaw bool) *source {
	exact, censored := f.all.size()
	s := &source{data: &f.all, size: int(exact + censored + f.all.beyond), kept: len(f.all.levels)}
	if fromLaw {
		s.law, s.kept = &f.best, s.kept-len(f.best.sample.levels)
	}
	for i, l := range f.all.levels[:s.kept] {
		for k := range int(l.exact + l.censored) {
			s.rows = append(s.rows, int32(2*i))
			if k >= int(l.exact) {
				s.rows[len(s.rows)-1]++
			}
		}
	}
	atRisk, passed := float64(s.size-len(s.rows)), 1.0
	for _, l := range f.all.levels[s.kept:] {
		atRisk -= l.exact
		if l.censored > 0 {
			passed *= 1 - l.censored/atRisk
			s.stops = append(s.stops, stop{l.x, l.log, passed})
			atRisk -= l.censored
		}
	}
	return s
}

// A drawer draws from a source, reusing its storage.
type drawer struct {
	*source
	counts []int32
	out    sample
}

func (d *drawer) resetCounts(n int) {
	d.counts = slices.Grow(d.counts[:0], n)[:n]
	clear(d.counts)
}

func (d *drawer) draw(rng *rand.Rand) sample {
	d.out = sample{window: d.data.window, levels: slices.Grow(d.out.levels[:0], len(d.data.levels))}
	others := d.size
	if d.kept > 0 {
		others -= d.drawFromData(rng)
	}
	if d.law == nil {
		d.out.beyond = float64(others)
	} else {
		d.drawFromLaw(rng, others)
	}
	d.out.weigh()
	return d.out
}

// drawFromData returns how many values it drew.
func (d *drawer) drawFromData(rng *rand.Rand) (drawn int) {
	d.resetCounts(2 * d.kept)
	for range d.size {
		if i := rng.IntN(d.size); i < len(d.rows) {
			d.counts[d.rows[i]]++
			drawn++
		}
	}
	// Writing every level and keeping some avoids a branch that cannot be predicted.
	levels, n := d.out.levels[:d.kept], 0
	for i := range levels {
		exact, censored := d.counts[2*i], d.counts[2*i+1]
		from, to := &d.data.levels[i], &levels[n]
		to.x, to.log, to.exact, to.censored = from.x, from.log, float64(exact), float64(censored)
		n += int(min(1, exact+censored))
	}
	d.out.levels = levels[:n]
	return drawn
}

// drawFromLaw draws n values in rising order, from the spacings of exponential order statistics.
func (d *drawer) drawFromLaw(rng *rand.Rand, n int) {
	d.resetCounts(len(d.stops))
	q := newQuantiles(d.law)
	next := 0 // the first stop that is not yet in the sample
	addStopsBelow := func(x float64) {
		for ; next < len(d.stops) && d.stops[next].x < x; next++ {
			if s := d.stops[next]; d.counts[next] > 0 {
				d.out.levels = add(d.out.levels, s.x, s.log, 0, float64(d.counts[next]))
			}
		}
	}
	// A value may be cut at any smaller stop, so the stops are merged in afterwards.
	start, hazard := len(d.out.levels), 0.0
	for left := n; left > 0; left-- {
		hazard += rng.ExpFloat64() / float64(left)
		switch x, log := q.at(hazard); {
		case len(d.stops) > 0 && d.censor(rng, x):
		case x > d.out.high:
			d.out.beyond++
		default:
			d.out.levels = add(d.out.levels, x, log, 1, 0)
		}
	}
	if len(d.stops) == 0 {
		return
	}
	exact := slices.Clone(d.out.levels[start:])
	d.out.levels = d.out.levels[:start]
	for _, l := range exact {
		addStopsBelow(l.x)
		d.out.levels = add(d.out.levels, l.x, l.log, l.exact, 0)
	}
	addStopsBelow(math.Inf(1))
}

// censor draws where observation ends, and counts the value there if that is before x.
func (d *drawer) censor(rng *rand.Rand, x float64) bool {
	u := rng.Float64()
	i := sort.Search(len(d.stops), func(i int) bool { return d.stops[i].passed <= u })
	if i == len(d.stops) || d.stops[i].x >= x {
		return false
	}
	d.counts[i]++
	return true
}

// largestDraw keeps draws from the flattest tails finite.
const largestDraw = 1e300

// quantiles inverts a fitted law at rising values.
type quantiles struct {
	*fitted
	odds float64
	// x is the last value of a discrete law, with its logarithm and the curve's logAbove.
	x, log, logP float64
}

func newQuantiles(f *fitted) *quantiles {
	q := &quantiles{fitted: f, odds: f.sample.beyondOdds()}
	q.moveTo(f.sample.low)
	return q
}

func (q *quantiles) moveTo(x float64) { q.x, q.log, q.logP = x, math.Log(x), q.curve.logAbove(x) }

// at returns the value whose survival is e^(−hazard), or +Inf beyond the window.
func (q *quantiles) at(hazard float64) (x, log float64) {
	s := &q.sample
	logP := q.logFrom - hazard
	if !math.IsInf(s.high, 1) {
		share := math.Exp(-hazard)*(1+q.odds) - q.odds
		if share <= 0 {
			return math.Inf(1), math.Inf(1)
		}
		logP = math.Log(math.Exp(q.logBeyond) + share*math.Exp(q.logTotal))
	}
	if s.step > 0 {
		if q.logP > logP {
			q.advance(logP)
		}
		return q.x, q.log
	}
	log = clamp(q.curve.logInverse(logP), -690, 690)
	return clamp(math.Exp(log), s.low, s.high), log
}

// advance moves to the first multiple of the step whose logAbove is at most logP.
func (q *quantiles) advance(logP float64) {
	step, end := q.sample.step, min(q.sample.high, largestDraw)
	short := func(k float64) bool { return k*step < end && q.curve.logAbove(k*step) > logP }
	low := math.Round(q.x / step)
	stride := max(1, math.Floor(low*1e-12))
	for ; short(low + stride); stride *= 2 {
		low += stride
	}
	high := low + stride
	for high-low > max(1, high*1e-12) {
		if middle := math.Floor(low + (high-low)/2); short(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	q.moveTo(high * step)
}
