// Package estimate measures the parameters of a walk on its runs.
//
// The estimates are right for true runs. Runs found in a recording are not the
// true ones, since short runs and gentle turns are invisible; package calibrate
// corrects for that.
package estimate

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Options says how to estimate. Start from Defaults.
type Options struct {
	Resamples int `json:"resamples" help:"Number of resampled data sets behind the intervals of the segmented estimates."`
	MinRuns   int `json:"min_runs" help:"Fewest whole runs on which a regime is named; 200 tell α to about ±0.5."`

	Seed uint64 `json:"-"`
	// Workers is the number of goroutines; 0 means one a core.
	Workers int `json:"-"`
}

// Defaults returns the default options.
func Defaults() Options { return Options{Resamples: 200, MinRuns: 200, Seed: 1} }

// Validate reports the first setting that is out of range.
func (o Options) Validate() error {
	switch {
	case o.Resamples < 40 || o.Resamples > 1e6:
		return fmt.Errorf("resamples is %d; a 95%% interval needs from 40 to 1000000", o.Resamples)
	case o.MinRuns < fewestRuns:
		return fmt.Errorf("min_runs is %d; it must be at least %d", o.MinRuns, fewestRuns)
	}
	return nil
}

// fewestRuns is the number of whole runs below which no law is fitted.
const fewestRuns = 10

// Counts says how many runs and rests there were.
type Counts struct {
	Whole    int `json:"whole_runs"`
	Censored int `json:"censored_runs"`
	Rests    int `json:"rests"`
}

// Result holds the estimates from a set of runs.
type Result struct {
	Uncertain
	Counts Counts
	// RunTime is the fitted law, or nil if the runs are too few for one.
	RunTime law.Law
	// Fresh says that the tracks' first runs look like new runs, and not like
	// runs met under way.
	Fresh bool
	// Shortfall says how many runs would do, or is empty if there are enough.
	Shortfall string
}

// FromRuns fits a Lomax law to the run times, by a likelihood that respects
// censoring and whole frames, and measures speeds and turns. Its uncertainty
// comes from resampling tracks, or blocks of a track where tracks are few.
func FromRuns(ctx context.Context, runs *segment.Result, o Options) (*Result, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	s := newSample(runs.ByIndividual(), fewestBlocks)
	result := &Result{Counts: s.counts}
	if s.counts.Whole < o.MinRuns {
		result.Shortfall = fmt.Sprintf("%d whole runs were found, and at least %d are needed", s.counts.Whole, o.MinRuns)
	}
	if s.counts.Whole == 0 && s.counts.Censored+s.counts.Rests > 0 {
		result.Shortfall += " (no track turns twice by more than the noise)"
	}
	all := make([]float64, len(s.blocks))
	for i := range all {
		all[i] = 1
	}
	var fitted *tailFit
	if s.counts.Whole >= fewestRuns {
		fitted = s.fitEitherStart(all)
		result.RunTime = fitted.law(s.frame)
		result.Fresh = fitted.fresh
		s.setSpeedPower(1 + min(fitted.alpha(), 1))
	}
	result.Best = s.parameters(all, fitted)

	if len(s.blocks) < 5 { // too few to resample, so every interval is open
		return result, nil
	}
	result.Draws = make([]Parameters, o.Resamples)
	err := parallel.For(ctx, o.Workers, o.Resamples, func(i int) error {
		rng := rand.New(rand.NewPCG(o.Seed, uint64(i)))
		weights := make([]float64, len(s.blocks))
		for range weights {
			weights[rng.IntN(len(weights))]++
		}
		result.Draws[i] = s.parameters(weights, s.refit(weights, fitted))
		if draw := &result.Draws[i]; draw.Alpha > 0.9*law.LargestAlpha {
			// Fits that all stop at the bound show no spread. An exponential sample
			// leaves 1/(1+α) uncertain by one over the root of its size.
			shape := rng.NormFloat64() / math.Sqrt(float64(s.counts.Whole))
			draw.Alpha = 1/max(leastShape, min(shape, 0.5)) - 1
		}
		return nil
	})
	return result, err
}
