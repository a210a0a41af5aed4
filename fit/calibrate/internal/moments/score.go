package moments

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// ScoreTest is Rao's score test of a richer model: what it should gain, judged from one
// simulation of it and from the simpler fit's Jacobian.
type ScoreTest[P any] struct {
	// Gain follows a χ² law of one degree of freedom where the simpler model is true, however
	// noisy the probe is, since the residual has random numbers of its own.
	Gain float64
	// Probe is the point that was simulated last, and OnRidge the one that would come next.
	Probe, OnRidge P
	// Size is the best size of what is new, and StdErr its standard error, as multiples of the probe's.
	Size, StdErr float64
}

// ScoreTests tests each probe, which is a fit's point with something added.
//
// Much of that can often be undone by the fit's own parameters, along a curved ridge. So
// with each sample the probes are moved onto that ridge, by shift, which adds a step in those
// parameters. The last sample measures only what is new.
func (s *Solver[P]) ScoreTests(ctx context.Context, f *Fit[P], probes []P, shift func(probe P, step []float64) P, samples ...Sample) ([]ScoreTest[P], error) {
	// The damping keeps a step from running far along a direction that the data say little of.
	const damping = 1
	weights := s.likelihoodOf(f).weights
	jacobian := product(s.rotation, f.jacobian)
	pull := weighted(weights, jacobian).T()
	solve := product(dampedInverse(product(pull, jacobian), damping), pull)
	// split returns the step that best makes a change, and what is left, in standard errors.
	split := func(change []float64) (step, left []float64) {
		z := s.rotate(change)
		step = times(solve, z)
		left = difference(z, times(jacobian, step))
		for i, w := range weights {
			left[i] *= math.Sqrt(w)
		}
		return step, left
	}
	_, residual := split(f.residual)
	tests := make([]ScoreTest[P], len(probes))
	points := slices.Concat([]P{f.Point}, probes)
	for _, sample := range samples {
		means, err := s.predict(ctx, points, sample)
		if err != nil {
			return nil, err
		}
		for i := range tests {
			step, novel := split(difference(means[i+1], means[0]))
			information := floats.Dot(novel, novel) + negligible
			size := max(0, floats.Dot(novel, residual)/information)
			floats.Scale(-1/max(1, floats.Norm(step, 2)/longestLeap), step)
			tests[i] = ScoreTest[P]{
				Gain:    size * size * information,
				Probe:   points[i+1],
				OnRidge: shift(points[i+1], step),
				Size:    size,
				StdErr:  1 / math.Sqrt(information),
			}
			points[i+1] = tests[i].OnRidge
		}
	}
	return tests, nil
}

// Variance returns that of a searched fit's i-th coordinate, from its information alone, as a Wald test needs.
func (s *Solver[P]) Variance(f *Fit[P], i int) float64 {
	return dampedInverse(s.information(f, f.jacobian, f.jacobian), leastInformation).At(i, i)
}
