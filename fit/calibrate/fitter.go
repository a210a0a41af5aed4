package calibrate

import (
	"context"
	"math"
	"slices"

	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	"github.com/levyfit/levyfit/fit/calibrate/internal/summary"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/parallel"
)

type (
	// A trial is a candidate with what simulation has shown of it.
	trial     = moments.Fit[candidate]
	appraisal = moments.Appraisal[candidate]
)

// A fitter fits single candidates to one recording, and scores them.
type fitter struct {
	space
	*moments.Solver[candidate]
	workers int
	seed    uint64

	pilot, coarse, fine moments.Effort
	// probes is the sample of a score test, and ridge that of derivatives along a flat ridge.
	probes, ridge moments.Sample
}

// Each use of simulation has a seed of its own.
const (
	seedCentre = iota
	seedJacobian
	seedSecondJacobian
	seedProbe
	seedWeights
	seedNull
	seedDraws
)

func (f *fitter) seedFor(use uint64) uint64 { return (f.seed+1)<<20 + use }

func newFitter(data *ingest.Dataset, guess walk.Model, camera walk.Camera, o Options) (*fitter, error) {
	precision := segment.Precision{Noise: camera.Noise, Pixel: camera.Pixel}
	d := summary.New(data, precision.Total(), guess.RunTime.InverseSurvival(0.25))
	if d.Scales() < 2 {
		return nil, ErrTooLittle
	}
	f := &fitter{space: space{Design: d, pixel: summary.Significant(camera.Pixel/d.Step, pixelBits), holds: camera.Holds}, workers: o.Workers, seed: o.Seed}
	problem := moments.Problem[candidate]{Data: d.Observe(), Simulate: f.simulate, Discrepancy: d.Discrepancy()}
	for _, v := range moments.Total(problem.Data).Means() {
		problem.Observed = append(problem.Observed, summary.Fixed(v, observedBits))
	}
	f.Solver = moments.NewSolver(problem)

	// Samples are some copies of the data, within bounds on the points simulated. With twelve
	// copies, the simulation adds under a third of a standard error; the rest are as small as
	// still meets the targets of docs/accuracy.md.
	size := func(copies, least, most float64, use uint64) moments.Sample {
		return d.SampleOf(int(o.Effort*max(least, min(most, copies*float64(d.Points)))), f.seedFor(use))
	}
	f.pilot = moments.Effort{
		Centre: size(0, 20e3, 0, seedCentre), Derivatives: []moments.Sample{size(0, 12e3, 0, seedJacobian)},
		Tolerance: penalty, Rounds: 5,
	}
	f.coarse = moments.Effort{
		Centre: size(0.4, 50e3, 200e3, seedCentre), Derivatives: []moments.Sample{size(0.25, 40e3, 120e3, seedJacobian)},
		Tolerance: penalty, Rounds: 8,
	}
	centre, derivative := 12.0, 1.0
	if o.TailRejected {
		centre, derivative = 4, 0.4 // the simulation then widens an interval by an eighth
	}
	f.fine = moments.Effort{
		Centre:      size(centre, 1.2e6, max(5e6, 2*float64(d.Points)), seedCentre),
		Derivatives: []moments.Sample{size(derivative, 120e3, 500e3, seedJacobian), size(derivative, 120e3, 500e3, seedSecondJacobian)},
		Central:     true, Tolerance: penalty, Rounds: 6,
	}
	f.probes = size(1, 80e3, 400e3, seedProbe)
	f.ridge = size(3, 700e3, 1.5e6, seedJacobian)
	return f, nil
}

func (f *fitter) simulate(ctx context.Context, jobs []moments.Job[candidate], byUnit bool) ([][]moments.Tally, error) {
	walks := make([]moments.Job[*walk.Simulator], len(jobs))
	err := parallel.For(ctx, f.workers, len(jobs), func(i int) (err error) {
		walks[i].Sample = jobs[i].Sample
		walks[i].Point, err = walk.New(f.walkOf(jobs[i].Point))
		return err
	})
	if err != nil {
		return nil, err
	}
	return f.Design.Simulate(ctx, f.workers, walks, byUnit)
}

// weighBy sets the weights from the tracks that a candidate makes.
func (f *fitter) weighBy(ctx context.Context, c candidate) error {
	return f.Weigh(ctx, c, f.Pool(f.seedFor(seedWeights)))
}

// quick returns a small sample.
func (f *fitter) quick() moments.Sample { return f.coarse.Derivatives[0] }

// score is the cost with a penalty for each parameter. A fresh start pays as an effect does.
func (f *fitter) score(t *trial) float64 {
	score := f.Cost(t) + penalty*float64(len(t.Point.free()))
	if t.Point.start == walk.Fresh {
		score += effectPenalty
	}
	return score
}

func (f *fitter) best(trials ...*trial) *trial {
	best := trials[0]
	for _, t := range trials[1:] {
		if f.score(t) < f.score(best) {
			best = t
		}
	}
	return best
}

// farOff reports whether a trial misses the tracks by so much that no finer search could mend it.
func (f *fitter) farOff(t *trial) bool { return f.Misfit(t) > farMisfit }

// withinReach reports whether a fine search might bring a coarse trial to fit.
func (f *fitter) withinReach(t *trial) bool {
	return f.Misfit(t) < reachableMisfit || f.Excess(t) < closeCall
}

// search searches coarsely. A gross misfit shows in far smaller samples, so a pilot search goes first, and may be all.
func (f *fitter) search(ctx context.Context, from *trial) (*trial, error) {
	t, err := f.Retry(ctx, from, f.pilot.Centre)
	if err != nil {
		return nil, err
	}
	if f.Misfit(t) <= grossMisfit {
		return f.Search(ctx, t, f.coarse)
	}
	t, err = f.Search(ctx, t, f.pilot)
	if err != nil {
		return nil, err
	}
	t, err = f.Retry(ctx, t, f.coarse.Centre)
	if err != nil {
		return nil, err
	}
	if f.Misfit(t) > pilotLimit(from.Point) {
		return t, nil
	}
	return f.Search(ctx, moments.From(t.Point), f.coarse)
}

