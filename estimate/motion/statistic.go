package motion

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/numeric"
)

// A statistic is a value with each independent group's influence on it. Sums,
// products and ratios carry the influences along (the delta method), so any of them
// has a standard error that allows for overlapping stretches and correlated lags.
type statistic struct {
	value     float64
	influence []float64
}

// total returns the sum of the groups' values. Only its ratios to other totals have
// a meaningful error.
func total(byGroup []float64) statistic { return statistic{floats.Sum(byGroup), byGroup} }

// combine returns a function of s and t, from its value and its two derivatives.
func (s statistic) combine(t statistic, value, byS, byT float64) statistic {
	influence := floats.ScaleTo(make([]float64, len(s.influence)), byS, s.influence)
	floats.AddScaled(influence, byT, t.influence)
	return statistic{value, influence}
}

func (s statistic) plus(t statistic) statistic  { return s.combine(t, s.value+t.value, 1, 1) }
func (s statistic) minus(t statistic) statistic { return s.combine(t, s.value-t.value, 1, -1) }
func (s statistic) times(t statistic) statistic {
	return s.combine(t, s.value*t.value, t.value, s.value)
}

func (s statistic) over(t statistic) statistic {
	return s.combine(t, s.value/t.value, 1/t.value, -s.value/(t.value*t.value))
}
func (s statistic) scaled(factor float64) statistic { return s.combine(s, factor*s.value, factor, 0) }
func (s statistic) mean(t statistic) statistic      { return s.plus(t).scaled(1.0 / 2) }
func (s statistic) plusOne() statistic              { return statistic{s.value + 1, s.influence} }
func (s statistic) log() statistic                  { return s.combine(s, math.Log(s.value), 1/s.value, 0) }

func (s statistic) covariance(t statistic) float64 {
	groups := float64(len(s.influence))
	return floats.Dot(s.influence, t.influence) * groups / (groups - 1)
}

func (s statistic) stdErr() float64 { return math.Sqrt(s.covariance(s)) }

// freedom returns the degrees of freedom of the standard error, which are few where
// a few groups make up most of it (Satterthwaite 1946).
func (s statistic) freedom() float64 {
	norm := floats.Norm(s.influence, 2)
	var fourth float64
	for _, u := range s.influence {
		u /= norm
		fourth += u * u * u * u
	}
	groups := float64(len(s.influence))
	if !(fourth > 0) {
		return max(1, groups-1)
	}
	// A variance from n values has 2n/(kurtosis − 1) degrees of freedom. A sample is not
	// trusted to show lighter tails than the normal law's.
	const normalKurtosis = 3
	kurtosis := max(normalKurtosis, groups*fourth)
	return max(1, min(groups-1, 2*groups/(kurtosis-1)))
}

// serialInflation returns the factor on the standard error of a contrast of two means, where the groups follow each
// other in time and each resembles the last, as in a first-order autoregression.
func (s statistic) serialInflation() float64 {
	// Beyond this correlation, a few dozen groups cannot tell how long the memory is.
	const strongest = 0.9
	var products, count float64
	for i, u := range s.influence {
		if u != 0 {
			count++
		}
		if i > 0 {
			products += u * s.influence[i-1]
		}
	}
	correlation := products / floats.Dot(s.influence, s.influence)
	// Taking out a mean lowers a sample's correlation by (1 + 3ρ)/n (Marriott and Pope 1954), and here there are two.
	correlation += 2 * (1 + 3*correlation) / count
	if !(correlation > 0) {
		return 1
	}
	correlation = min(strongest, correlation)
	return math.Sqrt((1 + correlation) / (1 - correlation))
}

// Normal deviates, with how often chance exceeds each in a given direction.
const (
	// likely (16%) is for the second of two conditions, which need only point the same way.
	likely = 1
	// notable (1.4%) is where a difference counts as real.
	notable = 2.2
	// certain (0.05%) is for a difference that is sought at many lags.
	certain = 3.3
)

// deviate returns the number of standard errors that chance exceeds as rarely as a
// normal deviate exceeds z.
func (s statistic) deviate(z float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: s.freedom()}.Quantile(distuv.UnitNormal.CDF(z))
}

// margin returns that many standard errors, or +Inf if there is no telling.
func (s statistic) margin(z float64) float64 {
	if math.IsNaN(s.stdErr()) {
		return math.Inf(1)
	}
	return s.stdErr() * s.deviate(z)
}

// skewness returns that of the value's sampling distribution.
func (s statistic) skewness() (sum float64) {
	norm := floats.Norm(s.influence, 2)
	for _, u := range s.influence {
		sum += u * u * u / (norm * norm * norm)
	}
	return sum
}

func (s statistic) lower(z float64) float64 { return s.value - s.margin(z) }
func (s statistic) upper(z float64) float64 { return s.value + s.margin(z) }

// quantity returns s with its 95% interval.
func (s statistic) quantity(unit string) *estimate.Quantity {
	return estimate.Between(s.value, s.lower(numeric.Z95), s.upper(numeric.Z95), unit)
}

// positiveQuantity is quantity with an interval that is even in the logarithm, and
// that takes in a further relative error. Where a few groups are far above the rest, a
// sample that lacks some of them is both low and too sure of itself, so the upper end is
// moved out by the Cornish–Fisher term of a studentised mean (Johnson 1978).
func (s statistic) positiveQuantity(further float64, unit string) *estimate.Quantity {
	if s.value == 0 {
		return s.quantity(unit)
	}
	factor := math.Exp(math.Hypot(s.margin(numeric.Z95)/s.value, further))
	high := s.value * factor
	if skewness := s.skewness(); skewness > 0 {
		// The first-order term of that expansion, for a skewness of 1.
		const cornishFisher = (2*numeric.Z95*numeric.Z95 + 1) / 6
		high += skewness * cornishFisher * s.stdErr()
	}
	return estimate.Between(s.value, s.value/factor, high, unit)
}
