package calibrate

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// A trial is a candidate with what simulation has shown of it.
type trial struct {
	candidate
	// residual is the observed less the simulated summaries, and noise the share
	// that its simulation adds to the variance of chance.
	residual []float64
	noise    float64
	// slope holds the derivatives of the summaries, or is nil. After a fine
	// search it is the mean of the two independent halves.
	slope     *mat.Dense
	halves    []*mat.Dense
	converged bool
}

// An effort says how precisely a search works.
type effort struct {
	// centre is the sample for residuals. Slopes have samples of their own, lest
	// their noise be taken for a way to improve the fit.
	centre sample
	slopes []sample
	// central differences cost twice as much as forward ones.
	central bool
	// tolerance is the gain in cost below which a step is trusted unseen, and ends the search.
	tolerance float64
	rounds    int
}

func (f *fitter) judge(t *trial) judgement {
	return f.metric.judge(f.metric.rotate(t.residual), t.noise)
}

// try simulates each candidate.
func (f *fitter) try(ctx context.Context, s sample, candidates ...candidate) ([]*trial, error) {
	jobs := make([]job, len(candidates))
	for i, c := range candidates {
		jobs[i] = job{c, s}
	}
	means, err := f.predict(ctx, jobs...)
	trials := make([]*trial, len(means))
	for i := range means {
		trials[i] = &trial{candidate: candidates[i], residual: difference(f.observed, means[i]), noise: f.noise(s)}
	}
	return trials, err
}

// search moves a trial's parameters to the least cost by the Levenberg–Marquardt
// method. A slope that the trial already has serves to choose the first stencil.
func (f *fitter) search(ctx context.Context, from trial, e effort) (*trial, error) {
	tried, err := f.try(ctx, e.centre, from.candidate)
	if err != nil {
		return nil, err
	}
	t := tried[0]
	t.slope = from.slope
	reach, retried := 1.0, false
	for range e.rounds {
		informed := t.slope != nil
		if err := f.measureSlope(ctx, t, e); err != nil {
			return nil, err
		}
		gained, err := f.descend(ctx, t, e, &reach)
		if err != nil {
			return nil, err
		}
		// Go on only while a new slope may show more than this one did.
		next, gain := f.propose(t, reach)
		small := f.tolerance(t, e)
		if !informed || gained >= small && (gained >= 4*small || gain >= small) {
			continue
		}
		// Steps that fail while the slope promises much mean that the slope is poor.
		_, promised := f.propose(t, 0.5)
		if stalled := promised > 2*small; stalled && !retried && !f.roughOnly {
			e.central, reach, retried = true, 0.5, true
			continue
		}
		if gain < small {
			t = next
		}
		t.converged = promised < 8*small || f.roughOnly
		break
	}
	return t, nil
}

func (f *fitter) measureSlope(ctx context.Context, t *trial, e effort) error {
	steps := f.stencil(t, f.noise(e.slopes[0]))
	t.halves, t.slope = nil, mat.NewDense(f.size(), len(t.free()), nil)
	for _, s := range e.slopes {
		slope, err := f.slopeOf(ctx, t.candidate, steps, s, e.central)
		if err != nil {
			return err
		}
		t.halves = append(t.halves, slope)
		t.slope.Add(t.slope, slope)
	}
	t.slope.Scale(1/float64(len(e.slopes)), t.slope)
	return nil
}

