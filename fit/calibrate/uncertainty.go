package calibrate

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/parallel"
)

// An appraisal says how well a finished trial is known, and how well it fits.
type appraisal struct {
	*trial
	// covariance is that of the free parameters' coordinates.
	covariance *mat.Dense
	goodness   Goodness
}

// leastInformation makes a direction that the data say nothing of come out with
// a standard error of 2 in its coordinate, about a factor of 50 either way.
const leastInformation = 0.25

// appraise finds how the estimates respond to the summaries, and carries every
// source of error through that response.
func (f *fitter) appraise(ctx context.Context, t *trial) (*appraisal, error) {
	tallies, err := f.simulate(ctx, []job{{t.candidate, f.pool(seedNull)}}, true)
	if err != nil {
		return nil, err
	}
	verdict := f.judge(t)
	j := product(f.metric.rotation, t.slope)
	pull := weighted(verdict.weights, j).T()
	inverse := mapEigenvalues(f.information(t, t.halves[0], t.halves[1]), func(v float64) float64 { return 1 / (max(v, 0) + leastInformation) })
	rotatedResponse := product(inverse, pull)
	response := product(rotatedResponse, f.metric.rotation)

	// Chance is taken from the model, or from the tracks themselves where they vary more.
	deviations := f.deviations(tallies[0])
	simulated := f.covariance(product(deviations, response.T()))
	chance := mat.DenseCopyOf(simulated)
	if len(f.units) >= 10 {
		chance = larger(chance, f.covariance(product(f.deviations(f.byUnit), response.T())))
	}
	if f.stretches != nil {
		uncut, err := f.uncutCovariance(ctx, t.candidate, response)
		if err != nil {
			return nil, err
		}
		chance = larger(chance, uncut)
	}

	a := &appraisal{trial: t, covariance: sandwich(rotatedResponse, mat.NewDiagDense(f.size(), f.metric.exposure))}
	a.covariance.Scale(verdict.misfit*verdict.misfit, a.covariance)
	ignorance := product(inverse, inverse)
	a.covariance.Apply(func(i, k int, byMisfit float64) float64 {
		return byMisfit + chance.At(i, k) + t.noise*simulated.At(i, k) + leastInformation*ignorance.At(i, k)
	}, a.covariance)
	a.goodness = f.goodness(t, j, product(deviations, f.metric.rotation.T()))
	if g := a.goodness; verdict.misfit == 0 && g.PValue < 0.01 {
		// The excess lies where the misfit's covariance does not expect it.
		a.covariance.Scale(max(1, g.ChiSquare/g.Expected), a.covariance)
	}
	return a, nil
}

// information returns a trial's Fisher information from two of its slopes. The
// noise in a slope counts as information if it meets itself, but not if the two
// are independent.
func (f *fitter) information(t *trial, a, b *mat.Dense) *mat.Dense {
	return product(weighted(f.judge(t).weights, product(f.metric.rotation, a)).T(), product(f.metric.rotation, b))
}

// resolve searches once more, with larger samples for the slope, if noise makes
// up much of the information along some direction. Such a ridge is otherwise
// neither followed to its end nor measured.
func (f *fitter) resolve(ctx context.Context, t *trial) (*trial, error) {
	plain := f.information(t, t.slope, t.slope)
	whiten := mapEigenvalues(plain, func(v float64) float64 { return 1 / math.Sqrt(max(v, 0)+2) })
	plain.Sub(plain, f.information(t, t.halves[0], t.halves[1]))
	if noise, _ := eigen(sandwich(whiten, plain)); floats.Max(noise) < 0.3 {
		return t, nil
	}
	e := f.fine
	e.slopes, e.rounds = []sample{e.slopes[0].times(6), e.slopes[1].times(6)}, 2
	resolved, err := f.search(ctx, *t, e)
	if err == nil {
		resolved.converged = resolved.converged || t.converged
	}
	return resolved, err
}

// polish readies a rival for appraisal.
func (f *fitter) polish(ctx context.Context, t *trial) (_ *trial, err error) {
	if len(t.halves) < 2 {
		if t, err = f.search(ctx, *t, f.fine); err != nil {
			return nil, err
		}
	}
	if f.rough(t) {
		return t, nil
	}
	return f.resolve(ctx, t)
}

