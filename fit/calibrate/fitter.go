package calibrate

import (
	"context"
	"math"

	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
)

// A fitter holds the state of one calibration.
type fitter struct {
	*design
	workers int
	seed    uint64
	effort  float64
	// pixel, in steps, and holds are what is known of the camera.
	pixel float64
	holds bool
	// byUnit holds the data's tallies; observed and counts are their means and counts.
	byUnit           []tally
	observed, counts []float64

	coarse, fine effort
	// roughOnly says that even the richest walk misfits.
	roughOnly bool
	probes    sample
	metric    *metric
}

// Each use of simulation has a seed of its own.
const (
	seedCentre = iota
	seedSlope
	seedSecondSlope
	seedProbe
	seedMetric
	seedNull
	seedDraws
	seedCount
)

func (f *fitter) seedFor(use uint64) uint64 { return (f.seed+1)<<20 + use }

func newFitter(data *ingest.Dataset, guess walk.Model, camera walk.Camera, o Options) (*fitter, error) {
	d := newDesign(data, segment.Precision{Noise: camera.Noise, Pixel: camera.Pixel}.Total(), guess.RunTime.InverseSurvival(0.25))
	if len(d.scales) < 2 {
		return nil, ErrTooLittle
	}
	f := &fitter{design: d, workers: o.Workers, seed: o.Seed, effort: o.Effort, pixel: coarsened(camera.Pixel/d.step, 10), holds: camera.Holds, byUnit: d.observe()}
	total := d.total(f.byUnit)
	f.observed, f.counts = total.means(), total.count
	for i, v := range f.observed {
		f.observed[i] = snapped(v, 13)
	}
	f.setEfforts()
	return f, nil
}

// setEfforts sizes the samples for a full search. They are some copies of the
// data, within bounds on the points simulated.
func (f *fitter) setEfforts() {
	d := f.design
	f.roughOnly = false
	size := func(copies, least, most float64, use uint64) sample {
		return d.sampleOf(int(f.effort*max(least, min(most, copies*float64(d.points)))), f.seedFor(use))
	}
	f.coarse = effort{
		centre: size(0.4, 50e3, 200e3, seedCentre), slopes: []sample{size(0.25, 40e3, 120e3, seedSlope)},
		tolerance: 6, rounds: 8,
	}
	f.fine = effort{
		centre:  size(12, 1.2e6, max(5e6, 2*float64(d.points)), seedCentre),
		slopes:  []sample{size(1, 120e3, 500e3, seedSlope), size(1, 120e3, 500e3, seedSecondSlope)},
		central: true, tolerance: 6, rounds: 6,
	}
	f.probes = size(1, 80e3, 400e3, seedProbe)
}

// relax settles for a rough fit. Misfit then limits the answer, and not the
// simulation's error, so slopes and fine searches can do with less. Coarse
// residuals grow to the size of the data, whose levels they must now follow.
func (f *fitter) relax() {
	f.roughOnly = true
	f.fine.centre.units = max(1, f.fine.centre.units/len(f.units)/8) * len(f.units)
	f.coarse.centre.units = max(f.coarse.centre.units, min(len(f.units), 3*f.coarse.centre.units))
	for _, s := range []*sample{&f.coarse.slopes[0], &f.probes} {
		s.units = max(s.units/2, min(s.units, 20))
	}
	f.fine.rounds = 4
}

// pool returns a sample with enough units to estimate the covariance of all summaries.
func (f *fitter) pool(use uint64) sample {
	units := 2400
	if f.roughOnly {
		units = max(600, 2*len(f.units))
	}
	return sample{(units + len(f.units) - 1) / len(f.units) * len(f.units), f.seedFor(use)}
}

// weighBy sets the metric from the tracks that a candidate makes.
func (f *fitter) weighBy(ctx context.Context, c candidate) error {
	tallies, err := f.simulate(ctx, []job{{c, f.pool(seedMetric)}}, true)
	if err == nil {
		f.metric, err = f.newMetric(tallies[0])
	}
	return err
}

// begin returns the best of some power laws about the guess. Segmenting merges
// short runs and misses gentle turns, so the others have shorter runs and turns
// that are more concentrated.
func (f *fitter) begin(ctx context.Context, guess walk.Model, camera walk.Camera) (candidate, error) {
	c := candidate{family: power, start: walk.Stationary, onLine: f.dim == 1}
	for e := range effectCount {
		c = c.without(e)
	}
	c = c.set(speed, coarsened(guess.Speed.Moment(1)*f.frame/f.step, 5)).set(noise, snapped(camera.Noise/f.step, 8))
	quartile, seen := coarsened(guess.RunTime.InverseSurvival(0.25)/f.frame, 2), walk.KappaFor(f.dim, snapped(guess.Turn.Persistence(f.dim), 4))
	if seen = max(-30, min(30, seen)); f.dim == 1 {
		seen = 0.4 // on a line only reversals are seen
	}
	var starts []candidate
	for _, shorter := range []float64{2, 1, 5, 12} {
		for _, k := range []float64{seen, seen * math.Max(2, shorter), seen - 1.5} {
			for _, alpha := range []float64{0.5, 3} {
				starts = append(starts, c.set(runScale, quartile/shorter).set(kappa, k).set(shape1, 1/(1+alpha)))
			}
		}
	}
	if err := f.weighBy(ctx, starts[0]); err != nil {
		return c, err
	}
	trials, err := f.try(ctx, f.coarse.slopes[0], starts...)
	if err != nil {
		return c, err
	}
	return f.best(trials).candidate, nil
}
