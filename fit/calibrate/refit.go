package calibrate

import (
	"context"
	"math"

	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	"github.com/levyfit/levyfit/fit/calibrate/internal/summary"
	"github.com/levyfit/levyfit/ingest"
)

// Refit fits the result's power tail, with the same effects, to other tracks of
// the same walkers in the same units, such as the same tracks with fewer frames.
// It tries no rivals, and is several times faster than Walk.
func (r *Result) Refit(ctx context.Context, data *ingest.Dataset, o Options) (*Fit, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o.Effort /= 2 // a refit serves as a check, and its interval allows for the simulation's error
	f, err := newFitter(data, r.Power.Model, r.Power.Camera, o)
	if err != nil {
		return nil, err
	}
	c := r.power.inUnitsOf(f.Design)
	if c.has(drifting) && f.Flow == nil {
		c = c.without(drifting)
	}
	if err := f.weighBy(ctx, c); err != nil {
		return nil, err
	}
	t, err := f.fit(ctx, moments.From(c), true)
	if err != nil {
		return nil, err
	}
	a, err := f.appraise(ctx, t)
	if err != nil {
		return nil, err
	}
	refitted := f.fitOf(a)
	if !r.Report.Goodness.Fits {
		refitted.Draws = nil
	}
	return &refitted, nil
}

// A solution is a candidate with the frame and the step that it is measured in.
type solution struct {
	candidate
	frame, step float64
}

// dimensions holds the powers of length and of time in each parameter that has any.
var dimensions = map[parameter][2]float64{
	runScale: {0, 1}, speed: {1, -1}, noise: {1, 0}, cutoff: {0, -1}, rest: {0, 1},
	wobble: {0, -1}, fluctuationTime: {0, 1}, drift: {1, -1}, smoothing: {0, 2},
}

func (s solution) inUnitsOf(d *summary.Design) candidate {
	c := s.candidate
	length := summary.Significant(s.step/d.Step, unitBits)
	time := summary.Significant(s.frame/d.Frame, unitBits)
	for _, p := range c.free() {
		c = c.set(p, c.value(p)*math.Pow(length, dimensions[p][0])*math.Pow(time, dimensions[p][1]))
	}
	return c
}
