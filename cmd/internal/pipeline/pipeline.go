// Package pipeline takes one data set from its files, through the package analysis, to the files of its results.
package pipeline

import (
	"context"
	"slices"
	"time"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/ingest"
)

// Progress is told which stage is under way, and what share of all work is done.
type Progress func(stage string, done float64)

// Run reads and analyses the inputs that the settings name. Progress may be nil.
func Run(ctx context.Context, c config.Config, progress Progress) (*Results, error) {
	if progress != nil {
		progress("read", 0)
	}
	start := time.Now()
	data, err := Read(ctx, c)
	if err != nil {
		return nil, err
	}
	reading := analysis.Timing{Stage: "read", Seconds: time.Since(start).Seconds()}
	r, err := Analyse(ctx, data, c, progress)
	if err != nil {
		return nil, err
	}
	r.Provenance.Timings = slices.Insert(r.Provenance.Timings, 0, reading)
	return r, nil
}

// Analyse is analysis.Run with the options of a config, and adds how the results were made. Progress may be nil.
func Analyse(ctx context.Context, data *ingest.Dataset, c config.Config, progress Progress) (*Results, error) {
	o := c.Analysis()
	o.Progress = progress
	result, err := analysis.Run(ctx, data, o)
	if err != nil {
		return nil, err
	}
	provenance := Provenance{Version: Version(), Inputs: append([]ingest.Input{}, data.Inputs...), Config: c, Timings: result.Timings}
	return &Results{SchemaVersion: SchemaVersion, Result: *result, Provenance: provenance}, nil
}

// Measure reads the inputs that the settings name, and measures how they spread.
func Measure(ctx context.Context, c config.Config) (*Results, error) {
	data, err := Read(ctx, c)
	if err != nil {
		return nil, err
	}
	result, err := analysis.Measure(ctx, data, c.Analysis())
	if err != nil {
		return nil, err
	}
	return &Results{Result: *result}, nil
}
