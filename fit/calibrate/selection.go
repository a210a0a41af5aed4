package calibrate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	"github.com/levyfit/levyfit/fit/walk"
)

// A selection chooses a walk's effects stepwise: forwards by score tests, and backwards by
// Wald tests, each confirmed by a fit.
type selection struct {
	*fitter
	// precise says that its trials come from fine searches.
	precise bool
}

func (f *fitter) coarseSelection() selection { return selection{fitter: f} }
func (f *fitter) fineSelection() selection   { return selection{fitter: f, precise: true} }

// These bound the time that a selection takes. They are judgements.
const (
	// mostConfirmed is the number of effects that are fitted after one round of score tests.
	mostConfirmed = 3
	// mostRefusals is the number of times that an effect may fail to pay before it is no longer tested.
	mostRefusals = 2
	// faintGain is the least gain that is followed under a misfit, which hides effects from score tests.
	faintGain = 0.3
	// An effect has hardly helped if the share hardlyLess of the misfit is left.
	hardlyLess = 0.8
	// An effect with a Wald statistic of surelyNeeded is kept without a fit that lacks it.
	surelyNeeded = 3 * effectPenalty
)

// An effectTest is the score test of one effect.
type effectTest struct {
	moments.ScoreTest[candidate]
	effect effect
	// start is where a search with the effect should begin.
	start candidate
}

// test tests each effect at each of its probes, and returns the best first.
func (s selection) test(ctx context.Context, t *trial, tested []effect, samples ...moments.Sample) ([]effectTest, error) {
	var tests []effectTest
	var probes []candidate
	for _, e := range tested {
		for _, values := range effects[e].probes {
			tests = append(tests, effectTest{effect: e})
			probes = append(probes, t.Point.with(e, values))
		}
	}
	shift := func(probe candidate, step []float64) candidate {
		for k, p := range t.Point.free() {
			probe.x[p] += step[k]
		}
		return probe.clamped()
	}
	scores, err := s.ScoreTests(ctx, t, probes, shift, samples...)
	if err != nil {
		return nil, err
	}
	for i, score := range scores {
		tests[i].ScoreTest = score
		tests[i].start = startWith(tests[i].effect, t.Point, score)
	}
	slices.SortStableFunc(tests, func(a, b effectTest) int { return cmp.Compare(b.Gain, a.Gain) })
	return tests, nil
}

// startWith returns where a search with an effect should begin. For a small effect that is only
// part of the way from the simpler candidate to the probe: at twice its likely size, and a quarter of the way at least.
func startWith(e effect, simpler candidate, score moments.ScoreTest[candidate]) candidate {
	share := max(0.25, min(1, 2*score.Size))
	start := score.OnRidge
	for _, p := range append(simpler.free(), effects[e].parameters[0]) {
		start.x[p] += (1 - share) * (simpler.x[p] - start.x[p])
	}
	return start
}

// extraPenalty is what an effect must gain beyond the penalty of its parameters. It guards
// against chance, which a walk that is far off has no need of: its cost already grows only as
// the logarithm of its errors.
func (s selection) extraPenalty(t *trial) float64 {
	if s.farOff(t) {
		return 0
	}
	return effectPenalty - penalty
}

// choose adds and then drops effects.
func (s selection) choose(ctx context.Context, t *trial) (*trial, error) {
	richer, err := s.forwards(ctx, t)
	if err != nil || s.farOff(richer) {
		return richer, err
	}
	return s.backwards(ctx, richer)
}

// forwards brings in effects one at a time, the most needed first, while the data call for them.
func (s selection) forwards(ctx context.Context, t *trial) (*trial, error) {
	var refusals [effectCount]int
	for {
		var tested []effect
		for e := range effectCount {
			if s.offers(t.Point, e) && refusals[e] < mostRefusals {
				tested = append(tested, e)
			}
		}
		samples := []moments.Sample{s.quick(), s.probes}
		if s.Misfit(t) > grossMisfit {
			samples = []moments.Sample{s.pilot.Derivatives[0], {Units: s.quick().Units, Seed: s.probes.Seed}}
		}
		tests, err := s.test(ctx, t, tested, samples...)
		if err != nil {
			return nil, err
		}
		richer, err := s.confirm(ctx, t, tests, &refusals)
		if err != nil || richer == nil {
			return t, err
		}
		// A walk that is still far off with two effects, and that the last hardly helped, is better begun again with all.
		stuck := s.Misfit(richer) > max(farMisfit, hardlyLess*s.Misfit(t))
		if stuck && !s.precise && len(richer.Point.free()) >= twoEffects {
			return richer, nil
		}
		t = richer
	}
}

