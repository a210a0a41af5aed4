package law

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Spec describes a law in a form that can be stored. Fields that the law does
// not have are zero.
type Spec struct {
	// Name is the law's type name in lower case.
	Name    string    `json:"law"`
	Alpha   float64   `json:"alpha,omitempty"`
	Scale   float64   `json:"scale,omitempty"`
	Shape   float64   `json:"shape,omitempty"`
	Cutoff  float64   `json:"cutoff,omitempty"`
	Weights []float64 `json:"weights,omitempty"`
	Scales  []float64 `json:"scales,omitempty"`
}

// SpecOf returns the description of a law of this package.
func SpecOf(l Law) Spec {
	switch l := l.(type) {
	case Lomax:
		return Spec{Name: "lomax", Alpha: l.Alpha, Scale: l.Scale}
	case Exponential:
		return Spec{Name: "exponential", Scale: l.Scale}
	case Gamma:
		return Spec{Name: "gamma", Shape: l.Shape, Scale: l.Scale}
	case Burr:
		return Spec{Name: "burr", Alpha: l.Alpha, Scale: l.Scale, Shape: l.Shape}
	case LogNormal:
		return Spec{Name: "lognormal", Shape: l.Shape, Scale: l.Scale}
	case Mixture:
		return Spec{Name: "mixture", Weights: l.Weights, Scales: l.Scales}
	case Tempered:
		s := SpecOf(l.Power)
		s.Name, s.Cutoff = "tempered", l.Cutoff
		return s
	}
	return Spec{}
}

// Law returns the law that s describes.
func (s Spec) Law() (Law, error) {
	switch s.Name {
	case "lomax":
		return s.checked(Lomax{s.Alpha, s.Scale}, 1+s.Alpha, s.Scale)
	case "exponential":
		return s.checked(Exponential{s.Scale}, s.Scale)
	case "gamma":
		return s.checked(Gamma{s.Shape, s.Scale}, s.Shape, s.Scale)
	case "burr":
		return s.checked(Burr{s.Alpha, s.Scale, s.Shape}, 1+s.Alpha, s.Scale, s.Shape)
	case "lognormal":
		return s.checked(LogNormal{s.Shape, s.Scale}, s.Shape, s.Scale)
	case "mixture":
		if len(s.Weights) != len(s.Scales) || math.Abs(floats.Sum(s.Weights)-1) > 1e-9 {
			return nil, errors.New("a mixture needs one weight for each scale, and weights that add up to 1")
		}
		return s.checked(Mixture{s.Weights, s.Scales}, slices.Concat(s.Weights, s.Scales)...)
	case "tempered":
		return s.checked(Tempered{Burr{s.Alpha, s.Scale, s.Shape}, s.Cutoff}, 1+s.Alpha, s.Scale, s.Shape, s.Cutoff)
	}
	return nil, fmt.Errorf("unknown run-time law %q", s.Name)
}

func (s Spec) checked(l Law, positive ...float64) (Law, error) {
	for _, v := range positive {
		if !(v > 0) || math.IsInf(v, 1) {
			return nil, fmt.Errorf("the %s law cannot have the parameters %+v", s.Name, l)
		}
	}
	return l, nil
}

// Rescaled returns the law of factor·T, for a law of this package and a positive factor.
func Rescaled(l Law, factor float64) Law {
	s := SpecOf(l)
	s.Scale, s.Cutoff = s.Scale*factor, s.Cutoff*factor
	s.Scales = floats.ScaleTo(make([]float64, len(s.Scales)), factor, s.Scales)
	rescaled, _ := s.Law()
	return rescaled
}
