package runlaw

import (
	"math"
	"slices"

	"github.com/levyfit/levyfit/internal/numeric"
)

// A fit is a family's law at some coordinates, with its cost for a sample.
type fit struct {
	family *family
	// x holds the family's coordinates and then, if individuals differ, their spread.
	x     []float64
	fresh bool
	cost  float64
}

func (f fit) varied() bool { return len(f.x) > len(f.family.start) }

// population returns the fit's law and the penalty of its prior. The shape is nil if it is out of bounds.
func (f fit) population() (population, float64) {
	own := len(f.family.start)
	law, penalty := f.family.at(f.x[:own])
	p := population{shape: law, fresh: f.fresh}
	if f.varied() {
		p.spread = min(math.Abs(f.x[own]), greatestSpread)
	}
	return p, penalty
}

// score is Akaike's criterion.
func (f fit) score() float64 {
	parameters := f.family.parameters
	if f.varied() {
		parameters++
	}
	return f.cost + 2*float64(parameters)
}

// with returns a fit with one coordinate changed, whose cost is yet to be found.
func (f fit) with(place int, value float64) fit {
	f.x = slices.Clone(f.x)
	f.x[place] = value
	return f
}

func (s *sample) costOf(f fit) float64 {
	p, penalty := f.population()
	if p.shape == nil {
		return math.Inf(1)
	}
	return s.cost(p) + penalty
}

// search returns the best fit near a start, with the coordinates at some places held.
func (s *sample) search(start fit, held ...int) fit {
	var free []int
	var values []float64
	for place, value := range start.x {
		if !slices.Contains(held, place) {
			free = append(free, place)
			values = append(values, value)
		}
	}
	at := func(values []float64) fit {
		f := start
		f.x = slices.Clone(start.x)
		for i, place := range free {
			f.x[place] = values[i]
		}
		return f
	}
	// A cost within a hundredth of the least is within a tenth of a standard error of it.
	const firstStep, precision = 0.2, 1e-3
	values, cost := numeric.MinimiseTo(func(values []float64) float64 { return s.costOf(at(values)) }, values, firstStep, precision)
	best := at(values)
	best.cost = cost
	return best
}

// fitFamily lets individuals differ only where the sample calls for it.
func (s *sample) fitFamily(of *family, fresh bool) fit {
	// A spread of one bin is tried first, as the likelihood rises from 0 towards any larger one.
	const firstSpread = binWidth
	alike := s.search(fit{family: of, x: of.start, fresh: fresh})
	if len(s.individuals) < 2 {
		return alike
	}
	varied := alike
	varied.x = append(slices.Clone(alike.x), firstSpread)
	if s.costOf(varied) > alike.cost-1 {
		return alike
	}
	varied = s.search(varied)
	if varied.cost > alike.cost-notable {
		return alike
	}
	return varied
}

// profile returns the best fits with a coordinate held at steps from its best value, for as long as they
// are plausible and within a limit. It also returns where the 95% interval ends, which is infinite at that limit.
func (s *sample) profile(best fit, place int, step, limit float64) (plausible []fit, end float64) {
	// The signed root of the rise in cost is nearly straight (Bates and Watts 1988).
	root := func(f fit) float64 { return math.Sqrt(max(0, f.cost-best.cost)) }
	for last := best; ; {
		value := last.x[place] + step
		if (value-limit)*step > 0 {
			return plausible, math.Inf(int(math.Copysign(1, step)))
		}
		next := s.search(last.with(place, value), place)
		if root(next) > numeric.Z95 {
			return plausible, last.x[place] + step*(numeric.Z95-root(last))/(root(next)-root(last))
		}
		plausible = append(plausible, next)
		last = next
	}
}
