package walk

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/estimate/law"
)

// Speed is the law of a run's speed.
type Speed struct {
	Mean float64 `json:"mean"`
	// CV is the coefficient of variation of a gamma law from which each run
	// draws its speed. At 0 the speed is constant.
	CV float64 `json:"cv"`
	// Memory is the chance that a walker keeps its speed through a turn.
	Memory float64 `json:"memory"`
	// Spread is the coefficient of variation of a log-normal factor, of mean 1,
	// on each individual's speeds.
	Spread float64 `json:"spread"`
	// Fluctuation is the coefficient of variation of a log-normal factor, of mean
	// 1, that changes within runs and forgets its value over FluctuationTime.
	Fluctuation     float64 `json:"fluctuation"`
	FluctuationTime float64 `json:"fluctuation_time"`
	// Measured, if not empty, holds speeds to draw from instead.
	Measured []float64 `json:"-"`
}

func (s Speed) validate() error {
	for _, speed := range s.Measured {
		if err := nonNegative("a measured speed", speed); err != nil {
			return err
		}
	}
	switch {
	case len(s.Measured) == 0 && !positive(s.Mean):
		return fmt.Errorf("the speed is %g; it must be a positive number", s.Mean)
	case !(s.Memory >= 0 && s.Memory <= 1):
		return fmt.Errorf("the speed memory is %g; it must lie between 0 and 1", s.Memory)
	case s.Fluctuation > 0 && !positive(s.FluctuationTime):
		return fmt.Errorf("the time of speed fluctuations is %g; it must be a positive number", s.FluctuationTime)
	}
	return errors.Join(nonNegative("the speed's coefficient of variation", s.CV),
		nonNegative("the spread of speeds", s.Spread), nonNegative("the speed fluctuation", s.Fluctuation))
}

// Moment returns E[s^power] over all individuals, with each run counted once and
// fluctuations within it averaged out.
func (s Speed) Moment(power float64) float64 {
	return s.ownMoment(power) * math.Pow(1+s.Spread*s.Spread, power*(power-1)/2)
}

// ownMoment is Moment for an individual of average speed.
func (s Speed) ownMoment(power float64) float64 {
	if len(s.Measured) > 0 {
		var sum float64
		for _, speed := range s.Measured {
			sum += math.Pow(speed, power)
		}
		return sum / float64(len(s.Measured))
	}
	if s.CV < 1e-4 {
		return math.Pow(s.Mean, power)
	}
	shape := 1 / (s.CV * s.CV)
	above, _ := math.Lgamma(shape + power)
	below, _ := math.Lgamma(shape)
	return math.Exp(above - below + power*math.Log(s.Mean/shape))
}

// table returns a sampler of the speed, or nil where it is constant.
func (s Speed) table() *table {
	switch {
	case len(s.Measured) > 0:
		return newTable(sampleInverse(slices.Sorted(slices.Values(s.Measured))))
	case s.CV == 0:
		return nil
	case s.CV < 0.15:
		// The Wilson–Hilferty cube is within 10⁻⁴ of so narrow a gamma law, whose
		// exact quantiles are slow.
		return newTable(func(p float64) float64 {
			root := 1 - s.CV*s.CV/9 - distuv.UnitNormal.Quantile(min(p, 1-1e-16))*s.CV/3
			return s.Mean * root * root * root
		})
	}
	return newTable(law.Gamma{Shape: 1 / (s.CV * s.CV), Scale: s.Mean * s.CV * s.CV}.InverseSurvival)
}
