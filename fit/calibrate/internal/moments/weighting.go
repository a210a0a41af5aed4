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

// Summaries are nearly collinear, and their thinnest directions are set by rare events. A
// ridge keeps those from dominating. Both parts are far below the error of any data set of
// under ten million points, for summaries that are shares.
const relativeRidge, absoluteRidge = 0.002, 1e-4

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
		chance.SetSym(i, i, chance.At(i, i)*(1+relativeRidge)+absoluteRidge*absoluteRidge)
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
	s.weighting = &weighting{product(axes.T(), &whiten), exposure}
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
// noise to the variance of chance. Misfits are tried upwards from the absolute ridge, and
// given up once they are well past a good one.
func (w *weighting) profile(z []float64, noise float64) likelihood {
	chance := 1 + noise
	best := likelihood{cost: floats.Dot(z, z) / chance}
	for misfit := absoluteRidge; misfit < 1 && (misfit < 0.002 || misfit < 4*best.misfit || best.cost > 300); misfit *= 1.15 {
		cost, product := -float64(len(z))*math.Log(chance), 1.0
		for i, v := range z {
			variance := chance + misfit*misfit*w.exposure[i]
			if cost, product = cost+v*v/variance, product*variance; product > 1e200 {
				cost, product = cost+math.Log(product), 1
			}
		}
		if cost += math.Log(product); cost < best.cost {
			best.cost, best.misfit = cost, misfit
		}
	}
	best.weights = w.weights(noise, best.misfit)
	return best
}

func (w *weighting) weights(noise, misfit float64) []float64 {
	weights := make([]float64, len(w.exposure))
	for i, exposure := range w.exposure {
		weights[i] = 1 / (1 + noise + misfit*misfit*exposure)
	}
	return weights
}
