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

// rough reports whether a trial is no more than a rough likeness of the tracks.
func (f *fitter) rough(t *trial) bool { return f.roughOnly || f.judge(t).misfit > roughTolerance }

// extraPenalty is what an effect must gain beyond the penalty of its parameters.
// It guards against chance, which a walk that misfits has no need of: its cost
// already grows only as the logarithm of its errors.
func (f *fitter) extraPenalty(t *trial) float64 {
	if f.rough(t) {
		return 0
	}
	return effectPenalty - penalty
}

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
		// A walk that is still far off with two effects is better begun again with all.
		if t = richer; !fine && len(t.free()) > 6 && f.judge(t).misfit > 3*roughTolerance {
			return t, nil
		}
	}
}

// followLeads returns the first fit of a lead that pays for its effect, or nil.
func (f *fitter) followLeads(ctx context.Context, t *trial, leads []lead, fine bool, refusals *[effectCount]int) (*trial, error) {
	least := float64(effectPenalty)
	if !fine && f.judge(t).misfit > misfitTolerance/2 {
		least = 0.3 // a misfit hides effects from score tests, so even faint leads are followed
	}
	const mostTries = 3
	var followed [effectCount]bool
	var tries int
	for _, l := range leads {
		if l.gain < least || followed[l.effect] {
			continue
		}
		if tries++; tries > mostTries {
			break
		}
		richer, err := f.refit(ctx, l.start, fine)
		if err != nil || f.score(richer) < f.score(t)-f.extraPenalty(t) {
			return richer, err
		}
		followed[l.effect] = true
		refusals[l.effect]++
	}
	return nil, nil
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
