package calibrate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/levyfit/levyfit/fit/walk"
)

// chooseEffects adds and then drops effects.
func (f *fitter) chooseEffects(ctx context.Context, t *trial, fine bool) (*trial, error) {
	richer, err := f.addEffects(ctx, t, fine)
	if err != nil || f.rough(richer) {
		return richer, err
	}
	return f.dropEffects(ctx, richer, fine)
}

// dropEffects removes, the weakest first, the effects that the others make needless.
func (f *fitter) dropEffects(ctx context.Context, t *trial, fine bool) (*trial, error) {
	needed := [effectCount]bool{cutOff: true}
	for {
		weakest, least := effectCount, float64(3*effectPenalty)
		for e := range effectCount {
			if t.has(e) && !needed[e] {
				if strength := f.strength(t, e); strength < least {
					weakest, least = e, strength
				}
			}
		}
		if weakest == effectCount {
			return t, nil
		}
		simpler, err := f.withoutEffect(ctx, t, weakest, fine)
		if err != nil {
			return nil, err
		}
		if needed[weakest] = simpler == nil; simpler != nil {
			t = simpler
		}
	}
}

// strength returns the Wald statistic of an effect.
func (f *fitter) strength(t *trial, e effect) float64 {
	if e == reversals {
		return 0 // two broad lobes can stand in for one, however sure their shares seem
	}
	p := effects[e].parameters[0]
	i := slices.Index(t.free(), p)
	covariance := mapEigenvalues(f.information(t, t.slope, t.slope), func(v float64) float64 { return 1 / (v + leastInformation) })
	// Far from zero the coordinate is logarithmic, and its standard error says little of zero.
	distance := min(1, math.Abs(t.x[p]-t.without(e).x[p]))
	return distance * distance / covariance.At(i, i)
}

// withoutEffect returns the fit without an effect, or nil if the effect is needed.
func (f *fitter) withoutEffect(ctx context.Context, t *trial, e effect, fine bool) (*trial, error) {
	start := t.without(e)
	if e == reversals { // one lobe takes over the persistence of the two
		m, _ := f.walkOf(t.candidate)
		start = start.set(kappa, walk.KappaFor(f.dim, m.Turn.Persistence(f.dim)))
	}
	simpler, err := f.search(ctx, t.reduced(start), f.coarse)
	if err == nil && fine {
		simpler, err = f.search(ctx, *simpler, f.fine)
	}
	if err != nil {
		return nil, err
	}
	loss := f.score(simpler) - f.score(t)
	switch misfits := f.judge(t).misfit > misfitTolerance; {
	case loss < f.extraPenalty(t):
		return simpler, nil
	case loss > closeCall/2 || misfits:
		return nil, nil
	}
	// Separate searches differ by their noise, so a close call goes to the score test.
	leads, err := f.probe(ctx, simpler, []effect{e}, f.coarse.slopes[0], f.probes)
	if err != nil || leads[0].gain >= effectPenalty {
		return nil, err
	}
	return simpler, nil
}

// reduced returns a start at a candidate with fewer free parameters, which keeps their slopes.
func (t *trial) reduced(c candidate) trial {
	rows, _ := t.slope.Dims()
	slope := mat.NewDense(rows, len(c.free()), nil)
	for k, p := range c.free() {
		slope.SetCol(k, mat.Col(nil, slices.Index(t.free(), p), t.slope))
	}
	return trial{candidate: c, slope: slope}
}

// fromEveryEffect searches from walks that have every usual effect, and drops
// those that are not needed. Real organisms have several at once, and then no
// single one improves the plain walk enough to be added. It returns t if that is
// no better.
func (f *fitter) fromEveryEffect(ctx context.Context, t *trial) (*trial, error) {
	first := f.withEveryEffect(t.candidate, 5)
	if err := f.weighBy(ctx, first); err != nil {
		return nil, err
	}
	full, err := f.refit(ctx, first, false)
	if err != nil {
		return nil, err
	}
	if f.rough(full) && f.rough(t) {
		f.relax()
		full.visible = true
		full.candidate = full.clamped()
	}
	if err := f.weighBy(ctx, full.candidate); err != nil {
		return nil, err
	}
	if full, err = f.search(ctx, *full, f.coarse); err != nil {
		return nil, err
	}
	second, err := f.refit(ctx, f.withEveryEffect(t.candidate, 20).with(resting, []float64{4}).with(rareRests, []float64{0.03}), false)
	if err != nil {
		return nil, err
	}
	pruned, err := f.dropEffects(ctx, f.best([]*trial{full, second}), false)
	if err == nil && f.roughOnly {
		pruned, err = f.reconsider(ctx, pruned)
	}
	if err != nil || f.roughOnly {
		return pruned, err
	}
	return f.best([]*trial{t, pruned}), nil
}

// reconsider goes back to a full search if a rough fit has come close after all.
func (f *fitter) reconsider(ctx context.Context, t *trial) (*trial, error) {
	strict := *f.metric
	strict.allowance = 1
	if strict.judge(strict.rotate(t.residual), t.noise).misfit > roughTolerance {
		return t, nil
	}
	f.setEfforts()
	t.visible = false
	if err := f.weighBy(ctx, t.candidate); err != nil {
		return nil, err
	}
	t, err := f.search(ctx, *t, f.coarse)
	if err != nil {
		return nil, err
	}
	return f.chooseEffects(ctx, t, false)
}

// withEveryEffect returns a start with the usual effects, in which a quarter of
// the runs last more than so many frames.
func (f *fitter) withEveryEffect(c candidate, quartile float64) candidate {
	c.start, c.visible = walk.Stationary, f.roughOnly
	c = c.without(freeBody).without(rareRests).set(runScale, quartile).set(shape1, 0.35).set(kappa, 3).set(speed, 0.9)
	for e := range effectCount {
		if usual := effects[e].usual; usual != nil && (c.has(e) || f.offered(c, e)) {
			c = c.with(e, usual)
		}
	}
	return c
}
