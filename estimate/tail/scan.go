package tail

import (
	"math"
	"slices"
)

// A scanner finds the xmin whose Pareto law lies closest to the values from it on
// (Clauset, Shalizi and Newman 2009). The zero value is ready, and keeps its
// storage between scans.
//
// Suffix sums give each candidate's exponent at once. Coarse passes find a good
// candidate early, and nearly every other is then ruled out by one look at the
// level that ruled out its neighbour.
type scanner struct {
	sample
	sums []paretoSums

	// best is the level of the closest candidate so far.
	best             int
	bestPower, least float64
	// power and witness belong to the last candidate tried.
	power   float64
	witness int
	// logKnown and known are the argument and the result of the last exact exponential.
	logKnown, known float64
}

// fewestLevels keeps a scan from the last few values of a grid, which any law can match.
const fewestLevels = 5

func (c *scanner) scan(s sample) fitted {
	n := len(s.levels)
	*c = scanner{sample: s, sums: slices.Grow(c.sums[:0], n)[:n], least: math.Inf(1), known: 1}
	var sums paretoSums
	last := 0
	for i := n - 1; i >= 0; i-- {
		sums.lower(&s.levels[i], s.levels[min(i+1, n-1)].log-s.levels[i].log)
		c.sums[i] = sums
		if last == 0 && sums.exact >= fewestValues && n-i >= fewestLevels {
			last = i
		}
	}
	c.power = sums.hill()
	c.bestPower = c.power
	if sums.censored > 0 && !s.hillIsExact() {
		c.passThinly(last)
	} else {
		for _, stride := range []int{512, 32, 1} {
			c.pass(last, stride)
		}
	}
	return paretoFamily.at(s.startingAt(c.best), []float64{math.Log(c.bestPower + s.powerShift())})
}

func (c *scanner) pass(last, stride int) {
	quick := c.hillIsExact()
	for i := 0; i <= last; i += stride {
		if !quick || !c.witnessRulesOut(i) {
			c.try(i)
		}
	}
}

// passThinly tries candidates that each leave 5% fewer values than the one before.
// It is for likelihoods without suffix sums, where each takes a pass over the sample.
func (c *scanner) passThinly(last int) {
	most := math.Inf(1)
	for i, sums := range c.sums[:last+1] {
		if size := sums.exact + sums.censored; size <= most {
			c.try(i)
			most = 0.95 * size
		}
	}
}

// witnessRulesOut is the first look of try, spelled out for the usual case.
func (c *scanner) witnessRulesOut(i int) bool {
	if c.witness <= i {
		return false
	}
	first, l := &c.levels[i], &c.levels[c.witness]
	// Neighbours ask for nearly the same exponential, which a series gives to 1e-9.
	logP := c.sums[i].hill() * (first.log - l.log)
	d := logP - c.logKnown
	if math.Abs(d) > 0.01 {
		c.logKnown, c.known, d = logP, math.Exp(logP), 0
	}
	expected := first.from * c.known * (1 + d*(1+d*(0.5+d*(1.0/6))))
	allowed := first.from * (c.least + 1e-9)
	return l.from-expected >= allowed || expected-l.above >= allowed
}

func (c *scanner) try(i int) {
	part := c.startingAt(i)
	c.power = c.sums[i].mostLikelyPower(&part, c.power)
	power, start := c.power, c.levels[i].log
	law := func(l *level) (from, above float64) {
		p := math.Exp(power * (start - l.log))
		return p, p
	}
	if !c.hillIsExact() {
		m := newModel(paretoIn(part.window, power, part.low), part.window)
		law = m.survivals(part.step)
	}
	distance, witness := measure(&part, law, c.least, c.witness-i)
	c.witness = i + witness
	if distance < c.least {
		c.best, c.bestPower, c.least = i, power, distance
	}
}
