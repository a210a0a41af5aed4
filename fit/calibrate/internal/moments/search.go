package moments

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Effort says how precisely a search works.
type Effort struct {
	// Centre is the sample for residuals. Derivatives have samples of their own, lest
	// their noise be taken for a way to improve the fit.
	Centre      Sample
	Derivatives []Sample
	// Central differences cost twice as much as forward ones.
	Central bool
	// Tolerance is the gain in cost below which a step is trusted unseen, and ends the search.
	Tolerance float64
	// Rounds bounds the number of Jacobians.
	Rounds int
}

// Search moves a fit's parameters to the least cost by the Levenberg–Marquardt method, with
// a trust region (Moré 1978). The factors on the tolerance below only trade time for
// precision; a search that stops early for them says that it has not converged.
func (s *Solver[P]) Search(ctx context.Context, from *Fit[P], e Effort) (*Fit[P], error) {
	f, err := s.Retry(ctx, from, e.Centre)
	if err != nil {
		return nil, err
	}
	f.Converged = false
	radius, retried := 1.0, false
	for range e.Rounds {
		informed := f.jacobian != nil
		if err := s.differentiate(ctx, f, e); err != nil {
			return nil, err
		}
		gained, err := s.descend(ctx, f, e, &radius)
		if err != nil {
			return nil, err
		}
		// Go on only while a new Jacobian may show more than this one did.
		next, gain := s.propose(f, radius)
		small := s.tolerance(f, e)
		if !informed || gained >= small && (gained >= 4*small || gain >= small) {
			continue
		}
		// Steps that fail while the Jacobian promises much mean that it is poor.
		_, promised := s.propose(f, 0.5)
		if stalled := promised > 2*small; stalled && !retried {
			e.Central, radius, retried = true, 0.5, true
			continue
		}
		if gain < small {
			f = next
		}
		f.Converged = promised < 8*small
		break
	}
	return f, nil
}

// Retry measures a fit's residual again with another sample, and keeps its Jacobian.
func (s *Solver[P]) Retry(ctx context.Context, f *Fit[P], sample Sample) (*Fit[P], error) {
	tried, err := s.Try(ctx, sample, f.Point)
	if err != nil {
		return nil, err
	}
	tried[0].jacobian, tried[0].Converged = f.jacobian, f.Converged
	return tried[0], nil
}

// Sharpen returns a searched fit with the residual of a larger sample, after one Gauss–Newton step.
func (s *Solver[P]) Sharpen(ctx context.Context, f *Fit[P], sample Sample) (*Fit[P], error) {
	f, err := s.Retry(ctx, f, sample)
	if err == nil {
		f, _ = s.propose(f, widestStep)
		f.Converged = false
	}
	return f, err
}

func distance[P Point[P]](a, b P) float64 {
	return floats.Distance(a.Coordinates(), b.Coordinates(), 2)
}

// descend takes steps with one Jacobian for as long as they pay, and returns the gain. The
// radius of the trust region shrinks after a failure, and grows after a third of the promised gain.
func (s *Solver[P]) descend(ctx context.Context, f *Fit[P], e Effort, radius *float64) (float64, error) {
	const mostSteps, mostFailures = 5, 3
	start := s.Cost(f)
	cost := start
	for steps, failures := 0, 0; steps < mostSteps && failures < mostFailures; steps++ {
		next, promised := s.propose(f, *radius)
		if promised < s.tolerance(f, e) {
			if promised > 0.5+float64(len(e.Derivatives)-1) {
				err := s.extrapolate(ctx, f, next.Point, e)
				return start - s.Cost(f), err
			}
			break
		}
		tried, err := s.Try(ctx, e.Centre, next.Point)
		if err != nil {
			return 0, err
		}
		gain := cost - s.Cost(tried[0])
		switch length := distance(next.Point, f.Point); {
		case gain <= 0 && cost < start:
			return start - cost, nil // the Jacobian is stale
		case gain <= 0:
			*radius, failures = max(0.02, length/3), failures+1
			continue
		case gain > promised/3:
			*radius = min(2, max(*radius, 2*length))
		}
		f.Point, f.residual = tried[0].Point, tried[0].residual
		cost = s.Cost(f)
	}
	return start - cost, nil
}

// extrapolate tries a step several times as long as a proposed one. Noise in a
// Jacobian acts as damping, and can hide a long way down a shallow valley.
func (s *Solver[P]) extrapolate(ctx context.Context, f *Fit[P], towards P, e Effort) error {
	far := moved(f.Point, difference(towards.Coordinates(), f.Point.Coordinates()), min(6, 1.5/distance(towards, f.Point)))
	tried, err := s.Try(ctx, e.Centre, far)
	if err == nil && s.Cost(tried[0]) < s.Cost(f)-s.tolerance(f, e) {
		f.Point, f.residual = tried[0].Point, tried[0].residual
	}
	return err
}

// propose returns the fit that the Jacobian predicts at the best point within a
// radius, and the gain in cost that it promises.
//
// A misfit explains away the very differences that a step could remove. So steps
// are also tried with the weights of smaller misfits, down to about the ridge.
func (s *Solver[P]) propose(f *Fit[P], radius float64) (next *Fit[P], gain float64) {
	now := s.likelihoodOf(f)
	j, z := product(s.rotation, f.jacobian), s.rotate(f.residual)
	for misfit := now.misfit; ; misfit /= 4 {
		pull := weighted(s.weights(f.noise, misfit), j).T()
		information, gradient := product(pull, j), times(pull, z)
		var step []float64
		for damping := leastInformation; ; damping *= 2 {
			if step = boundedStep(f.Point, information, gradient, damping); !(floats.Norm(step, 2) > radius) {
				break
			}
		}
		there := *f
		there.Point = onGrid(moved(f.Point, step, 1))
		taken := difference(there.Point.Coordinates(), f.Point.Coordinates())
		there.residual = difference(f.residual, times(f.jacobian, taken))
		if promised := now.cost - s.Cost(&there); next == nil || promised > gain {
			next, gain = &there, promised
		}
		if misfit < 3*absoluteRidge {
			return next, gain
		}
	}
}

// tolerance returns an effort's tolerance for a fit. Under a misfit the cost
// is smooth, so smaller gains are real.
func (s *Solver[P]) tolerance(f *Fit[P], e Effort) float64 {
	return e.Tolerance * max(0.25, stat.Mean(s.likelihoodOf(f).weights, nil)*(1+f.noise))
}

// boundedStep solves (information + damping)·step = gradient. A parameter that
// would cross a bound is held there, and the others are solved for again.
func boundedStep[P Point[P]](p P, information *mat.Dense, gradient []float64, damping float64) []float64 {
	x := p.Coordinates()
	low, high := p.Bounds()
	system, right := mat.DenseCopyOf(information), mat.NewVecDense(len(x), slices.Clone(gradient))
	for i := range x {
		system.Set(i, i, system.At(i, i)+damping)
	}
	for range len(x) + 1 {
		var step mat.VecDense
		if err := step.SolveVec(system, right); err != nil {
			break
		}
		worst, excess, limit := -1, 1e-9, 0.0
		for i := range x {
			within := max(low[i]-x[i], min(high[i]-x[i], step.AtVec(i)))
			if over := math.Abs(step.AtVec(i) - within); over > excess {
				worst, excess, limit = i, over, within
			}
		}
		if worst < 0 {
			return step.RawVector().Data
		}
		system.SetRow(worst, make([]float64, len(x)))
		system.Set(worst, worst, 1)
		right.SetVec(worst, limit)
	}
	return make([]float64, len(x))
}
