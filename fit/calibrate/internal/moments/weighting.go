package moments

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A weighting weighs the differences between observed and simulated summaries.
//
// A difference has two parts. One is chance, whose covariance comes from simulated
// units. The other is the model's own error, or discrepancy (Kennedy and O'Hagan 2001),
// whose size is the misfit. That is estimated with each comparison. It is zero for a true
// model; for any other it keeps the fit from chasing details, and widens the intervals.
type weighting struct {
	// rotation takes differences to coordinates in which chance has unit
	// covariance, and a unit misfit has the diagonal covariance exposure.
	rotation *mat.Dense
	exposure []float64
}

// Summaries are nearly collinear, and their thinnest directions are set by rare events. To keep those
// from dominating, each summary's variance grows by the share extraVariance and by the square of
// leastError. Both are far below the error of any data set of under ten million points, for
// summaries that are shares.
const extraVariance, leastError = 0.002, 1e-4

// ErrSingular means that the summaries have no covariance that can be inverted.
var ErrSingular = errors.New("the summaries of the tracks are not numbers that can be compared")

// Weigh sets the weights from the units that a point makes. The sample should hold many more units than there are summaries.
func (s *Solver[P]) Weigh(ctx context.Context, p P, sample Sample) error {
	deviations, err := s.simulateDeviations(ctx, p, sample)
	if err != nil {
		return err
	}
	chance := s.covariance(deviations)
	for i := range s.Observed {
		chance.SetSym(i, i, chance.At(i, i)*(1+extraVariance)+leastError*leastError)
	}
	var cholesky mat.Cholesky
	var root, whiten mat.TriDense
	if !cholesky.Factorize(chance) {
		return ErrSingular
	}
	cholesky.LTo(&root)
	if err := whiten.InverseTri(&root); err != nil {
		return ErrSingular
	}
	exposure, axes := eigen(sandwich(&whiten, s.Discrepancy))
	s.weighting = &weighting{rotation: product(axes.T(), &whiten), exposure: exposure}
	return nil
}

func (s *Solver[P]) simulateDeviations(ctx context.Context, p P, sample Sample) (*mat.Dense, error) {
	tallies, err := s.simulate(ctx, []P{p}, sample, true)
	if err != nil {
		return nil, err
	}
	return s.deviations(tallies[0]), nil
}

// deviations returns a row for each unit's tally: how far it moves the summaries
// of the data from their mean over all the tallies.
func (s *Solver[P]) deviations(tallies []Tally) *mat.Dense {
	means := Total(tallies).Means()
	rows := mat.NewDense(len(tallies), len(means), nil)
	for i, t := range tallies {
		row := rows.RawRowView(i)
		for k, n := range s.counts {
			if n > 0 {
				row[k] = (t.Sum[k] - t.Count[k]*means[k]) / n
			}
		}
	}
	return rows
}

// covariance returns the covariance of the sum of the data's units, from rows
// that each hold one unit's deviation.
func (s *Solver[P]) covariance(rows mat.Matrix) *mat.SymDense {
	n, _ := rows.Dims()
	var c mat.SymDense
	c.SymOuterK(float64(len(s.Data))/float64(max(1, n-1)), rows.T())
	return &c
}

func (w *weighting) rotate(v []float64) []float64 { return times(w.rotation, v) }

// A likelihood is that of one set of differences, at its likeliest misfit.
type likelihood struct {
	cost, misfit float64
	// weights holds one over the variance of each rotated difference.
	weights []float64
}

// profile finds the likeliest misfit of rotated differences, whose simulation added a share
// noise to the variance of chance. Misfits are tried upwards from leastError, and
// given up once they are well past a good one.
func (w *weighting) profile(z []float64, noise float64) likelihood {
	const (
		// spacing is the ratio between one misfit that is tried and the next.
		spacing = 1.15
		// All are tried up to alwaysTried, and up to wellPast times the best so far.
		alwaysTried, wellPast = 0.002, 4
		// poorCost is three times what chance gives a hundred summaries.
		poorCost = 300
	)
	best := likelihood{cost: floats.Dot(z, z) / (1 + noise)}
	for misfit := leastError; misfit < 1; misfit *= spacing {
		promising := misfit < alwaysTried || misfit < wellPast*best.misfit || best.cost > poorCost
		if !promising {
			break
		}
		if cost := w.cost(z, noise, misfit); cost < best.cost {
			best = likelihood{cost: cost, misfit: misfit}
		}
	}
	best.weights = w.weights(noise, best.misfit)
	return best
}

// cost returns −2 ln likelihood of rotated differences at one misfit, less its constant at none.
func (w *weighting) cost(z []float64, noise, misfit float64) float64 {
	// Logarithms are slow, so variances are multiplied until the product nears overflow.
	const nearOverflow = 1e200
	chance := 1 + noise
	cost := -float64(len(z)) * math.Log(chance)
	variances := 1.0
	for i, v := range z {
		variance := chance + misfit*misfit*w.exposure[i]
		cost += v * v / variance
		variances *= variance
		if variances > nearOverflow {
			cost += math.Log(variances)
			variances = 1
		}
	}
	return cost + math.Log(variances)
}

func (w *weighting) weights(noise, misfit float64) []float64 {
	weights := make([]float64, len(w.exposure))
	for i, exposure := range w.exposure {
		weights[i] = 1 / (1 + noise + misfit*misfit*exposure)
	}
	return weights
}
