// Package pipeline takes one data set from its files to its results.
package pipeline

import (
	"context"
	"slices"
	"time"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/validate"
)

// Progress is told which stage is under way, and what share of all work is done.
type Progress func(stage string, done float64)

// Analysis holds the results of a data set with the material behind them.
type Analysis struct {
	Results
	Dataset *ingest.Dataset
	// Segments holds the runs and rests as the settings cut them.
	Segments *segment.Result
	// Equation is the long-time density of the estimates, or nil.
	Equation *fit.Asymptotic

	settings   config.Config
	progress   Progress
	direct     *estimate.Result
	byMethod   map[segment.Method]*estimate.Result
	calibrated *calibrate.Result
	// measuredWalk is nil unless it is the Model.
	measuredWalk *measured.Walk
	// fewRuns says that the runs are too few for a calibrated walk to name a regime.
	fewRuns bool
}

// Run reads and analyses the inputs that the settings name. Progress may be nil.
func Run(ctx context.Context, c config.Config, progress Progress) (*Analysis, error) {
	if progress != nil {
		progress("read", 0)
	}
	start := time.Now()
	data, err := Read(ctx, c)
	if err != nil {
		return nil, err
	}
	reading := Timing{"read", time.Since(start).Seconds()}
	a, err := Analyse(ctx, data, c, progress)
	if err != nil {
		return nil, err
	}
	a.Provenance.Timings = slices.Insert(a.Provenance.Timings, 0, reading)
	return a, nil
}

// Analyse takes tracks to a verdict. Progress may be nil.
func Analyse(ctx context.Context, data *ingest.Dataset, c config.Config, progress Progress) (*Analysis, error) {
	if progress == nil {
		progress = func(string, float64) {}
	}
	a := &Analysis{Dataset: data, settings: c.Shared(), progress: progress, Results: Results{
		SchemaVersion: SchemaVersion, Data: data.Summary, Regime: fit.Undetermined,
		Assumptions: []validate.Assumption{}, Sensitivity: []Variant{},
		Warnings:   append([]ingest.Warning{}, data.Warnings...),
		Provenance: Provenance{Version: Version(), Inputs: append([]ingest.Input{}, data.Inputs...), Config: c},
	}}
	for _, stage := range []struct {
		name string
		// done is about the share of the work that comes before it.
		done float64
		run  func(context.Context) error
	}{
		{"drift", 0.03, a.subtractDrift}, {"measure", 0.03, a.measure}, {"segment", 0.05, a.segment}, {"estimate", 0.06, a.estimate},
		{"calibrate", calibrationBegins, a.calibrate},
		{"runs", calibrationEnds, a.measureRuns}, {"assumptions", 0.73, a.checkAssumptions}, {"conclude", 0.75, a.conclude},
		{"validate", 0.75, a.validate}, {"solve", 0.78, a.solve}, {"sensitivity", 0.85, a.sensitivity},
	} {
		progress(stage.name, stage.done)
		start := time.Now()
		if err := stage.run(ctx); err != nil {
			return nil, err
		}
		a.Provenance.Timings = append(a.Provenance.Timings, Timing{stage.name, time.Since(start).Seconds()})
	}
	return a, nil
}
