package calibrate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A lead is a score test of one effect: what adding it should gain, judged from
// a simulation with it and from the trial's slope.
type lead struct {
	effect effect
	gain   float64
	// probe is the candidate that was simulated, and start is where a search with
	// the effect should begin.
	probe, start candidate
	// size is the best size of the effect, and spread its standard error, as
	// multiples of the probe.
	size, spread float64
}

// A projection splits changes of the summaries into the part that a trial's
// parameters can make, and the rest.
type projection struct {
	metric       *metric
	weights      []float64
	slope, solve *mat.Dense
}

func (f *fitter) projectionOf(t *trial) projection {
	p := projection{metric: f.metric, weights: f.judge(t).weights, slope: product(f.metric.rotation, t.slope)}
	pull := weighted(p.weights, p.slope).T()
	p.solve = product(mapEigenvalues(product(pull, p.slope), func(v float64) float64 { return 1 / (v + 1) }), pull)
	return p
}

// split returns the step that best makes a change, and what is left, in standard errors.
func (p projection) split(change []float64) (step, left []float64) {
	z := p.metric.rotate(change)
	step = times(p.solve, z)
	left = difference(z, times(p.slope, step))
	for i, w := range p.weights {
		left[i] *= math.Sqrt(w)
	}
	return step, left
}

// probe tests each effect at each of its probes, and returns the leads with the
// best first. Where the effect is absent, gains follow a χ² law of one degree of
// freedom however noisy the probes are, since the residual has random numbers of
// its own.
//
// Much of an effect can often be undone by the other parameters, along a curved
// ridge. So each probe is first moved onto that ridge, with small samples, and
// the last sample measures only what is new in it.
func (f *fitter) probe(ctx context.Context, t *trial, tested []effect, samples ...sample) ([]lead, error) {
	var leads []lead
	for _, e := range tested {
		for _, values := range effects[e].probes {
			leads = append(leads, lead{effect: e, start: t.with(e, values)})
		}
	}
	p := f.projectionOf(t)
	_, residual := p.split(t.residual)
	for _, s := range samples {
		jobs := []job{{t.candidate, s}}
		for i := range leads {
			leads[i].probe = leads[i].start
			jobs = append(jobs, job{leads[i].probe, s})
		}
		means, err := f.predict(ctx, jobs...)
		if err != nil {
			return nil, err
		}
		for i := range leads {
			l := &leads[i]
			step, novel := p.split(difference(means[i+1], means[0]))
			information := floats.Dot(novel, novel) + 1e-9
			l.size, l.spread = max(0, floats.Dot(novel, residual)/information), 1/math.Sqrt(information)
			l.gain = l.size * l.size * information
			for k, parameter := range t.free() {
				l.start.x[parameter] -= step[k] / max(1, floats.Norm(step, 2)/1.5)
			}
			l.start = l.start.clamped()
		}
	}
	for i := range leads {
		// A small effect begins part of the way out to its probe.
		l := &leads[i]
		for _, parameter := range append(t.free(), effects[l.effect].parameters[0]) {
			l.start.x[parameter] += (1 - max(0.25, min(1, 2*l.size))) * (t.x[parameter] - l.start.x[parameter])
		}
	}
	slices.SortStableFunc(leads, func(a, b lead) int { return cmp.Compare(b.gain, a.gain) })
	return leads, nil
}
