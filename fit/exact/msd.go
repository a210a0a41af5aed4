package exact

import (
	"math/cmplx"

	"github.com/levyfit/levyfit/fit/walk"
)

// MSD returns the mean squared displacement at time t, to about six digits.
func MSD(m walk.Model, t float64) (float64, error) {
	if err := check(m, t); err != nil {
		return 0, err
	}
	o := newOpening(m)
	// The transforms of F and of τ·F, at each term's point.
	terms := bromwichTerms(60)
	survival, moment := make([]complex128, terms), make([]complex128, terms)
	const panels = 140
	for i := range panels {
		survivalNodes(m.RunTime, 4*t*float64(i)/panels, 4*t*float64(i+1)/panels, func(tau, weight float64) {
			v, turn := complex(weight, 0)*cmplx.Exp(-bromwichPoint(0, t)*complex(tau, 0)), cmplx.Exp(-complex(0, imag(bromwichPoint(1, t))*tau))
			for term := range terms {
				survival[term] += v
				moment[term] += v * complex(tau, 0)
				v *= turn
			}
		})
	}
	psi, running := complex(m.Turn.Persistence(m.Dim), 0), complex(o.running, 0)
	squares, products := complex(m.Speed.Moment(2), 0), complex(m.Speed.Moment(1)*m.Speed.Moment(1), 0)
	return invert(t, terms, func(term int) complex128 {
		lambda := bromwichPoint(term, t)
		whole := run{1 - lambda*survival[term], survival[term] - lambda*moment[term], moment[term]}
		first := whole
		if mean := complex(o.mean, 0); o.mean > 0 {
			first = run{survival[term] / mean, moment[term] / mean, ((1-survival[term]/mean)/lambda - moment[term]/mean) / lambda}
		}
		pause, _, waking := o.restTransforms(lambda)
		begun := (running*first.ending*pause + waking) / (1 - pause*whole.ending)
		withinRuns := squares * (running*first.own + begun*whole.own)
		acrossRuns := products * (running*first.length + begun*whole.length) * psi * pause / (1 - psi*pause*whole.ending) * survival[term]
		return 2 * (withinRuns + acrossRuns) / lambda
	}), nil
}

// A run holds the Laplace transforms of f, of τ·f and of τ·F.
type run struct{ ending, length, own complex128 }
