package calibrate

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// widestStep bounds the change of coordinates over which a slope is measured.
const widestStep = 0.4

// stencil returns, as columns, the steps along which slopes are measured.
//
// Simulated summaries are rough at small steps and curved at large ones, and
// parameters trade against each other along narrow ridges. So once a slope is
// known, steps follow the principal axes of the information, each long enough to
// stand well clear of the simulation's noise.
func (f *fitter) stencil(t *trial, noise float64) *mat.Dense {
	n := len(t.free())
	if t.slope == nil {
		steps := mat.NewDense(n, n, nil)
		for i := range n {
			steps.Set(i, i, 0.2)
		}
		return steps
	}
	const clearance = 25 // in standard errors of the simulation
	// Under a misfit the information is less, and the steps longer.
	information, axes := eigen(f.information(t, t.slope, t.slope))
	floats.Scale(f.metric.allowance+t.noise, information)
	axes.Apply(func(_, k int, v float64) float64 {
		return v * max(0.003, min(widestStep, clearance*math.Sqrt(noise/max(information[k], 1e-9))))
	}, axes)
	return axes
}

// ends returns c moved by the multiples from and to of a step, with both shifted
// alike where one would lie out of bounds.
func ends(c candidate, step []float64, from, to float64) (a, b candidate) {
	a, b = c.moved(step, from), c.moved(step, to)
	for _, p := range c.free() {
		low, high := c.describe(p).bounds()
		shift := max(0, low-min(a.x[p], b.x[p])) + min(0, high-max(a.x[p], b.x[p]))
		a.x[p], b.x[p] = a.x[p]+shift, b.x[p]+shift
	}
	return a, b
}

// slopeOf returns the derivatives of the summaries, a column for each free
// parameter, by central or forward differences along the columns of steps.
func (f *fitter) slopeOf(ctx context.Context, c candidate, steps *mat.Dense, s sample, central bool) (*mat.Dense, error) {
	n := len(c.free())
	var jobs []job
	index := map[candidate]int{}
	jobOf := func(c candidate) int {
		if _, seen := index[c]; !seen {
			index[c], jobs = len(jobs), append(jobs, job{c, s})
		}
		return index[c]
	}
	from := 0.0
	if central {
		from = -1
	}
	pairs := make([][2]int, n)
	for k := range pairs {
		a, b := ends(c, mat.Col(nil, k, steps), from, 1)
		pairs[k] = [2]int{jobOf(a), jobOf(b)}
	}
	means, err := f.predict(ctx, jobs...)
	if err != nil {
		return nil, err
	}
	changes := mat.NewDense(f.size(), n, nil)
	for k, pair := range pairs {
		changes.SetCol(k, difference(means[pair[1]], means[pair[0]]))
	}
	var inverse mat.Dense
	if err := inverse.Inverse(steps); err != nil {
		return nil, errSingular
	}
	inverse.Scale(1/(1-from), &inverse)
	return product(changes, &inverse), nil
}
