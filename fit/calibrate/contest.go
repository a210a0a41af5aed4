package calibrate

import (
	"context"
	"slices"

	"github.com/levyfit/levyfit/fit/walk"
)

// A contest holds every law's fit through the same camera.
type contest struct {
	power  *trial
	rivals []*trial
	// likewise holds other power tails that a search on a line has ended at.
	likewise []*trial
	// mixture is a mixture that fits where the power tail does not, or nil.
	mixture *trial
	// cutoff is the power tail with a cut-off, or nil where its score test shows
	// that it would gain too little to be worth fitting.
	cutoff *trial
	// cutoffLeads are those tests.
	cutoffLeads []lead
}

func (c *contest) all() []*trial {
	all := append([]*trial{c.power}, c.rivals...)
	if c.cutoff != nil {
		all = append(all, c.cutoff)
	}
	return all
}

// hold fits every law: coarsely, and then finely where the outcome depends on it.
func (f *fitter) hold(ctx context.Context, guess walk.Model, camera walk.Camera, progress func(float64)) (*contest, error) {
	c := &contest{}
	for i, stage := range []func(context.Context, *contest) error{
		func(ctx context.Context, c *contest) error { return f.fitPower(ctx, c, guess, camera) },
		f.fitRivals, f.refinePower, f.exploreLine, f.refineRivals, f.fitCutoff,
	} {
		progress(float64(i) / 6.5)
		if err := stage(ctx, c); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (f *fitter) fitPower(ctx context.Context, c *contest, guess walk.Model, camera walk.Camera) error {
	start, err := f.begin(ctx, guess, camera)
	if err != nil {
		return err
	}
	t, err := f.refit(ctx, start, false)
	if err != nil {
		return err
	}
	// Effects are chosen twice, since a wrong start or metric can call for false ones.
	for round := range 2 {
		before := t.candidate
		if err = f.weighBy(ctx, t.candidate); err != nil {
			return err
		}
		if t, err = f.search(ctx, *t, f.coarse); err != nil {
			return err
		}
		if t, err = f.chooseEffects(ctx, t, false); err != nil {
			return err
		}
		if round == 0 && !f.rough(t) {
			if t, err = f.chooseStart(ctx, t); err != nil {
				return err
			}
		}
		if f.judge(t).misfit > 2*misfitTolerance {
			// The fault is in the law if a mixture fits, and otherwise in the effects.
			if c.mixture, err = f.fittingMixture(ctx, t); err == nil && c.mixture == nil {
				t, err = f.fromEveryEffect(ctx, t)
			}
			c.power = t
			return err
		}
		if t.start == before.start && t.effects == before.effects {
			break
		}
	}
	c.power = t
	return nil
}

// fittingMixture returns a mixture of exponentials that fits, with t's effects or
// with none, or nil. A power tail that misfits has often taken on false ones.
func (f *fitter) fittingMixture(ctx context.Context, t *trial) (*trial, error) {
	plain := t.candidate
	for e := range effectCount {
		plain = plain.without(e)
	}
	plain.start = walk.Stationary
	for _, start := range slices.Compact([]candidate{plain.clamped(), t.candidate}) {
		for _, family := range rivals[len(rivals)-2:] {
			fitted, err := f.refit(ctx, f.resembling(start, family), false)
			if err != nil || f.judge(fitted).misfit <= 2*misfitTolerance {
				return fitted, err
			}
			if f.judge(fitted).misfit > 4*roughTolerance {
				break // a third component would not close such a gap
			}
			start = fitted.candidate
		}
	}
	return nil, nil
}

// fitRivals fits each rival with the effects of the laws before it, and gives the
// best a choice of its own. The metric then comes from the leader.
func (f *fitter) fitRivals(ctx context.Context, c *contest) error {
	for _, family := range rivals {
		models := c.all()
		if c.mixture != nil {
			models = append(models, c.mixture)
		}
		t, err := f.fitLike(ctx, family, models)
		if err != nil {
			return err
		}
		if c.mixture != nil && c.mixture.family == family {
			t = f.best([]*trial{t, c.mixture})
		}
		c.rivals = append(c.rivals, t)
	}
	i := slices.Index(c.rivals, f.best(c.rivals))
	if f.score(c.rivals[i]) > f.score(c.power)+closeCall || f.rough(c.rivals[i]) && f.rough(c.power) {
		return f.weighBy(ctx, c.power.candidate)
	}
	leader, err := f.chooseEffects(ctx, c.rivals[i], false)
	if err == nil && leader.start == walk.Fresh {
		leader, err = f.chooseStart(ctx, leader)
	}
	if err != nil {
		return err
	}
	c.rivals[i] = leader
	if err := f.weighBy(ctx, f.best(c.all()).candidate); err != nil || f.score(leader) > f.score(c.power)-closeCall/2 {
		return err
	}

	// The others began from a power tail that does not fit, so each gets a second try.
	for place := range len(c.rivals) + 1 {
		old := &c.power
		if place > 0 {
			old = &c.rivals[place-1]
		}
		if *old == leader {
			continue
		}
		t, err := f.fitLike(ctx, (*old).family, []*trial{leader})
		if err != nil {
			return err
		}
		*old = f.best([]*trial{*old, t})
	}
	return nil
}

// fitLike fits a family coarsely, from the most promising likeness of some trials.
func (f *fitter) fitLike(ctx context.Context, to *family, models []*trial) (*trial, error) {
	var starts []candidate
	for _, t := range slices.Compact([]*trial{f.best(models), models[len(models)-1]}) {
		starts = append(starts, f.resembling(t.candidate, to))
	}
	tried, err := f.try(ctx, f.coarse.centre, starts...)
	if err != nil {
		return nil, err
	}
	return f.refit(ctx, f.best(tried).candidate, false)
}