// confirm fits the most promising effects, and returns the first that pays for itself, or nil.
func (s selection) confirm(ctx context.Context, t *trial, tests []effectTest, refusals *[effectCount]int) (*trial, error) {
	least := float64(effectPenalty)
	if !s.precise && s.Misfit(t) > misfitTolerance/2 {
		least = faintGain
	}
	var tried []effect
	for _, test := range tests {
		if test.Gain < least || slices.Contains(tried, test.effect) || len(tried) == mostConfirmed {
			continue
		}
		richer, err := s.fit(ctx, moments.From(test.start), s.precise)
		if err != nil || s.score(richer) < s.score(t)-s.extraPenalty(t) {
			return richer, err
		}
		tried = append(tried, test.effect)
		refusals[test.effect]++
	}
	return nil, nil
}

// backwards removes, the weakest first, the effects that the others make needless.
func (s selection) backwards(ctx context.Context, t *trial) (*trial, error) {
	needed := [effectCount]bool{cutOff: true}
	for {
		weakest, least := effectCount, float64(surelyNeeded)
		for e := range effectCount {
			if t.Point.has(e) && !needed[e] {
				if wald := s.wald(t, e); wald < least {
					weakest, least = e, wald
				}
			}
		}
		if weakest == effectCount {
			return t, nil
		}
		simpler, err := s.without(ctx, t, weakest)
		if err != nil {
			return nil, err
		}
		if simpler == nil {
			needed[weakest] = true
		} else {
			t = simpler
		}
	}
}

// wald returns the squared distance of an effect from its absence, in standard errors.
func (s selection) wald(t *trial, e effect) float64 {
	if e == reversals {
		return 0 // two broad lobes can stand in for one, however sure their shares seem
	}
	c := t.Point
	p := effects[e].parameters[0]
	// Far from zero the coordinate is logarithmic, and its standard error says little of zero.
	distance := min(1, math.Abs(c.x[p]-c.without(e).x[p]))
	return distance * distance / s.Variance(t, slices.Index(c.free(), p))
}

// without returns the fit without an effect, or nil if the effect is needed.
func (s selection) without(ctx context.Context, t *trial, e effect) (*trial, error) {
	start := t.Point.without(e)
	if e == reversals { // one lobe takes over the persistence of the two
		m, _ := s.walkOf(t.Point)
		start = start.set(kappa, walk.KappaFor(s.Dim, m.Turn.Persistence(s.Dim)))
	}
	simpler, err := s.fit(ctx, towards(t, start), s.precise)
	if err != nil {
		return nil, err
	}
	loss := s.score(simpler) - s.score(t)
	switch {
	case loss < s.extraPenalty(t):
		return simpler, nil
	case loss > closeCall/2 || s.Misfit(t) > misfitTolerance:
		return nil, nil
	}
	// Separate searches differ by their noise, so a close call goes to the score test.
	tests, err := s.test(ctx, simpler, []effect{e}, s.quick(), s.probes)
	if err != nil || tests[0].Gain >= effectPenalty {
		return nil, err
	}
	return simpler, nil
}

// fromEveryEffect searches from walks that have every usual effect, and drops those that are
// not needed. Where a walk has several at once, no single one may improve the plain walk enough
// to be added. It returns t if that is no better.
func (s selection) fromEveryEffect(ctx context.Context, t *trial) (*trial, error) {
	// The first start has short runs, and the second long ones with rare, long rests. Times are in frames.
	const shortRuns, longRuns, meanRest, shareWithRest = 5, 20, 4, 0.03
	full := moments.From(s.withEveryEffect(t.Point, shortRuns))
	for range 2 { // the second time under the weights of the first fit
		err := s.weighBy(ctx, full.Point)
		if err != nil {
			return nil, err
		}
		full, err = s.search(ctx, full)
		if err != nil {
			return nil, err
		}
		if s.Misfit(full) > 2*farMisfit && s.farOff(t) {
			return s.best(t, full), nil
		}
	}
	start := s.withEveryEffect(t.Point, longRuns).with(resting, []float64{meanRest}).with(rareRests, []float64{shareWithRest})
	second, err := s.search(ctx, moments.From(start))
	if err != nil {
		return nil, err
	}
	full = s.best(full, second)
	if s.withinReach(full) {
		full, err = s.backwards(ctx, full)
		if err != nil {
			return nil, err
		}
	}
	return s.best(t, full), nil
}

// withEveryEffect returns a start with the usual effects, in which a quarter of
// the runs last more than so many frames.
func (s selection) withEveryEffect(c candidate, quartile float64) candidate {
	c.start = walk.Stationary
	c = c.without(freeBody).without(rareRests)
	// α is near 2, turns are mostly onwards, and the speed is a little under a step a frame.
	c = c.set(runScale, quartile).set(shape1, 0.35).set(kappa, 3).set(speed, 0.9)
	for e := range effectCount {
		if usual := effects[e].usual; usual != nil && (c.has(e) || s.offers(c, e)) {
			c = c.with(e, usual)
		}
	}
	return c
}