// pilotLimit returns the misfit beyond which a pilot search is not followed up. Its noise stalls
// it the sooner, the more parameters it has; and its few tracks say little of how individuals differ.
func pilotLimit(c candidate) float64 {
	limit := grossMisfit * max(1, float64(len(c.free()))/twoEffects)
	if c.varied() {
		return max(limit, 2*grossMisfit)
	}
	return limit
}

// fit searches from a start coarsely and then, if fine, precisely.
func (f *fitter) fit(ctx context.Context, from *trial, fine bool) (*trial, error) {
	t, err := f.search(ctx, from)
	if err != nil || !fine {
		return t, err
	}
	return f.Search(ctx, t, f.fine)
}

// bestStart returns the best of some candidates as they stand.
func (f *fitter) bestStart(ctx context.Context, sample moments.Sample, starts []candidate) (candidate, error) {
	tried, err := f.Try(ctx, sample, starts...)
	if err != nil {
		return candidate{}, err
	}
	return f.best(tried...).Point, nil
}

// begin returns the best of some power laws about the guess. Segmenting merges
// short runs and misses gentle turns, so the others have shorter runs and turns
// that are more concentrated. The factors span what it does to the walks of docs/accuracy.md.
func (f *fitter) begin(ctx context.Context, guess walk.Model, camera walk.Camera) (candidate, error) {
	c := candidate{family: power, start: walk.Stationary, onLine: f.Dim == 1}.plain()
	c = c.set(speed, summary.Significant(guess.Speed.Moment(1)*f.Frame/f.Step, guessedSpeedBits))
	c = c.set(noise, summary.Fixed(camera.Noise/f.Step, guessedNoiseBits))
	quartile := summary.Significant(guess.RunTime.InverseSurvival(0.25)/f.Frame, guessedQuartileBits)
	seen := f.guessedKappa(guess)
	var starts []candidate
	for _, shorter := range []float64{2, 1, 5, 12} {
		for _, k := range []float64{seen, seen * math.Max(2, shorter), seen - 1.5} {
			for _, alpha := range []float64{0.5, 3} { // a Lévy walk, and one of finite variance
				starts = append(starts, c.set(runScale, quartile/shorter).set(kappa, k).withAlpha(alpha))
			}
		}
	}
	if err := f.weighBy(ctx, starts[0]); err != nil {
		return c, err
	}
	return f.bestStart(ctx, f.quick(), starts)
}

// guessedKappa returns the concentration of the turns that were seen.
func (f *fitter) guessedKappa(guess walk.Model) float64 {
	// On a line only reversals are seen, so the search starts where about a third of turns reverse.
	// Elsewhere the limit leaves room within the bounds for the starts with more concentrated turns.
	const onLine, limit = 0.4, 30
	if f.Dim == 1 {
		return onLine
	}
	persistence := summary.Fixed(guess.Turn.Persistence(f.Dim), guessedPersistenceBits)
	return max(-limit, min(limit, walk.KappaFor(f.Dim, persistence)))
}

// chooseStart tries the other start. A fresh one is all that a walk with α ≤ 0 can have.
func (f *fitter) chooseStart(ctx context.Context, t *trial) (*trial, error) {
	other := t.Point
	other.start = walk.Fresh
	if t.Point.start == walk.Fresh {
		other.start = walk.Stationary
	}
	starts := []candidate{other.clamped()}
	if other.family.tailed && other.start == walk.Fresh {
		// A fresh start opens the way to tails that a stationary one has been kept from.
		for _, alpha := range []float64{0.1, -0.2, -0.5} {
			for _, factor := range []float64{0.25, 0.5, 1} {
				starts = append(starts, other.withAlpha(alpha).set(runScale, factor*other.value(runScale)))
			}
		}
	}
	start, err := f.bestStart(ctx, f.quick(), starts)
	if err != nil {
		return nil, err
	}
	refitted, err := f.search(ctx, towards(t, start))
	if err != nil {
		return nil, err
	}
	if math.Abs(f.score(refitted)-f.score(t)) > closeCall {
		return f.best(t, refitted), nil
	}
	return f.bestWhenSharpened(ctx, t, refitted)
}

// bestWhenSharpened returns, as it is, the trial that does best on the fine sample.
func (f *fitter) bestWhenSharpened(ctx context.Context, trials ...*trial) (*trial, error) {
	var sharpened []*trial
	for _, t := range trials {
		sharper, err := f.Sharpen(ctx, t, f.fine.Centre)
		if err != nil {
			return nil, err
		}
		sharpened = append(sharpened, sharper)
	}
	return trials[slices.Index(sharpened, f.best(sharpened...))], nil
}

// towards returns the start of a search at a candidate that has no free parameter which a trial lacks.
func towards(t *trial, c candidate) *trial {
	var kept []int
	for _, p := range c.free() {
		kept = append(kept, slices.Index(t.Point.free(), p))
	}
	return t.Towards(c, kept)
}

// appraise says how well a trial is known, and how well it fits.
func (f *fitter) appraise(ctx context.Context, t *trial) (*appraisal, error) {
	sim, err := walk.New(f.walkOf(t.Point))
	if err != nil {
		return nil, err
	}
	uncut, err := f.Uncut(ctx, f.workers, sim, f.seedFor(seedDraws))
	if err != nil {
		return nil, err
	}
	return f.Appraise(ctx, t, f.Pool(f.seedFor(seedNull)), uncut)
}
