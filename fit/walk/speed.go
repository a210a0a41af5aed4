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
	// Measured, if not empty, holds speeds to draw from instead.
	Measured []float64 `json:"-"`
}

func (s Speed) validate() error {
	for _, speed := range s.Measured {
		if err := nonNegative("a measured speed", speed); err != nil {
			return err
		}
	}
	var err error
	if len(s.Measured) == 0 && !positive(s.Mean) {
		err = fmt.Errorf("the speed is %g; it must be a positive number", s.Mean)
	}
	return errors.Join(err, nonNegative("the speed's coefficient of variation", s.CV))
}

// Moment returns E[s^power], with each run counted once.
func (s Speed) Moment(power float64) float64 {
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
