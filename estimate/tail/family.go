package tail

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/estimate/law"
)

// A family is a set of curves, with coordinates in which an optimiser can roam freely.
// A power tail has the logarithm of its power first, and that of a cut-off last.
type family struct {
	name Law
	// body is empty without a power tail.
	body Law
	// starts lists the coordinates from which to search.
	starts func(s *sample) [][]float64
	curve  func(s *sample, x []float64) curve
}

// familiesOf returns the families among which a law chooses.
func familiesOf(name Law) []*family {
	switch name {
	case Power:
		return []*family{lomaxFamily, paretoFamily, burrFamily}
	case PowerCutoff:
		return []*family{lomaxFamily.cutOff(), paretoFamily.cutOff(), burrFamily.cutOff()}
	}
	for _, f := range append([]*family{paretoFamily, lomaxFamily, burrFamily}, rivals...) {
		if f.name == name {
			return []*family{f}
		}
	}
	return nil
}

// within returns e^x, with x mirrored at the limits. Clamping would leave flat
// ground on which an optimiser stalls.
func within(x, least, most float64) float64 {
	low, high := math.Log(least), math.Log(most)
	return math.Exp(low + math.Abs(math.Remainder(x-low, 2*(high-low))))
}

func powerAt(x []float64) float64 { return within(x[0], leastPower, mostPower) }

// scaleAt returns a scale that stays within a vast factor of the values.
func (s *sample) scaleAt(x float64) float64 {
	const reach = 1e9
	return within(x, max(s.levels[0].x/reach, 1e-300), min(s.largest()*reach, 1e300))
}

// edge returns the value at which an unrounded law enters the window.
func (s *sample) edge() float64 { return s.low - s.step/2 }

// logExcess returns the logarithm of a quantile's distance from the edge.
func (s *sample) logExcess(share float64) float64 {
	if x := s.quantile(share); x > s.edge() {
		return math.Log(x - s.edge())
	}
	return math.Log(s.largest() - s.edge())
}

// minimum returns where a Pareto law starts: at xmin, or else at the least value.
func (s *sample) minimum() float64 {
	if s.pinned {
		return s.low
	}
	return s.smallest()
}

var paretoFamily = &family{
	name: Pareto, body: Pareto,
	starts: func(s *sample) [][]float64 {
		return [][]float64{{math.Log(fitPareto(*s, s.minimum()) + s.powerShift())}}
	},
	curve: func(s *sample, x []float64) curve { return paretoIn(s.window, powerAt(x)-s.powerShift(), s.minimum()) },
}

// lomaxFamily and burrFamily use a scale that stays finite as the power grows.
var lomaxFamily = &family{
	name: Lomax, body: Lomax,
	starts: func(s *sample) [][]float64 { return [][]float64{{0.5, s.logExcess(0.5)}} },
	curve: func(s *sample, x []float64) curve {
		power := powerAt(x)
		return rounded{law.Lomax{Alpha: power - 1, Scale: power * s.scaleAt(x[1])}, 0, s.step}
	},
}

var burrFamily = &family{
	name: Burr, body: Burr,
	starts: func(s *sample) [][]float64 {
		return [][]float64{{0.5, s.logExcess(0.5), 0}, {0.5, math.Log(s.quantile(0.9)), 2.5}}
	},
	curve: func(s *sample, x []float64) curve {
		power, shape := powerAt(x), within(x[2], 0.05, 1000)
		return rounded{law.Burr{Alpha: power - 1, Scale: math.Pow(power, 1/shape) * s.scaleAt(x[1]), Shape: shape}, 0, s.step}
	},
}

// cutOff returns f with an exponential cut-off.
func (f *family) cutOff() *family {
	return &family{
		name: PowerCutoff, body: f.body,
		starts: func(s *sample) (starts [][]float64) {
			fit := f.fit(*s, f.starts(s))
			pure := fit.x
			if fit.shift() > 0 {
				pure = []float64{math.Log(max(fit.power(), 0.01))}
			}
			for _, logCutoff := range []float64{s.logExcess(0) + 1, s.logExcess(0.05)} {
				starts = append(starts, append(pure[:len(pure):len(pure)], logCutoff))
			}
			return starts
		},
		curve: func(s *sample, x []float64) curve {
			cutoff := s.scaleAt(x[len(x)-1])
			if f.body == Pareto {
				return newPareto(powerAt(x), s.minimum(), s.step, 1/cutoff)
			}
			pure := law.SpecOf(f.curve(s, x).(rounded).Law)
			if f.body == Lomax {
				pure.Shape = 1
			}
			return rounded{law.Tempered{Power: law.Burr{Alpha: pure.Alpha, Scale: pure.Scale, Shape: pure.Shape}, Cutoff: cutoff}, 0, s.step}
		},
	}
}

// rivals holds the families without a power tail. Exponential laws have no memory,
// so they start at the window's edge.
var rivals = []*family{
	{
		name:   Exponential,
		starts: func(s *sample) [][]float64 { return [][]float64{{s.logExcess(0.3)}} },
		curve: func(s *sample, x []float64) curve {
			return rounded{law.Exponential{Scale: s.scaleAt(x[0])}, s.edge(), s.step}
		},
	},
	{
		name: Gamma,
		starts: func(s *sample) [][]float64 {
			return [][]float64{{math.Log(s.quantile(0.3)), 0}, {s.logExcess(0.05), -1}}
		},
		curve: func(s *sample, x []float64) curve {
			shape := within(x[1], 1e-4, 1e6)
			return rounded{law.Gamma{Shape: shape, Scale: s.scaleAt(x[0]) / (1 + shape)}, 0, s.step}
		},
	},
	{
		// The first coordinate is the slope at the median, which stays finite as the
		// law's tail straightens into a Pareto law.
		name:   LogNormal,
		starts: func(*sample) [][]float64 { return [][]float64{{0, 0}} },
		curve: func(s *sample, x []float64) curve {
			shape := within(x[1], 1e-6, 100)
			return rounded{law.LogNormal{Shape: shape, Scale: s.quantile(0.5) * math.Exp(-x[0]*shape*(1+shape))}, 0, s.step}
		},
	},
	{
		name: TwoExponential,
		starts: func(s *sample) [][]float64 {
			return [][]float64{{s.logExcess(0.5), s.logExcess(0.01), -2}, {s.logExcess(0.9), s.logExcess(0.3), 1}}
		},
		curve: mixtureAt,
	},
	{
		name: ThreeExponential,
		starts: func(s *sample) [][]float64 {
			return [][]float64{
				{s.logExcess(0.5), s.logExcess(0.05), -2, s.logExcess(0.001), -5},
				{s.logExcess(0.9), s.logExcess(0.3), 1, s.logExcess(0.01), -1},
			}
		},
		curve: mixtureAt,
	},
}

// mixtureAt takes a log scale, and then for each further part a log scale and the
// log of its weight over the first part's. It orders the parts by scale.
func mixtureAt(s *sample, x []float64) curve {
	m := law.Mixture{Scales: []float64{s.scaleAt(x[0])}, Weights: []float64{1}}
	for i := 1; i < len(x); i += 2 {
		scale := s.scaleAt(x[i])
		at, _ := slices.BinarySearch(m.Scales, scale)
		m.Scales, m.Weights = slices.Insert(m.Scales, at, scale), slices.Insert(m.Weights, at, within(x[i+1], 1e-9, 1e9))
	}
	floats.Scale(1/floats.Sum(m.Weights), m.Weights)
	return rounded{m, s.edge(), s.step}
}
