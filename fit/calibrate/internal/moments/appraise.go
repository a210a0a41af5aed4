package moments

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Goodness says whether a fit matches the data in absolute terms (Hansen's test of
// over-identifying restrictions, with its null law found by resampling).
type Goodness struct {
	// Expected is the mean χ² of data that do come from the fitted model.
	ChiSquare, Expected, PValue float64
	Misfit                      float64
}

// Appraisal says how well a finished fit is known, and how well it fits.
type Appraisal[P Point[P]] struct {
	*Fit[P]
	Goodness
	// Covariance is that of the coordinates.
	Covariance *mat.Dense
}

// leastInformation makes a direction that the data say nothing of come out with
// a standard error of 2 in its coordinate, about a factor of 50 either way.
const leastInformation = 0.25

const (
	// fewestUnits is the number of units from which the data's own scatter is taken into account.
	fewestUnits = 10
	// excessLevel is the p-value below which a χ² that no misfit explains widens the intervals.
	excessLevel = 0.01
)

// Test returns the goodness of a searched fit. The sample should be several copies of the data.
func (s *Solver[P]) Test(ctx context.Context, f *Fit[P], sample Sample) (Goodness, error) {
	deviations, err := s.simulateDeviations(ctx, f.Point, sample)
	if err != nil {
		return Goodness{}, err
	}
	return s.goodness(f, deviations, sample.Seed), nil
}

// Appraise finds how a precise fit responds to the summaries, and carries every source of error
// through that response (the sandwich estimator). Where the units are not quite independent,
// replicates holds the summaries of whole simulated data sets; it is otherwise nil.
func (s *Solver[P]) Appraise(ctx context.Context, f *Fit[P], sample Sample, replicates [][]float64) (*Appraisal[P], error) {
	deviations, err := s.simulateDeviations(ctx, f.Point, sample)
	if err != nil {
		return nil, err
	}
	now := s.likelihoodOf(f)
	inverse := mapEigenvalues(s.information(f, f.halves[0], f.halves[1]), func(v float64) float64 { return 1 / (max(v, 0) + leastInformation) })
	rotatedResponse := product(inverse, weighted(now.weights, product(s.rotation, f.jacobian)).T())
	response := product(rotatedResponse, s.rotation)

	// Chance is taken from the model, or from the data where they vary more and have enough units to show it.
	simulated := s.covariance(product(deviations, response.T()))
	chance := mat.DenseCopyOf(simulated)
	if len(s.Data) >= fewestUnits {
		chance = larger(chance, s.covariance(product(s.deviations(s.Data), response.T())))
	}
	if replicates != nil {
		shifts := mat.NewDense(len(replicates), len(f.Point.Coordinates()), nil)
		for i, means := range replicates {
			shifts.SetRow(i, times(response, means))
		}
		var between mat.SymDense
		stat.CovarianceMatrix(&between, shifts, nil)
		chance = larger(chance, &between)
	}

	// The covariance sums the misfit, chance, the simulation's noise, and what the data say nothing of.
	a := &Appraisal[P]{Fit: f, Goodness: s.goodness(f, deviations, sample.Seed)}
	a.Covariance = sandwich(rotatedResponse, mat.NewDiagDense(len(s.Observed), s.exposure))
	a.Covariance.Scale(now.misfit*now.misfit, a.Covariance)
	ignorance := product(inverse, inverse)
	a.Covariance.Apply(func(i, k int, byMisfit float64) float64 {
		return byMisfit + chance.At(i, k) + f.noise*simulated.At(i, k) + leastInformation*ignorance.At(i, k)
	}, a.Covariance)
	if now.misfit == 0 && a.PValue < excessLevel {
		// The excess lies where the discrepancy's covariance does not expect it.
		a.Covariance.Scale(max(1, a.ChiSquare/a.Expected), a.Covariance)
	}
	return a, nil
}

// larger returns the covariance that is, along each direction, the larger of two.
func larger(a *mat.Dense, b mat.Matrix) *mat.Dense {
	const floor = 1e-14
	root := mapEigenvalues(a, func(v float64) float64 { return math.Sqrt(max(v, floor)) })
	whiten := mapEigenvalues(a, func(v float64) float64 { return 1 / math.Sqrt(max(v, floor)) })
	return sandwich(root, mapEigenvalues(sandwich(whiten, b), func(v float64) float64 { return max(1, v) }))
}

// goodness compares the fit's χ² with that of data sets put together from its own
// simulated units, after the same fit.
func (s *Solver[P]) goodness(f *Fit[P], deviations *mat.Dense, seed uint64) Goodness {
	// leastSpread keeps the null law a law where the resampled values are all alike.
	const resamples, leastSpread = 300, 0.01
	jacobian := product(s.rotation, f.jacobian)
	rotated := product(deviations, s.rotation.T())
	solve := product(dampedInverse(product(jacobian.T(), jacobian), leastInformation), jacobian.T())
	rng := rand.New(rand.NewPCG(seed, 0))
	rows, _ := rotated.Dims()
	copies := rows / len(s.Data)
	inflation := float64(copies) / float64(copies-1) // the deviations are from their own mean
	null := make([]float64, resamples)
	z := make([]float64, len(s.Observed))
	for i := range null {
		clear(z)
		for u := range s.Data {
			floats.Add(z, rotated.RawRowView(u+len(s.Data)*rng.IntN(copies)))
		}
		left := difference(z, times(jacobian, times(solve, z)))
		null[i] = math.Log(inflation*floats.Dot(left, left) + negligible)
	}
	// A log-normal law extends the resampled values into their tail.
	mean, sd := stat.MeanStdDev(null, nil)
	z = s.rotate(f.residual)
	g := Goodness{ChiSquare: floats.Dot(z, z) / (1 + f.noise), Expected: math.Exp(mean + sd*sd/2), Misfit: s.Misfit(f)}
	g.PValue = distuv.LogNormal{Mu: mean, Sigma: max(sd, leastSpread)}.Survival(g.ChiSquare)
	return g
}

// Draws returns equally plausible points, in opposite pairs. There are enough to place the
// ends of a 95% interval to about a tenth of a standard error.
func (a *Appraisal[P]) Draws(seed uint64) []P {
	const pairs = 600
	root := mapEigenvalues(a.Covariance, func(v float64) float64 { return math.Sqrt(max(v, 0)) })
	rng := rand.New(rand.NewPCG(seed, 0))
	z := a.Point.Coordinates()
	var draws []P
	for range pairs {
		for i := range z {
			z[i] = rng.NormFloat64()
		}
		step := times(root, z)
		draws = append(draws, moved(a.Point, step, 1), moved(a.Point, step, -1))
	}
	return draws
}
