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
		f.fitRivals, f.refinePower, f.refineRivals, f.fitCutoff,
	} {
		progress(float64(i) / 5.5)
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
			c.power, err = f.fromEveryEffect(ctx, t)
			return err
		}
		if t.start == before.start && t.effects == before.effects {
			break
		}
	}
	c.power = t
	return nil
}

// fitRivals fits each rival with the effects of the laws before it, and gives the
// best a choice of its own. The metric then comes from the leader.
func (f *fitter) fitRivals(ctx context.Context, c *contest) error {
	for _, family := range rivals {
		t, err := f.fitLike(ctx, family, c.all())
		if err != nil {
			return err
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

func (f *fitter) refinePower(ctx context.Context, c *contest) (err error) {
	if c.power, err = f.search(ctx, *c.power, f.fine); err == nil && !f.rough(c.power) {
		c.power, err = f.chooseEffects(ctx, c.power, true)
	}
	if err == nil && !f.rough(c.power) {
		c.power, err = f.resolve(ctx, c.power)
	}
	return err
}

// refineRivals searches finely for each rival that could matter, the best first.
func (f *fitter) refineRivals(ctx context.Context, c *contest) (err error) {
	for i, t := range c.rivals {
		if c.rivals[i], err = f.sharpen(ctx, t); err != nil {
			return err
		}
	}
	waiting, least := slices.Clone(c.rivals), f.score(c.power)
	for len(waiting) > 0 {
		t := f.best(waiting)
		// Once a rival leads, the others matter only if they could take its place.
		// Otherwise the net is wide: a coarse search can stop far up a shallow valley.
		within := float64(4 * closeCall)
		if least < f.score(c.power) || f.roughOnly {
			within = 0
		}
		if f.score(t) > least+within {
			break
		}
		waiting = slices.DeleteFunc(waiting, func(other *trial) bool { return other == t })
		i := slices.Index(c.rivals, t)
		if c.rivals[i], err = f.search(ctx, *t, f.fine); err != nil {
			return err
		}
		least = min(least, f.score(c.rivals[i]))
	}
	return nil
}

// fitCutoff tests the cut-off by its score, which compares the two nested laws
// without the noise of separate searches, and fits it where that calls for it.
func (f *fitter) fitCutoff(ctx context.Context, c *contest) (err error) {
	precise := sample{max(f.probes.units, f.fine.centre.units/3), f.probes.seed}
	c.cutoffLeads, err = f.probe(ctx, c.power, []effect{cutOff}, f.coarse.slopes[0], f.coarse.slopes[0], f.probes, precise)
	if err != nil || c.cutoffLeads[0].gain < penalty || f.roughOnly {
		return err
	}
	if c.cutoff, err = f.refit(ctx, c.cutoffLeads[0].start, true); err == nil {
		c.cutoff, err = f.dropEffects(ctx, c.cutoff, true)
	}
	return err
}
