package tail

import "math"

// A gauge finds the Kolmogorov–Smirnov distance between a sample and a law. Both
// survivals fall, so their values at the ends of a range of levels bound the gap
// within it, and most ranges need no look: about √n levels are visited.
type gauge struct {
	levels       []level
	floor, scale float64
	// law returns P(X ≥ x) and P(X > x).
	law func(l *level) (from, above float64)
	// limit is a distance at which the search may stop.
	limit float64

	// widest is the largest gap so far, and witness its level.
	widest  float64
	witness int
}

// measure returns the distance, or a smaller one of at least limit, and the level
// at which it lies. It looks first at the level given as a hint.
func measure(s *sample, law func(l *level) (from, above float64), limit float64, hint int) (distance float64, witness int) {
	g := gauge{levels: s.levels, floor: s.floor, scale: 1 / (s.levels[0].from - s.floor), law: law, limit: limit}
	last := len(s.levels) - 1
	g.visit(max(0, min(hint, last)))
	if g.widest < limit {
		_, start := g.visit(0)
		end, _ := g.visit(last)
		g.search(0, last, start, end)
	}
	return g.widest, g.witness
}

func (g *gauge) observed(weight float64) float64 { return (weight - g.floor) * g.scale }

func (g *gauge) visit(i int) (from, above float64) {
	l := &g.levels[i]
	from, above = g.law(l)
	if gap := max(math.Abs(from-g.observed(l.from)), math.Abs(above-g.observed(l.above))); gap > g.widest || math.IsNaN(gap) {
		g.widest, g.witness = gap, i
	}
	return from, above
}

// search looks between levels i and j, where the law falls from start to end.
func (g *gauge) search(i, j int, start, end float64) {
	if j-i < 2 || !(g.widest < g.limit) ||
		start-g.observed(g.levels[j].from) <= g.widest && g.observed(g.levels[i].above)-end <= g.widest {
		return
	}
	middle := (i + j) / 2
	from, above := g.visit(middle)
	g.search(i, middle, start, from)
	g.search(middle, j, above, end)
}

// survivals returns the model in the form that measure takes.
func (m *model) survivals(step float64) func(l *level) (from, above float64) {
	return func(l *level) (from, above float64) {
		above = math.Exp(m.logAbove(l.x))
		if step == 0 {
			return above, above
		}
		return math.Exp(m.logAbove(l.x - step)), above
	}
}

func (f *fitted) distance() float64 {
	d, _ := measure(&f.sample, f.survivals(f.sample.step), math.Inf(1), len(f.sample.levels)/2)
	return d
}
