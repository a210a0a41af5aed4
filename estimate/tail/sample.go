package tail

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

// A level is one distinct value of a sample.
type level struct {
	x, log float64
	// exact and censored count the values.
	exact, censored float64
	// from and above are proportional to the Kaplan–Meier estimates of P(X ≥ x) and P(X > x).
	// For a continuous law, above still includes one of the exact values: Clauset,
	// Shalizi and Newman take the distance just below each, and their xmin depends on it.
	from, above float64
}

// A sample holds the values within a window, in rising order.
type sample struct {
	window
	levels []level
	// beyond counts the values above the window, and floor is their weight on the
	// scale of level.from. They matter since a censored value may be one of them.
	beyond, floor float64
	// moved counts the values that were moved onto the grid or a limit.
	moved float64
}

// tally returns the levels of the positive values, and counts the others.
func tally(data Data) ([]level, Counts, error) {
	c := Counts{Total: len(data.Values)}
	if data.Censored != nil && len(data.Censored) != c.Total {
		return nil, c, fmt.Errorf("there are %d values and %d censoring marks", c.Total, len(data.Censored))
	}
	var exact, censored []float64
	for i, x := range data.Values {
		switch {
		case math.IsNaN(x):
			c.Missing++
		case x == 0:
			c.Zero++
		case x < 0:
			c.Negative++
		case math.IsInf(x, 1):
			return nil, c, fmt.Errorf("value %d is infinite; give what was seen of it, and mark it as censored", i+1)
		case data.Censored != nil && data.Censored[i]:
			censored = append(censored, x)
		default:
			exact = append(exact, x)
		}
	}
	if len(exact)+len(censored) == 0 {
		return nil, c, fmt.Errorf("there is no positive value: %d are missing, %d zero and %d negative", c.Missing, c.Zero, c.Negative)
	}
	slices.Sort(exact)
	slices.Sort(censored)
	levels := make([]level, 0, len(exact)+len(censored))
	for len(exact)+len(censored) > 0 {
		if len(censored) == 0 || len(exact) > 0 && exact[0] <= censored[0] {
			levels, exact = add(levels, exact[0], math.Log(exact[0]), 1, 0), exact[1:]
		} else {
			levels, censored = add(levels, censored[0], math.Log(censored[0]), 0, 1), censored[1:]
		}
	}
	return levels, c, nil
}

// add appends values that are no smaller than the last level.
func add(levels []level, x, log, exact, censored float64) []level {
	if n := len(levels); n > 0 && levels[n-1].x >= x {
		levels[n-1].exact += exact
		levels[n-1].censored += censored
		return levels
	}
	return append(levels, level{x: x, log: log, exact: exact, censored: censored})
}

// newSample returns the levels within w, moved onto its grid.
func newSample(levels []level, w window) sample {
	s := sample{window: w, levels: make([]level, 0, len(levels))}
	snap := w.snap()
	for _, l := range levels {
		if x := snap(l.x); x != l.x {
			l.x, l.log = x, math.Log(x)
			s.moved += l.exact + l.censored
		}
		switch {
		case l.x < w.low:
		case l.x > w.high:
			s.beyond += l.exact + l.censored
		case l.x == w.high && l.censored > 0:
			s.beyond += l.censored
			if l.exact > 0 {
				s.levels = add(s.levels, l.x, l.log, l.exact, 0)
			}
		default:
			s.levels = add(s.levels, l.x, l.log, l.exact, l.censored)
		}
	}
	s.weigh()
	return s
}

// weigh makes the Kaplan–Meier estimate, by handing the weight of each censored
// value on to the larger ones.
func (s *sample) weigh() {
	exact, censored := s.size()
	atRisk := exact + censored + s.beyond
	left, weight := atRisk, 1.0
	for i := range s.levels {
		l := &s.levels[i]
		l.from = left
		left -= l.exact * weight
		l.above = left
		if s.step == 0 && l.exact > 0 {
			l.above += weight
		}
		atRisk -= l.exact + l.censored
		if l.censored > 0 && atRisk > 0 {
			weight = left / atRisk
		}
	}
	s.floor = s.beyond * weight
}

func (s *sample) size() (exact, censored float64) {
	for i := range s.levels {
		exact, censored = exact+s.levels[i].exact, censored+s.levels[i].censored
	}
	return exact, censored
}

// startingAt returns the part of s from level i on.
func (s *sample) startingAt(i int) sample {
	part := *s
	part.levels, part.low, part.pinned = s.levels[i:], s.levels[i].x, true
	return part
}

// beyondOdds returns the odds that a value which reaches the window lies above it.
func (s *sample) beyondOdds() float64 { return s.floor / (s.levels[0].from - s.floor) }

// smallest returns the least uncensored value.
func (s *sample) smallest() float64 {
	return s.levels[slices.IndexFunc(s.levels, func(l level) bool { return l.exact > 0 })].x
}

func (s *sample) largest() float64 { return s.levels[len(s.levels)-1].x }

// quantile returns the value that the given share of the sample exceeds, or else the largest.
func (s *sample) quantile(share float64) float64 {
	target := s.floor + share*(s.levels[0].from-s.floor)
	return s.levels[sort.Search(len(s.levels)-1, func(i int) bool { return s.levels[i].above <= target })].x
}

// varies reports whether there is anything to fit: an uncensored value, and a larger one.
func (s *sample) varies() bool {
	return slices.ContainsFunc(s.levels[:max(0, len(s.levels)-1)], func(l level) bool { return l.exact > 0 })
}

func (s *sample) checkSize(o Options) error {
	where, advice := "", ""
	if o.Xmin > 0 || o.Xmax > 0 {
		where, advice = " in the range", "; widen it with xmin or xmax"
	}
	need := float64(fewestValues)
	if o.Law == Exponential || o.Law == Pareto && o.Xmin > 0 {
		need = 2
	}
	if exact, _ := s.size(); exact < need {
		return fmt.Errorf("there are %.0f positive, uncensored values%s, and this fit needs at least %.0f%s", exact, where, need, advice)
	}
	if !s.varies() {
		return fmt.Errorf("every uncensored value%s is %g, so there is no law to fit%s", where, s.tidy(s.smallest()), advice)
	}
	return nil
}
