// Package validate checks a fitted walk against the tracks, by simulating it
// with their own time stamps and comparing how far walkers get.
//
// Two questions are kept apart: whether the walk reproduces the tracks, which
// gives the verdict, and whether the long-time equation describes that walk at
// the lags recorded.
package validate

import (
	"context"
	"fmt"
	"slices"

	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
)

// Options says how to validate. Start from Defaults.
type Options struct {
	Tolerance    float64 `json:"tolerance" help:"Largest acceptable distance between the observed and simulated distributions of displacement."`
	Significance float64 `json:"significance" help:"A misfit beyond the tolerance fails only if its p-value, allowing for all lags, is at most this."`

	Seed uint64 `json:"-"`
	// Workers is the number of goroutines; 0 means one a core.
	Workers int `json:"-"`
}

// Defaults returns the default options.
func Defaults() Options { return Options{Tolerance: 0.05, Significance: 0.01, Seed: 1} }

// Validate reports the first setting that is out of range.
func (o Options) Validate() error {
	switch {
	case !(o.Tolerance > 0 && o.Tolerance < 1):
		return fmt.Errorf("tolerance is %g; it must lie between 0 and 1", o.Tolerance)
	case !(o.Significance >= 0.005 && o.Significance <= 0.5):
		return fmt.Errorf("significance is %g; it must lie between 0.005 and 0.5", o.Significance)
	}
	return nil
}

// Verdict says whether a walk reproduces the tracks.
type Verdict string

const (
	// Pass means that a misfit beyond the tolerance would have shown, and none did.
	Pass Verdict = "pass"
	// Fail means that a misfit is both beyond the tolerance and significant.
	Fail Verdict = "fail"
	// Inconclusive means that the data could not have shown a misfit, or cannot tell whether one is the movers'.
	Inconclusive Verdict = "inconclusive"
)

// Result is a verdict with what it rests on.
type Result struct {
	Verdict      Verdict `json:"verdict"`
	Reason       string  `json:"reason"`
	Tolerance    float64 `json:"tolerance"`
	Significance float64 `json:"significance"`
	// Replicates is the number of times that the whole recording was simulated.
	Replicates int   `json:"replicates"`
	Lags       []Lag `json:"lags"`
	// Holds is the widest range of lags over which the distance is within the tolerance, or nil.
	Holds *motion.Window `json:"holds"`
}

// Lag compares the displacements over one span of time.
type Lag struct {
	Frames        int     `json:"frames"`
	Time          float64 `json:"time"`
	Displacements int     `json:"displacements"`
	// KS is the Kolmogorov–Smirnov distance between observed and simulated radii.
	KS float64 `json:"ks"`
	// Distance is KS with the radii free to shift by about 1%. At constant speed
	// many walkers lie on one circle, and KS alone would count them all as misfit
	// for the smallest error in the speed.
	Distance float64 `json:"distance"`
	// Chance is the Distance that 95% of simulated recordings stay within.
	Chance float64 `json:"chance"`
	// PValue allows for all the lags that were compared.
	PValue float64 `json:"p_value"`
	// AsymptoticKS is the distance between the simulated radii and the long-time
	// equation's, or nil where that has no solution.
	AsymptoticKS *float64 `json:"asymptotic_ks"`
	// ExactKS is the same for the exact solution, which knows no camera. It is nil
	// until AddExact sets it, and for a fresh start.
	ExactKS *float64 `json:"exact_ks"`
	// Profile holds the distributions themselves.
	Profile []Shell `json:"-"`

	// worst is the shell at which Distance is found.
	worst Shell
}

// Shell holds the shares of walkers within a radius. Exact and Asymptotic are NaN
// where there is no such solution.
type Shell struct {
	Radius, Observed, Simulated, Exact, Asymptotic float64
}

// Unchecked returns the inconclusive result of data that allow no check.
func Unchecked(reason string, o Options) *Result {
	return &Result{Verdict: Inconclusive, Reason: reason, Tolerance: o.Tolerance, Significance: o.Significance, Lags: []Lag{}}
}

// Walk compares the data's displacements with those of a walk seen through a
// camera, at lags of 3, 6, 12 … frames. A non-nil equation is compared with the
// simulation too. Of very large data it takes a sample.
func Walk(ctx context.Context, data *ingest.Dataset, m walk.Model, c walk.Camera, equation *fit.Asymptotic, o Options) (*Result, error) {
	// Beyond so many points, chance is far below any tolerance.
	const mostPoints = 1_000_000
	sim, err := walk.New(m, c)
	if err != nil {
		return nil, err
	}
	d := newDesign(data.Sample(mostPoints, longestPart))
	return d.check(ctx, simulated(sim, d.data.Tracks, o.Seed), m.TypicalRun(), equation, o)
}

// MeasuredWalk is Walk for the walk that draws each track's own runs. It is a permutation test:
// each track is set against its own runs in a new order, within any walls that the
// motion found, at the lags that the runs resolve. A walk that is made to start afresh, or that
// does not come from Runs.Walk, is simulated instead.
func MeasuredWalk(ctx context.Context, data *ingest.Dataset, w *measured.Walk, m *motion.Motion, equation *fit.Asymptotic, o Options) (*Result, error) {
	sim, err := walk.New(w.Model, walk.Camera{})
	if err != nil {
		return nil, err
	}
	own := *data
	own.Tracks = w.Tracks
	d := newDesign(&own)
	d.bounds = m.Bounds
	d.lags = slices.DeleteFunc(d.lags, func(l lag) bool { return l.time < w.Resolves.From || l.time > w.Resolves.To })
	// Shuffled tracks hold just the runs that the view let through, so it is not applied again.
	newFilm := shuffled(w, o.Seed)
	if !w.CanShuffle() || w.Start == walk.Fresh {
		newFilm = simulatedIndividuals(sim, w.Tracks, o.Seed)
		d.throughView = m.Bounds != nil
	}
	result, err := d.check(ctx, newFilm, w.TypicalRun(), equation, o)
	if err != nil {
		return nil, err
	}
	if w.Runless {
		result.allowForNoRuns(m.Levy)
	}
	return result, nil
}

func (d *design) check(ctx context.Context, newFilm func() film, typicalRun float64, equation *fit.Asymptotic, o Options) (*Result, error) {
	err := o.Validate()
	if err != nil {
		return nil, err
	}
	if len(d.lags) == 0 {
		return Unchecked("the tracks are too short to compare displacements over more than a run, or 3 frames", o), nil
	}
	replicates, err := d.simulate(ctx, newFilm, o)
	if err != nil {
		return nil, err
	}
	result := Unchecked("", o)
	result.Replicates = replicates.count
	result.Lags, err = d.compare(ctx, replicates, equation, o)
	if err != nil {
		return nil, err
	}
	result.judge(typicalRun, d.data.Units)
	return result, nil
}