// descend takes steps with one slope for as long as they pay, and returns the
// gain. Reach bounds a step's length, and adapts to how well steps turn out.
func (f *fitter) descend(ctx context.Context, t *trial, e effort, reach *float64) (float64, error) {
	const mostSteps, mostFailures = 5, 3
	start := f.judge(t).cost
	cost := start
	for steps, failures := 0, 0; steps < mostSteps && failures < mostFailures; steps++ {
		next, promised := f.propose(t, *reach)
		if promised < f.tolerance(t, e) {
			if promised > 0.5+float64(len(e.slopes)-1) {
				err := f.leap(ctx, t, next.candidate, e)
				return start - f.judge(t).cost, err
			}
			break
		}
		tried, err := f.try(ctx, e.centre, next.candidate)
		if err != nil {
			return 0, err
		}
		gain := cost - f.judge(tried[0]).cost
		switch length := floats.Distance(next.x[:], t.x[:], 2); {
		case gain <= 0 && cost < start:
			return start - cost, nil // the slope is stale
		case gain <= 0:
			*reach, failures = max(0.02, length/3), failures+1
			continue
		case gain > promised/3:
			*reach = min(2, max(*reach, 2*length))
		}
		t.candidate, t.residual, cost = next.candidate, tried[0].residual, cost-gain
	}
	return start - cost, nil
}

// leap tries a step several times as long as a proposed one. Noise in a
// slope acts as damping, and can hide a long way down a shallow valley.
func (f *fitter) leap(ctx context.Context, t *trial, towards candidate, e effort) error {
	far, stretch := t.candidate, min(6, 1.5/floats.Distance(towards.x[:], t.x[:], 2))
	floats.AddScaled(far.x[:], stretch, difference(towards.x[:], t.x[:]))
	tried, err := f.try(ctx, e.centre, far.clamped())
	if err == nil && f.judge(tried[0]).cost < f.judge(t).cost-f.tolerance(t, e) {
		t.candidate, t.residual = tried[0].candidate, tried[0].residual
	}
	return err
}

// propose returns the trial that the slope predicts at the best point within
// reach, and the gain in cost that it promises.
//
// A misfit explains away the very differences that a step could remove. So steps
// are also tried with the weights of smaller misfits, which let the search
// escape from it.
func (f *fitter) propose(t *trial, reach float64) (next *trial, gain float64) {
	now := f.judge(t)
	j, z := product(f.metric.rotation, t.slope), f.metric.rotate(t.residual)
	for misfit := now.misfit; ; misfit /= 4 {
		pull := weighted(f.metric.weights(t.noise, misfit), j).T()
		information, gradient := product(pull, j), times(pull, z)
		var step []float64
		for damping := 0.25; ; damping *= 2 {
			if step = boundedStep(t.candidate, information, gradient, damping); !(floats.Norm(step, 2) > reach) {
				break
			}
		}
		moved := *t
		moved.candidate, moved.residual = t.moved(step, 1).clamped(), difference(t.residual, times(t.slope, step))
		if promised := now.cost - f.judge(&moved).cost; next == nil || promised > gain {
			next, gain = &moved, promised
		}
		if misfit < 3e-4 {
			return next, gain
		}
	}
}

// tolerance returns an effort's tolerance for a trial. Under a misfit the cost
// is smooth, so smaller gains are real.
func (f *fitter) tolerance(t *trial, e effort) float64 {
	return e.tolerance * max(0.25, stat.Mean(f.judge(t).weights, nil)*(f.metric.allowance+t.noise))
}

// boundedStep solves (information + damping)·step = gradient. A parameter that
// would cross a bound is held there, and the others are solved for again.
func boundedStep(c candidate, information *mat.Dense, gradient []float64, damping float64) []float64 {
	free := c.free()
	system, right := mat.DenseCopyOf(information), mat.NewVecDense(len(free), append([]float64{}, gradient...))
	for i := range free {
		system.Set(i, i, system.At(i, i)+damping)
	}
	for range len(free) + 1 {
		var step mat.VecDense
		if err := step.SolveVec(system, right); err != nil {
			break
		}
		worst, excess, limit := -1, 1e-9, 0.0
		for i, p := range free {
			low, high := c.describe(p).bounds()
			within := max(low-c.x[p], min(high-c.x[p], step.AtVec(i)))
			if over := math.Abs(step.AtVec(i) - within); over > excess {
				worst, excess, limit = i, over, within
			}
		}
		if worst < 0 {
			return step.RawVector().Data
		}
		system.SetRow(worst, make([]float64, len(free)))
		system.Set(worst, worst, 1)
		right.SetVec(worst, limit)
	}
	return make([]float64, len(free))
}
