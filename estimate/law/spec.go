package law

import (
	"fmt"
	"math"
)

// Spec describes a law in a form that can be stored. Fields that the law does
// not have are zero.
type Spec struct {
	// Name is the law's type name in lower case.
	Name  string  `json:"law"`
	Alpha float64 `json:"alpha,omitempty"`
	Scale float64 `json:"scale,omitempty"`
	Shape float64 `json:"shape,omitempty"`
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
