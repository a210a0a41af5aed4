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

// The radius of the trust region starts at firstRadius, and stays between the other two.
const leastRadius, firstRadius, mostRadius = 0.02, 2 * linearRange, 4 * linearRange

// These are gains in cost, as multiples of an effort's tolerance. They are judgements that only
// trade time for precision; a search that stops early for them says that it has not converged.
const (
	// largeGain in one round earns another, whatever the present Jacobian still promises.
	largeGain = 4
	// stalledGain is promised by a Jacobian, and not delivered, only if that Jacobian is poor.
	stalledGain = 2
	// unconvergedGain is the least that, promised at the end, says that the search stopped short.
	unconvergedGain = 8
)

// Search moves a fit's parameters to the least cost by the Levenberg–Marquardt method, with
// a trust region (Moré 1978).
func (s *Solver[P]) Search(ctx context.Context, from *Fit[P], e Effort) (*Fit[P], error) {
	f, err := s.Retry(ctx, from, e.Centre)
	if err != nil {
		return nil, err
	}
	f.Converged = false
	radius := firstRadius
	retried := false
	for range e.Rounds {
		// Without an earlier Jacobian to choose its stencil, the first is too rough to stop on.
		first := f.jacobian == nil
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
		if first || gained >= largeGain*small || (gained >= small && gain >= small) {
			continue
		}
		_, promised := s.propose(f, linearRange)
		if promised > stalledGain*small && !retried {
			retried = true
			e.Central = true
			radius = linearRange
			continue
		}
		if gain < small {
			f = next
		}
		f.Converged = promised < unconvergedGain*small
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
	tried[0].jacobian = f.jacobian
	tried[0].Converged = f.Converged
	return tried[0], nil
}

// Sharpen returns a searched fit with the residual of a larger sample, after one Gauss–Newton step.
func (s *Solver[P]) Sharpen(ctx context.Context, f *Fit[P], sample Sample) (*Fit[P], error) {
	f, err := s.Retry(ctx, f, sample)
	if err != nil {
		return nil, err
	}
	f, _ = s.propose(f, widestStep)
	f.Converged = false
	return f, nil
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
			// A faint promise is followed further. It must be larger where the Jacobian is less noisy.
			faint := float64(len(e.Derivatives)) - 0.5
			if promised > faint {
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
		length := distance(next.Point, f.Point)
		switch {
		case gain <= 0 && cost < start:
			return start - cost, nil // the Jacobian is stale
		case gain <= 0:
			*radius = max(leastRadius, length/3)
			failures++
			continue
		case gain > promised/3:
			*radius = min(mostRadius, max(*radius, 2*length))
		}
		f.moveTo(tried[0])
		cost = s.Cost(f)
	}
	return start - cost, nil
}

// moveTo takes the point and the residual of another fit, and keeps the Jacobian.
func (f *Fit[P]) moveTo(other *Fit[P]) {
	f.Point = other.Point
	f.residual = other.residual
}

// extrapolate tries a step several times as long as a proposed one. Noise in a
// Jacobian acts as damping, and can hide a long way down a shallow valley.
func (s *Solver[P]) extrapolate(ctx context.Context, f *Fit[P], towards P, e Effort) error {
	const mostTimes = 6
	step := difference(towards.Coordinates(), f.Point.Coordinates())
	far := moved(f.Point, step, min(mostTimes, longestLeap/distance(towards, f.Point)))
	tried, err := s.Try(ctx, e.Centre, far)
	if err != nil {
		return err
	}
	if s.Cost(tried[0]) < s.Cost(f)-s.tolerance(f, e) {
		f.moveTo(tried[0])
	}
	return nil
}

// propose returns the fit that the Jacobian predicts at the best point within a
// radius, and the gain in cost that it promises.
//
// A misfit explains away the very differences that a step could remove. So steps
// are also tried with the weights of smaller misfits, down to about leastError.
func (s *Solver[P]) propose(f *Fit[P], radius float64) (next *Fit[P], gain float64) {
	now := s.likelihoodOf(f)
	jacobian := product(s.rotation, f.jacobian)
	residual := s.rotate(f.residual)
	for misfit := now.misfit; ; misfit /= 4 {
		pull := weighted(s.weights(f.noise, misfit), jacobian).T()
		step := stepWithin(radius, f.Point, product(pull, jacobian), times(pull, residual))
		there := *f
		there.Point = onGrid(moved(f.Point, step, 1))
		taken := difference(there.Point.Coordinates(), f.Point.Coordinates())
		there.residual = difference(f.residual, times(f.jacobian, taken))
		promised := now.cost - s.Cost(&there)
		if next == nil || promised > gain {
			next, gain = &there, promised
		}
		if misfit < 3*leastError {
			return next, gain
		}
	}
}

// tolerance returns an effort's tolerance for a fit. Under a misfit the cost
// is smooth, so smaller gains are real.
func (s *Solver[P]) tolerance(f *Fit[P], e Effort) float64 {
	const leastShare = 0.25
	return e.Tolerance * max(leastShare, stat.Mean(s.likelihoodOf(f).weights, nil)*(1+f.noise))
}

// stepWithin doubles the damping until the step is no longer than the radius.
func stepWithin[P Point[P]](radius float64, p P, information *mat.Dense, gradient []float64) []float64 {
	for damping := leastInformation; ; damping *= 2 {
		step := boundedStep(p, information, gradient, damping)
		if !(floats.Norm(step, 2) > radius) {
			return step
		}
	}
}

// boundedStep solves (information + damping)·step = gradient. A parameter that
// would cross a bound is held there, and the others are solved for again.
func boundedStep[P Point[P]](p P, information *mat.Dense, gradient []float64, damping float64) []float64 {
	x := p.Coordinates()
	low, high := p.Bounds()
	system := mat.DenseCopyOf(information)
	right := mat.NewVecDense(len(x), slices.Clone(gradient))
	for i := range x {
		system.Set(i, i, system.At(i, i)+damping)
	}
	for range len(x) + 1 {
		var step mat.VecDense
		if err := step.SolveVec(system, right); err != nil {
			break
		}
		// worst is the parameter that oversteps most, by excess, and limit is its step to the bound.
		worst, excess, limit := -1, negligible, 0.0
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
