package motion

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A pacing holds sums over the chords that fall in some span of the film.
type pacing struct {
	length, time float64
	// expected is the length that they would have if each individual kept its own mean speed.
	expected float64
}

func (p *pacing) add(q pacing) {
	p.length += q.length
	p.time += q.time
	p.expected += q.expected
}

// A course follows the movers' speed through the film, over chords of some steps.
type course struct {
	// cells is indexed by independent unit, and then by bin: one of some equal spans of the film.
	cells      [][]pacing
	bins       int
	begin, end float64
	// withinMovers says that each individual is compared with itself, and not with those that came before it.
	withinMovers bool
	// blocks says that the units are the bins of a few individuals, in order of time.
	blocks bool
}

const (
	// The film is cut into mostBins, which places a change to about a fiftieth of it, or into bins of binFrames if it is short.
	mostBins, binFrames = 40, 2
	// fewestBins is for a fifth of the film to hold two. A shorter film has no course.
	fewestBins = 10
)

// course returns nil if the film is too short for one.
func (f *film) course(drift driftPath, steps int) *course {
	shortestBin := binFrames
	if f.blocks { // the bins of one individual then stand in for individuals
		shortestBin = max(shortestBlock, 2*steps)
	}
	c := &course{begin: f.begin, end: f.end, blocks: f.blocks, bins: int(min(mostBins, (f.end-f.begin)/f.frame/float64(shortestBin)))}
	if c.bins < fewestBins {
		return nil
	}
	c.withinMovers = f.blocks || !f.renewsItsMovers()
	c.cells = make([][]pacing, f.unitCount(c.bins))
	for i := range c.cells {
		c.cells[i] = make([]pacing, c.bins)
	}
	own := make([]pacing, c.bins)
	for k, mover := range f.shared.Steady.Individuals() {
		var whole pacing
		first, last := c.bins, -1
		for _, t := range mover.Pieces {
			for from := 0; from+steps < len(t.T); from += max(1, steps/startsPerChord) {
				to := from + steps
				move := r3.Sub(r3.Sub(point(t, to), point(t, from)), r3.Sub(drift.at(t.T[to]), drift.at(t.T[from])))
				chord := pacing{length: math.Sqrt(r3.Norm2(move)), time: t.T[to] - t.T[from]}
				last = c.binAt((t.T[from] + t.T[to]) / 2)
				first = min(first, last)
				own[last].add(chord)
				whole.add(chord)
			}
		}
		for bin := first; bin <= last; bin++ {
			own[bin].expected = own[bin].time * whole.length / whole.time
			c.cells[f.unitOf(k, bin, c.bins)][bin].add(own[bin])
			own[bin] = pacing{}
		}
	}
	return c
}

// renewsItsMovers reports whether most of what is seen in the film's last third is of tracks that began after its
// first. Otherwise the late tracks are survivors of the early ones, and are slower merely because fast ones end sooner.
func (f *film) renewsItsMovers() bool {
	third := (f.end - f.begin) / 3
	var late, newcomers float64
	for _, mover := range f.individuals {
		begins := mover.Pieces[0].T[0]
		seen := max(0, begins+mover.Duration()-max(begins, f.end-third))
		late += seen
		if begins > f.begin+third {
			newcomers += seen
		}
	}
	return newcomers > late/2
}

func (c *course) binAt(time float64) int {
	return min(c.bins-1, int(float64(c.bins)*(time-c.begin)/(c.end-c.begin)))
}

// timeAt returns the time at which a bin begins. The bin may be a fraction.
func (c *course) timeAt(bin float64) float64 { return c.begin + (c.end-c.begin)*bin/float64(c.bins) }

// binSpan is the bins from..to-1.
type binSpan struct{ from, to int }

func (c *course) sum(s binSpan, of func(pacing) float64) statistic {
	values := make([]float64, len(c.cells))
	for unit, bins := range c.cells {
		for _, p := range bins[s.from:s.to] {
			values[unit] += of(p)
		}
	}
	return total(values)
}

func (c *course) watched(s binSpan) statistic {
	return c.sum(s, func(p pacing) float64 { return p.time })
}

// speed returns that of the tracks as they are, in some bins.
func (c *course) speed(s binSpan) statistic {
	return c.sum(s, func(p pacing) float64 { return p.length }).over(c.watched(s))
}

// index returns a number that changes only as the movers' speed does, and not with which of them are still tracked.
func (c *course) index(s binSpan) statistic {
	if !c.withinMovers {
		return c.speed(s)
	}
	return c.sum(s, func(p pacing) float64 { return p.length }).over(c.sum(s, func(p pacing) float64 { return p.expected }))
}

// isSampled reports whether enough independent units are seen in some bins to give an error.
func (c *course) isSampled(s binSpan) bool {
	seen := 0
	for _, time := range c.watched(s).influence {
		if time > 0 {
			seen++
		}
	}
	return seen >= fewestGroups
}

// equalShares cuts the bins into some spans that hold about as much of the tracks each.
func (c *course) equalShares(count int) (spans []binSpan) {
	all := c.watched(binSpan{0, c.bins}).value
	var sum float64
	from := 0
	for bin := range c.bins {
		own := c.watched(binSpan{bin, bin + 1}).value
		sum += own
		if bin == c.bins-1 || len(spans) < count-1 && sum+own/2 >= all*float64(len(spans)+1)/float64(count) {
			spans = append(spans, binSpan{from, bin + 1})
			from = bin + 1
		}
	}
	return spans
}

// curve returns the speed in each bin that has any tracks.
func (c *course) curve() []Point {
	points := []Point{}
	for bin := 0; c != nil && bin < c.bins; bin++ {
		span := binSpan{bin, bin + 1}
		q := c.speed(span).positiveQuantity(0, "")
		if q == nil {
			continue
		}
		p := Point{Time: c.timeAt(float64(bin) + 0.5), Value: q.Value}
		if c.isSampled(span) {
			p.Low, p.High = q.Low, q.High
		}
		points = append(points, p)
	}
	return points
}
