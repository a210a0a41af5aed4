package tail

import (
	"context"
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A node stands for several values in a sum.
type node struct{ x, weight float64 }

// compress returns a few hundred nodes over which a smooth function has the same
// sum, to about six digits, as over the counted values. The values go into narrow
// classes, narrowest at the low end where a law may rise steeply, and each class
// becomes two nodes.
func compress(levels []level, count func(l *level) float64) []node {
	const widest, classes = 0.3, 24 // in ln x
	var total float64
	for i := range levels {
		total += count(&levels[i])
	}
	var nodes []node
	var c class
	var seen float64
	for i := range levels {
		l := &levels[i]
		n := count(l)
		if n == 0 {
			continue
		}
		if c.levels > 0 && (l.log-c.log > widest || c.levels > 1 && (c.n > total/classes || c.n > seen/3)) {
			nodes, c = c.appendNodes(nodes), class{}
		}
		c.add(l, n)
		seen += n
	}
	return c.appendNodes(nodes)
}

// A class sums the powers of ln x, counted from its first level.
type class struct {
	levels                 int
	first, last            node
	log                    float64
	n, sum, squares, cubes float64
}

func (c *class) add(l *level, n float64) {
	c.last = node{l.x, n}
	if c.levels == 0 {
		c.first, c.log = c.last, l.log
	}
	d := l.log - c.log
	c.levels++
	c.n, c.sum, c.squares, c.cubes = c.n+n, c.sum+n*d, c.squares+n*d*d, c.cubes+n*d*d*d
}

// appendNodes appends the two-point Gauss rule, which matches three moments of ln x.
func (c *class) appendNodes(nodes []node) []node {
	if c.levels <= 2 {
		return append(nodes, []node{c.first, c.last}[:c.levels]...)
	}
	mean := c.sum / c.n
	variance := c.squares/c.n - mean*mean
	if !(variance > 1e-20) {
		return append(nodes, node{c.first.x, c.n})
	}
	lean := (c.cubes/c.n - 3*mean*variance - mean*mean*mean) / (2 * variance)
	half := math.Sqrt(lean*lean + variance)
	upper := c.n * (half - lean) / (2 * half)
	return append(nodes, node{c.first.x * math.Exp(mean+lean-half), c.n - upper}, node{c.first.x * math.Exp(mean+lean+half), upper})
}

// cost returns the negative log likelihood of a family's coordinates.
func (f *family) cost(s *sample) func(x []float64) float64 {
	exact := compress(s.levels, func(l *level) float64 { return l.exact })
	censored := compress(s.levels, func(l *level) float64 { return l.censored })
	odds := s.beyondOdds()
	return func(x []float64) (cost float64) {
		m := newModel(f.curve(s, x), s.window)
		for _, n := range exact {
			cost -= n.weight * m.logExact(n.x)
		}
		for _, n := range censored {
			cost -= n.weight * m.logCensored(n.x, odds)
		}
		return cost
	}
}

// fitted is a member of a family, with the sample that it was fitted to.
type fitted struct {
	model
	family *family
	sample sample
	x      []float64
}

func (f *family) at(s sample, x []float64) fitted {
	return fitted{newModel(f.curve(&s, x), s.window), f, s, x}
}

// fit searches from each start, and then again from the best, since a simplex can collapse early.
func (f *family) fit(s sample, starts [][]float64) fitted {
	if f == paretoFamily {
		return f.at(s, f.starts(&s)[0])
	}
	cost := f.cost(&s)
	best, least := starts[0], math.Inf(1)
	for _, start := range starts {
		if x, c := numeric.Minimise(cost, start, 0.5); c < least {
			best, least = x, c
		}
	}
	best, _ = numeric.Minimise(cost, best, 0.1)
	return f.at(s, best)
}

// refit fits the same family to a similar sample.
func (f *fitted) refit(s sample) fitted {
	if f.family == paretoFamily {
		return f.family.fit(s, nil)
	}
	x, _ := numeric.Minimise(f.family.cost(&s), f.x, 0.05)
	return f.family.at(s, x)
}

// fitBest returns the fit that is best by Akaike's criterion. A free body must pass
// a test at the 1% level instead, since it makes the exponent much less certain.
func fitBest(ctx context.Context, s sample, families []*family) (best fitted, err error) {
	const freeBodyCharge = 6.635/2 - 1
	highest := math.Inf(-1)
	for _, f := range families {
		if err := ctx.Err(); err != nil {
			return best, err
		}
		candidate := f.fit(s, f.starts(&s))
		score := candidate.logLikelihood() - float64(candidate.parameterCount())
		if f.body == Burr {
			score -= freeBodyCharge
		}
		if score > highest {
			best, highest = candidate, score
		} else if best.family == nil {
			best = candidate
		}
	}
	return best, nil
}

func (f *fitted) power() float64 { return powerAt(f.x) - f.shift() }

// shift is what the first coordinate adds to the power.
func (f *fitted) shift() float64 {
	if f.family.name == Pareto {
		return f.sample.powerShift()
	}
	return 0
}

func (f *fitted) parameterCount() int {
	if f.family.body == Pareto && !f.sample.pinned {
		return len(f.x) + 1
	}
	return len(f.x)
}

// eachTerm passes on the log likelihood of each kind of value, and how many there are.
func (f *fitted) eachTerm(visit func(term, count float64)) {
	odds := f.sample.beyondOdds()
	for _, l := range f.sample.levels {
		if l.exact > 0 {
			visit(f.logExact(l.x), l.exact)
		}
		if l.censored > 0 {
			visit(f.logCensored(l.x, odds), l.censored)
		}
	}
}

func (f *fitted) logLikelihood() (sum float64) {
	f.eachTerm(func(term, count float64) { sum += term * count })
	return sum
}

// profileExponent returns the density exponent with its profile-likelihood interval.
func (f *fitted) profileExponent() *estimate.Quantity {
	cost := f.family.cost(&f.sample)
	least, centre := cost(f.x), math.Log(powerAt(f.x))
	// excess is how far the root of the deviance, which is nearly linear, passes numeric.Z95.
	excess := func(logPower float64) float64 {
		at := func(others []float64) float64 { return cost(append([]float64{logPower}, others...)) }
		c := at(f.x[1:])
		if len(f.x) > 1 {
			_, c = numeric.Minimise(at, f.x[1:], 0.2)
		}
		return math.Sqrt(2*max(0, c-least)) - numeric.Z95
	}
	exact, _ := f.sample.size()
	step := numeric.Z95 / math.Sqrt(exact)
	low := 1 - f.shift()
	q := &estimate.Quantity{Value: 1 + f.power(), Low: &low}
	if x, ok := crossing(excess, centre, -step, math.Log(leastPower)); ok {
		low += math.Exp(x)
	}
	if x, ok := crossing(excess, centre, step, math.Log(mostPower)); ok {
		q.High = new(1 - f.shift() + math.Exp(x))
	}
	return q
}

// crossing returns where f, which is −numeric.Z95 at start, rises through 0 on the way to limit.
func crossing(f func(float64) float64, start, step, limit float64) (x float64, found bool) {
	inside, below := start, -numeric.Z95
	var outside, above float64
	for ; ; step *= 2 {
		outside = clamp(inside+step, min(start, limit), max(start, limit))
		above = f(outside)
		if !(above < 0) {
			break
		} else if outside == limit {
			return limit, false
		}
		inside, below = outside, above
	}
	for range 30 {
		share := 0.5
		if finite(above) {
			share = clamp(below/(below-above), 0.02, 0.98)
		}
		x = inside + share*(outside-inside)
		switch value := f(x); {
		case math.Abs(value) < 2e-3:
			return x, true
		case value < 0:
			inside, below = x, value
		default:
			outside, above = x, value
		}
	}
	return x, true
}