// larger returns the covariance that is, along each direction, the larger of two.
func larger(a *mat.Dense, b mat.Matrix) *mat.Dense {
	const floor = 1e-14
	root := mapEigenvalues(a, func(v float64) float64 { return math.Sqrt(max(v, floor)) })
	whiten := mapEigenvalues(a, func(v float64) float64 { return 1 / math.Sqrt(max(v, floor)) })
	return sandwich(root, mapEigenvalues(sandwich(whiten, b), func(v float64) float64 { return max(1, v) }))
}

// uncutCovariance simulates long tracks before cutting them. Their pieces are not independent,
// since one run or one individual may span many.
func (f *fitter) uncutCovariance(ctx context.Context, c candidate, response *mat.Dense) (mat.Matrix, error) {
	const replicates = 20
	sim, err := walk.New(f.walkOf(c))
	if err != nil {
		return nil, err
	}
	shifts := mat.NewDense(replicates, len(c.free()), nil)
	err = parallel.ForWith(ctx, f.workers, replicates, sim.Recorder, func(r *walk.Recorder, i int) error {
		total, s := f.newTally(), f.newSummariser()
		for k, long := range f.stretches {
			pos, err := r.Record(ctx, f.seedFor(seedDraws), i*len(f.stretches)+k, long.times)
			if err != nil {
				return err
			}
			for n, part := range (ingest.Track{T: long.times, Pos: pos}).Parts(f.longestPiece()) {
				s.summarise(total, long.pieces[n], part.Pos, 1)
			}
		}
		shifts.SetRow(i, times(response, total.means()))
		return nil
	})
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, shifts, nil)
	return &covariance, err
}

// goodness compares the trial's χ² with that of recordings put together from its
// own simulated units, given as rotated deviations, after the same fit.
func (f *fitter) goodness(t *trial, slope, deviations *mat.Dense) Goodness {
	solve := product(mapEigenvalues(product(slope.T(), slope), func(v float64) float64 { return 1 / (v + leastInformation) }), slope.T())
	rng := rand.New(rand.NewPCG(f.seedFor(seedNull), 0))
	rows, _ := deviations.Dims()
	copies := rows / len(f.units)
	inflation := float64(copies) / float64(copies-1) // the deviations are from their own mean
	null, z := make([]float64, 300), make([]float64, f.size())
	for i := range null {
		clear(z)
		for u := range f.units {
			floats.Add(z, deviations.RawRowView(u+len(f.units)*rng.IntN(copies)))
		}
		left := difference(z, times(slope, times(solve, z)))
		null[i] = math.Log(inflation*floats.Dot(left, left) + 1e-9)
	}
	// A log-normal law extends the resampled values into their tail.
	mean, sd := stat.MeanStdDev(null, nil)
	z = f.metric.rotate(t.residual)
	g := Goodness{ChiSquare: floats.Dot(z, z) / (1 + t.noise), Expected: math.Exp(mean + sd*sd/2), Misfit: f.judge(t).misfit, Tolerance: misfitTolerance}
	g.PValue = distuv.LogNormal{Mu: mean, Sigma: max(sd, 0.01)}.Survival(g.ChiSquare)
	g.Fits = g.PValue >= 0.001 || g.Misfit <= misfitTolerance
	return g
}

// misfitTolerance is the model's error, in a share of chord pairs, that still
// counts as a fit however significant it is.
const misfitTolerance = 0.001

// draws returns equally plausible candidates, in opposite pairs.
func (f *fitter) draws(a *appraisal) []candidate {
	const pairs = 600
	root := mapEigenvalues(a.covariance, func(v float64) float64 { return math.Sqrt(max(v, 0)) })
	rng := rand.New(rand.NewPCG(f.seedFor(seedDraws), 0))
	z := make([]float64, len(a.free()))
	var draws []candidate
	for range pairs {
		for i := range z {
			z[i] = rng.NormFloat64()
		}
		step := times(root, z)
		draws = append(draws, a.moved(step, 1).clamped(), a.moved(step, -1).clamped())
	}
	return draws
}
