package calibrate

import (
	"context"
	"math"
	"slices"
)

// The stages of this file take a contest's coarse fits to full precision.

func (f *fitter) refinePower(ctx context.Context, c *contest) (err error) {
	if c.power, err = f.search(ctx, *c.power, f.fine); err == nil && !f.rough(c.power) {
		c.power, err = f.chooseEffects(ctx, c.power, true)
	}
	if err == nil && !f.rough(c.power) {
		c.power, err = f.resolve(ctx, c.power)
	}
	return err
}

// exploreLine searches again from several shares of reversals, in 1D. Only
// reversals show there, so short runs that seldom reverse look much like long ones
// that always do, and the valley between them is too flat to be followed.
func (f *fitter) exploreLine(ctx context.Context, c *contest) error {
	if f.dim > 1 || f.roughOnly {
		return nil
	}
	reversing := func(k float64) float64 { return 1 - math.Tanh(k) }
	c.likewise = []*trial{c.power}
	for _, k := range []float64{-1, 0, 0.6, 1.2} {
		shorter := reversing(k) / reversing(c.power.value(kappa))
		t, err := f.refit(ctx, c.power.set(kappa, k).set(runScale, shorter*c.power.value(runScale)), true)
		if err != nil {
			return err
		}
		c.likewise = append(c.likewise, t)
	}
	c.power = f.best(c.likewise)
	return nil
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
		if f.roughOnly {
			within = 0
		} else if least < f.score(c.power) {
			within = closeCall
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
