package exact

import (
	"math"

	"github.com/levyfit/levyfit/fit/walk"
)

// An opening says how walkers are met, and how they rest.
type opening struct {
	walk.Model
	// running is the share of walkers that are met in a run.
	running float64
	// mean is the mean run time, or 0 for a fresh start.
	mean float64
}

func newOpening(m walk.Model) opening {
	if m.Start == walk.Fresh {
		return opening{m, 1, 0}
	}
	mean := m.RunTime.Mean()
	return opening{m, mean / (mean + m.Rest), mean}
}

// restTransforms returns the Laplace transforms of the density and of the survival
// of the pause after a run, and that of the end of a rest in which a walker is met.
func (o opening) restTransforms(lambda complex128) (density, survival, waking complex128) {
	waking = 1 / (1 + lambda*complex(o.Rest/(1-o.Restless), 0))
	survival = complex(o.Rest, 0) * waking
	return 1 - lambda*survival, survival, complex(1-o.running, 0) * waking
}

// untouched returns the shares of walkers that at time t are still in their first
// run, and still in the rest in which they were met.
func (o opening) untouched(t float64) (unbroken, unmoved float64) {
	if o.mean == 0 {
		return o.RunTime.Survival(t), 0
	}
	unbroken = 1
	survivalNodes(o.RunTime, 0, t, func(_, weight float64) { unbroken -= weight / o.mean })
	if o.Rest > 0 {
		unmoved = (1 - o.running) * math.Exp(-t*(1-o.Restless)/o.Rest)
	}
	return o.running * max(0, unbroken), unmoved
}
