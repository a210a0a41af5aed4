package calibrate

import (
	"context"
	"math"
	"slices"

	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	"github.com/levyfit/levyfit/fit/walk"
)

// A comparison holds every run-time law's fit through the same camera.
type comparison struct {
	*fitter
	scope  Scope
	power  *trial
	rivals []*trial
	// otherModes holds other power tails that a search on a line has ended at.
	otherModes []*trial
	// mixture is a mixture that fits where the power tail does not, or nil.
	mixture *trial
	// cutoff is the power tail with a cut-off, or nil where its score tests show
	// that it would gain too little to be worth fitting.
	cutoff      *trial
	cutoffTests []effectTest
}

func (c *comparison) all() []*trial {
	all := append([]*trial{c.power}, c.rivals...)
	if c.cutoff != nil {
		all = append(all, c.cutoff)
	}
	return all
}

// givenUp reports whether no walk comes near the tracks. Only the power tail is then kept, as coarsely fitted.
func (c *comparison) givenUp() bool { return c.rivals == nil }

// compareLaws fits every law: coarsely, and then finely where the outcome depends on it.
func compareLaws(ctx context.Context, f *fitter, start candidate, o Options) (*comparison, error) {
	c := &comparison{fitter: f, scope: o.Scope}
	// The stages are the two coarse fits, the four fine ones, and the caller's appraisal.
	const stages = 7.0
	if err := c.fitPower(ctx, start); err != nil {
		return nil, err
	}
	if c.mixture == nil && f.farOff(c.power) {
		return c, nil
	}
	o.Progress(1 / stages)
	if err := c.fitRivals(ctx); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(c.all(), c.withinReach) {
		c.rivals = nil
		return c, nil
	}
	fine := []func(context.Context) error{c.refinePower, c.exploreLine, c.refineRivals, c.fitCutoff}
	for i, stage := range fine {
		o.Progress(float64(i+2) / stages)
		if err := stage(ctx); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// fitPower fits the power tail coarsely, with its effects and its start.
func (c *comparison) fitPower(ctx context.Context, start candidate) error {
	t, err := c.search(ctx, moments.From(start))
	if err != nil {
		return err
	}
	c.power, err = c.settleEffects(ctx, t)
	if err != nil {
		return err
	}
	if c.scope == StraightRuns && (c.power.Point.smooth() || c.farOff(c.power)) {
		return ErrNoStraightRuns
	}
	if c.Misfit(c.power) <= nearMisfit {
		return nil
	}
	// The fault is in the law if a mixture fits, and otherwise in the effects.
	c.mixture, err = c.fittingMixture(ctx)
	if err != nil {
		return err
	}
	if c.mixture == nil && (c.scope == AnyWalk || c.scope == PowerTail) {
		c.power, err = c.coarseSelection().fromEveryEffect(ctx, c.power)
	}
	return err
}

// settleEffects chooses a trial's effects up to twice, since a wrong start or wrong weights can call for false ones.
func (c *comparison) settleEffects(ctx context.Context, t *trial) (*trial, error) {
	for round := range 2 {
		before := t.Point
		if c.scope == StraightRuns && before.smooth() {
			return nil, ErrNoStraightRuns
		}
		var err error
		t, err = c.reweighed(ctx, t, round == 0)
		if err != nil {
			return nil, err
		}
		after := t.Point
		hopeless := nearMisfit
		if after.varied() != before.varied() {
			hopeless = grossMisfit // such individuals scatter far more than the weights allowed for
		}
		unchanged := after.start == before.start && after.effects == before.effects
		if unchanged || c.Misfit(t) > hopeless {
			break
		}
	}
	return t, nil
}

// reweighed fits a trial again under its own weights, and chooses its effects and perhaps its start.
func (c *comparison) reweighed(ctx context.Context, t *trial, withStart bool) (*trial, error) {
	if err := c.weighBy(ctx, t.Point); err != nil {
		return nil, err
	}
	t, err := c.search(ctx, t)
	if err != nil {
		return nil, err
	}
	t, err = c.coarseSelection().choose(ctx, t)
	if err != nil {
		return nil, err
	}
	if !withStart || c.farOff(t) {
		return t, nil
	}
	return c.chooseStart(ctx, t)
}

// fittingMixture returns a mixture of exponentials that fits, with the power tail's effects or
// with none, or nil. A power tail that misfits has often taken on false ones.
func (c *comparison) fittingMixture(ctx context.Context) (*trial, error) {
	plain := c.power.Point.plain()
	plain.start = walk.Stationary
	for _, start := range slices.Compact([]candidate{plain.clamped(), c.power.Point}) {
		for _, family := range mixtures {
			fitted, err := c.search(ctx, moments.From(c.nearestIn(family, start)))
			if err != nil {
				return nil, err
			}
			if c.Misfit(fitted) <= nearMisfit {
				return fitted, nil
			}
			if c.Misfit(fitted) > grossMisfit {
				break // a third component would not close such a gap
			}
			start = fitted.Point
		}
	}
	return nil, nil
}

// fitRivals fits each rival coarsely, with the effects of the laws before it.
func (c *comparison) fitRivals(ctx context.Context) error {
	for _, family := range rivals {
		models := c.all()
		if c.mixture != nil {
			models = append(models, c.mixture)
		}
		t, err := c.fitNear(ctx, family, models...)
		if err != nil {
			return err
		}
		if c.mixture != nil && c.mixture.Point.family == family {
			t = c.best(t, c.mixture)
		}
		c.rivals = append(c.rivals, t)
	}
	return c.followLeadingRival(ctx)
}

// followLeadingRival lets the best rival choose its own effects, unless the power tail is well
// ahead, and sets the weights from the best law.
func (c *comparison) followLeadingRival(ctx context.Context) error {
	i := slices.Index(c.rivals, c.best(c.rivals...))
	if c.score(c.rivals[i]) > c.score(c.power)+closeCall {
		return c.weighBy(ctx, c.power.Point)
	}
	leader, err := c.coarseSelection().choose(ctx, c.rivals[i])
	if err != nil {
		return err
	}
	if leader.Point.start == walk.Fresh {
		leader, err = c.chooseStart(ctx, leader)
		if err != nil {
			return err
		}
	}
	c.rivals[i] = leader
	if err := c.weighBy(ctx, c.best(c.all()...).Point); err != nil {
		return err
	}
	if c.score(leader) > c.score(c.power)-closeCall/2 {
		return nil
	}
	return c.restartNear(ctx, leader)
}

// restartNear gives every other law a second try from the leader, since they began from a power tail that does not fit.
func (c *comparison) restartNear(ctx context.Context, leader *trial) error {
	places := []**trial{&c.power}
	for i := range c.rivals {
		places = append(places, &c.rivals[i])
	}
	for _, old := range places {
		if *old == leader {
			continue
		}
		t, err := c.fitNear(ctx, (*old).Point.family, leader)
		if err != nil {
			return err
		}
		*old = c.best(*old, t)
	}
	return nil
}

// fitNear fits a family coarsely, from its nearest law to the best or the last of some trials.
func (c *comparison) fitNear(ctx context.Context, to *family, models ...*trial) (*trial, error) {
	var starts []candidate
	for _, t := range slices.Compact([]*trial{c.best(models...), models[len(models)-1]}) {
		starts = append(starts, c.nearestIn(to, t.Point))
	}
	start, err := c.bestStart(ctx, c.coarse.Centre, starts)
	if err != nil {
		return nil, err
	}
	return c.search(ctx, moments.From(start))
}

// refinePower searches finely for the power tail, and chooses its effects and its start again at that precision.
func (c *comparison) refinePower(ctx context.Context) (err error) {
	c.power, err = c.Search(ctx, c.power, c.fine)
	if err != nil || c.farOff(c.power) {
		return err
	}
	c.power, err = c.fineSelection().choose(ctx, c.power)
	if err != nil || c.farOff(c.power) {
		return err
	}
	c.power, err = c.confirmFreshStart(ctx, c.power)
	if err != nil {
		return err
	}
	c.power, err = c.Resolve(ctx, c.power, c.fine, c.ridge.Units)
	return err
}

// confirmFreshStart tests a precise trial's fresh start again, as its effects are. A coarse search
// can take one on for want of an effect that it has yet to find, and the tail then loses to a rival.
func (c *comparison) confirmFreshStart(ctx context.Context, t *trial) (*trial, error) {
	if t.Point.start != walk.Fresh {
		return t, nil
	}
	other, err := c.chooseStart(ctx, t)
	if err != nil || other == t {
		return t, err
	}
	other, err = c.Search(ctx, other, c.fine)
	if err != nil {
		return nil, err
	}
	return c.best(t, other), nil
}

// exploreLine searches again from several shares of reversals, in 1D. Only
// reversals show there, so short runs that seldom reverse look much like long ones
// that always do, and the valley between them is too flat to be followed.
func (c *comparison) exploreLine(ctx context.Context) error {
	if c.Dim > 1 {
		return nil
	}
	// reversing is twice the share of turns that reverse. Each start keeps the rate of reversals.
	reversing := func(k float64) float64 { return 1 - math.Tanh(k) }
	from := c.power.Point
	c.otherModes = []*trial{c.power}
	for _, k := range []float64{-1, 0, 0.6, 1.2} { // from 88% down to 8% of turns reverse
		shorter := reversing(k) / reversing(from.value(kappa))
		t, err := c.fit(ctx, moments.From(from.set(kappa, k).set(runScale, shorter*from.value(runScale))), true)
		if err != nil {
			return err
		}
		c.otherModes = append(c.otherModes, t)
	}
	c.power = c.best(c.otherModes...)
	return nil
}

// refineRivals searches finely for each rival that could matter, the best first.
func (c *comparison) refineRivals(ctx context.Context) (err error) {
	for i, t := range c.rivals {
		if c.score(t) > c.score(c.power)+worthSharpening {
			continue // a larger sample could only widen the gap
		}
		c.rivals[i], err = c.Sharpen(ctx, t, c.fine.Centre)
		if err != nil {
			return err
		}
	}
	waiting := slices.Clone(c.rivals)
	least := c.score(c.power)
	for len(waiting) > 0 {
		t := c.best(waiting...)
		// Once a rival leads, the others matter only if they could take its place.
		within := float64(worthRefining)
		if least < c.score(c.power) {
			within = closeCall
		}
		if c.score(t) > least+within {
			break
		}
		waiting = slices.DeleteFunc(waiting, func(other *trial) bool { return other == t })
		i := slices.Index(c.rivals, t)
		c.rivals[i], err = c.searchRival(ctx, t)
		if err != nil {
			return err
		}
		least = min(least, c.score(c.rivals[i]))
	}
	return nil
}

// searchRival searches finely. In very large data, only its last step takes the whole sample.
func (c *comparison) searchRival(ctx context.Context, t *trial) (*trial, error) {
	const veryLarge = 6 // times the sample that takes the place of the whole
	e := c.fine
	if e.Centre.Units < veryLarge*c.ridge.Units {
		return c.Search(ctx, t, e)
	}
	e.Centre.Units = c.ridge.Units
	e.Derivatives = e.Derivatives[:1]
	t, err := c.Search(ctx, t, e)
	if err != nil {
		return nil, err
	}
	return c.Sharpen(ctx, t, c.fine.Centre)
}

// fitCutoff tests the cut-off by its score, which compares the two nested laws
// without the noise of separate searches, and fits it where that calls for it.
func (c *comparison) fitCutoff(ctx context.Context) (err error) {
	s := c.fineSelection()
	// The first three samples bring the probes onto their ridge, and the last measures the gain.
	last := moments.Sample{Units: max(c.probes.Units, c.fine.Centre.Units/3), Seed: c.probes.Seed}
	c.cutoffTests, err = s.test(ctx, c.power, []effect{cutOff}, c.quick(), c.quick(), c.probes, last)
	if err != nil {
		return err
	}
	best := c.cutoffTests[0]
	if best.Gain < penalty {
		return nil
	}
	fitted, err := c.search(ctx, moments.From(best.start))
	if err != nil {
		return err
	}
	sharpened, err := c.Sharpen(ctx, fitted, c.fine.Centre)
	if err != nil {
		return err
	}
	if c.score(sharpened) > c.score(c.best(c.all()...))+worthRefining {
		c.cutoff = sharpened // as for the other rivals, a fine search could not close that gap
		return nil
	}
	fitted, err = c.Search(ctx, fitted, c.fine)
	if err != nil {
		return err
	}
	c.cutoff, err = s.backwards(ctx, fitted)
	return err
}
