package calibrate

import (
	"context"
	"math"
	"slices"

	"github.com/levyfit/levyfit/fit/walk"
)

const (
	// penalty is the cost that each free parameter must save, about what the
	// Bayesian information criterion asks of a few hundred tracks.
	penalty = 6
	// effectPenalty is higher, because many effects are tried. Chance alone gives
	// one of them this gain about once in a thousand times.
	effectPenalty = 12
)

// score is the cost with a penalty for each parameter.
func (f *fitter) score(t *trial) float64 {
	score := f.judge(t).cost + penalty*float64(len(t.free()))
	if t.start == walk.Fresh {
		score += effectPenalty
	}
	return score
}

func (f *fitter) best(trials []*trial) *trial {
	best := trials[0]
	for _, t := range trials[1:] {
		if f.score(t) < f.score(best) {
			best = t
		}
	}
	return best
}

// refit searches from a new candidate, coarsely and then, if fine, precisely.
func (f *fitter) refit(ctx context.Context, c candidate, fine bool) (*trial, error) {
	t, err := f.search(ctx, trial{candidate: c}, f.coarse)
	if err != nil || !fine {
		return t, err
	}
	return f.search(ctx, *t, f.fine)
}

// addEffects brings in effects one at a time, the most needed first, while the
// data call for them. The trial comes from a search that was fine or not.
func (f *fitter) addEffects(ctx context.Context, t *trial, fine bool) (*trial, error) {
	var refusals [effectCount]int
	for {
		var tested []effect
		for e := range effectCount {
			if f.offered(t.candidate, e) && refusals[e] < 2 {
				tested = append(tested, e)
			}
		}
		leads, err := f.probe(ctx, t, tested, f.coarse.slopes[0], f.probes)
		if err != nil {
			return nil, err
		}
		richer, err := f.followLeads(ctx, t, leads, fine, &refusals)
		if err != nil || richer == nil {
			return t, err
		}
		t = richer
	}
}

// followLeads returns the first fit of a lead that pays for its effect, or nil.
func (f *fitter) followLeads(ctx context.Context, t *trial, leads []lead, fine bool, refusals *[effectCount]int) (*trial, error) {
	least := float64(effectPenalty)
	if !fine && f.judge(t).misfit > misfitTolerance/2 {
		least = 0.3 // a misfit hides effects from score tests, so even faint leads are followed
	}
	var followed [effectCount]bool
	for _, l := range leads {
		if l.gain < least || followed[l.effect] {
			continue
		}
		richer, err := f.refit(ctx, l.start, fine)
		if err != nil || f.score(richer) < f.score(t)-(effectPenalty-penalty) {
			return richer, err
		}
		followed[l.effect] = true
		refusals[l.effect]++
	}
	return nil, nil
}

// dropEffects removes the effects that later ones have made needless.
func (f *fitter) dropEffects(ctx context.Context, t *trial, fine bool) (*trial, error) {
	for e := range effectCount {
		if !t.has(e) || e == cutOff {
			continue
		}
		p, plain := effects[e].parameters[0], t.without(e)
		covariance := mapEigenvalues(f.information(t, t.slope, t.slope), func(v float64) float64 { return 1 / (v + leastInformation) })
		i := slices.Index(t.free(), p)
		// Far from zero the coordinate is logarithmic, and its standard error says little of zero.
		if distance := min(1, math.Abs(t.x[p]-plain.x[p])); distance*distance > 3*effectPenalty*covariance.At(i, i) {
			continue
		}
		simpler, err := f.refit(ctx, plain, fine)
		if err != nil {
			return nil, err
		}
		// Separate searches differ by their noise, so an effect stays only if its score test agrees.
		leads, err := f.probe(ctx, simpler, []effect{e}, f.coarse.slopes[0], f.probes)
		if err != nil {
			return nil, err
		}
		if loss := f.score(simpler) - f.score(t); loss < effectPenalty-penalty || loss < closeCall/2 && leads[0].gain < effectPenalty {
			t = simpler
		}
	}
	return t, nil
}

// chooseEffects adds and then drops effects.
func (f *fitter) chooseEffects(ctx context.Context, t *trial, fine bool) (*trial, error) {
	richer, err := f.addEffects(ctx, t, fine)
	if err != nil {
		return nil, err
	}
	return f.dropEffects(ctx, richer, fine)
}

// chooseStart tries the other start. It is all that a walk with α ≤ 0 can have.
func (f *fitter) chooseStart(ctx context.Context, t *trial) (*trial, error) {
	other := t.candidate
	if other.start = walk.Fresh; t.start == walk.Fresh {
		other.start = walk.Stationary
	}
	starts := []candidate{other.clamped()}
	if other.family.tailed && other.start == walk.Fresh {
		for _, alpha := range []float64{0.1, -0.2, -0.5} {
			for _, factor := range []float64{0.25, 0.5, 1} {
				starts = append(starts, other.set(shape1, 1/(1+alpha)).set(runScale, factor*t.value(runScale)))
			}
		}
	}
	tried, err := f.try(ctx, f.coarse.slopes[0], starts...)
	if err != nil {
		return nil, err
	}
	refitted, err := f.search(ctx, trial{candidate: f.best(tried).candidate, slope: t.slope}, f.coarse)
	if err != nil {
		return nil, err
	}
	// Coarse costs are too noisy for this choice, unless it is plain.
	if gap := f.score(refitted) - f.score(t); math.Abs(gap) > closeCall {
		return f.best([]*trial{t, refitted}), nil
	}
	pair := []*trial{t, refitted}
	sharper := make([]*trial, 2)
	for i := range pair {
		if sharper[i], err = f.sharpen(ctx, pair[i]); err != nil {
			return nil, err
		}
	}
	return pair[slices.Index(sharper, f.best(sharper))], nil
}

// closeCall is the difference in score within which trials get a closer look.
const closeCall = 40

// sharpen returns a coarse trial with a residual as precise as a fine search's,
// after one step along its own slope.
func (f *fitter) sharpen(ctx context.Context, t *trial) (*trial, error) {
	tried, err := f.try(ctx, f.fine.centre, t.candidate)
	if err != nil {
		return nil, err
	}
	tried[0].slope = t.slope
	next, _ := f.propose(tried[0], widestStep)
	return next, nil
}
