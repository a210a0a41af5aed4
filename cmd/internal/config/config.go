// Package config reads, checks and writes levyfit's settings.
//
// The Config struct is the only list of settings: their keys, help texts, flags,
// variables, template and schema all come from its tags.
package config

import (
	"errors"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/validate"
)

// Version is the newest config format that this build reads.
const Version = 1

// Config holds every setting.
type Config struct {
	Version int      `json:"version" help:"Version of the config format."`
	Inputs  []string `json:"inputs" path:"true" help:"Track files or glob patterns, used when the command line names none."`
	Out     string   `json:"out" path:"true" help:"Folder for the results."`
	Seed    uint64   `json:"seed" help:"Seed of all random numbers."`
	Workers int      `json:"workers" help:"Number of cores to use, or 0 for all; results do not depend on it."`

	Input       ingest.Options   `json:"input" help:"How track files are read."`
	Drift       Drift            `json:"drift" help:"What is done about a flow."`
	Segment     segment.Options  `json:"segment" help:"How tracks are cut into runs."`
	Estimate    estimate.Options `json:"estimate" help:"How parameters are measured on the runs."`
	Calibration Calibration      `json:"calibration" help:"How the estimates are corrected for the camera."`
	Validation  Validation       `json:"validation" help:"How the fitted walk is checked against the tracks."`
	Sensitivity Sensitivity      `json:"sensitivity" help:"How far the answer is pushed."`
	Report      Report           `json:"report" help:"What is drawn."`
	Walk        Walk             `json:"walk" help:"The walk of the simulate and predict commands; no analysis uses it."`
	Recording   Recording        `json:"recording" help:"The camera of the simulate command; no analysis uses it."`
}

// Drift holds the settings about a flow.
type Drift struct {
	Subtract bool `json:"subtract" help:"Subtract the mean velocity of all tracks before the analysis."`
}

// Sensitivity holds the settings of the repeated estimates.
type Sensitivity struct {
	Enabled bool `json:"enabled" help:"Repeat the estimates with each segmentation method, and with 1 frame in 2 and in 4."`
}

// Report holds the settings of report.html and its figures.
type Report struct {
	Enabled bool     `json:"enabled" help:"Write report.html, and its figures as SVG with their numbers as CSV."`
	Formats []string `json:"formats" help:"Further formats to save each figure in: pdf, png or both."`
}

func (r Report) check() error {
	for _, format := range r.Formats {
		if format != "pdf" && format != "png" {
			return fmt.Errorf("formats holds %q; each entry must be pdf or png, and SVG is always written", format)
		}
	}
	return nil
}

// Calibration adds a switch to the calibration's own options.
type Calibration struct {
	Enabled bool `json:"enabled" help:"Fit the walk together with the camera; with false, the answer rests on the long scales alone."`
	calibrate.Options
}

// Validation adds to the check's own options the choice of what is simulated.
type Validation struct {
	validate.Options
	Turns  string `json:"turns" enum:"fitted,measured" help:"Simulate the fitted turn law, or draw from the segmented runs' turns."`
	Speeds string `json:"speeds" enum:"fitted,constant,measured" help:"Simulate the fitted speed law, its mean alone, or draw from the segmented runs' speeds."`
	Start  string `json:"start" enum:"fitted,stationary,fresh" help:"Start simulated tracks as fitted, in mid-run, or as a run begins."`
}

// Defaults returns the settings that apply where nothing else is said.
func Defaults() Config {
	return Config{
		Version: Version, Out: "levyfit-out", Seed: 1,
		Segment: segment.Defaults(), Estimate: estimate.Defaults(),
		Calibration: Calibration{Enabled: true, Options: calibrate.Defaults()},
		Sensitivity: Sensitivity{Enabled: true},
		Report:      Report{Enabled: true},
		Validation:  Validation{Options: validate.Defaults(), Turns: "fitted", Speeds: "fitted", Start: "fitted"},
		Walk:        Walk{Dim: 2, Law: "lomax", Alpha: 0.5, Mu: 1, Speed: 1, FluctuationTime: 1, Start: "stationary"},
		Recording:   Recording{Tracks: 400, Frames: 1000, FrameInterval: 0.2},
	}
}

// Shared returns c with the seed and the workers handed on to every stage.
func (c Config) Shared() Config {
	c.Input.Workers, c.Segment.Workers = c.Workers, c.Workers
	c.Estimate.Workers, c.Estimate.Seed = c.Workers, c.Seed
	c.Calibration.Workers, c.Calibration.Seed = c.Workers, c.Seed
	c.Validation.Workers, c.Validation.Seed = c.Workers, c.Seed
	return c
}

// A sectionError is a setting out of range. Its message begins with the setting's name.
type sectionError struct {
	section string
	err     error
}

func (e *sectionError) Error() string { return joinKey(e.section, e.err.Error()) }

func (c Config) check() *sectionError {
	var own error
	switch {
	case c.Version < 1 || c.Version > Version:
		own = fmt.Errorf("version is %d, and this levyfit reads configs up to version %d; upgrade levyfit, or correct the number", c.Version, Version)
	case c.Workers < 0:
		own = fmt.Errorf("workers is %d; it must be 0 (all cores) or more", c.Workers)
	case c.Out == "":
		own = errors.New("out is empty; it must name a folder")
	case c.Seed > math.MaxInt64:
		own = fmt.Errorf("seed is %d; it must be at most %d", c.Seed, int64(math.MaxInt64))
	}
	for _, e := range []sectionError{
		{"", own}, {"input", c.Input.Validate()}, {"segment", c.Segment.Validate()}, {"estimate", c.Estimate.Validate()},
		{"calibration", c.Calibration.Validate()}, {"validation", c.Validation.Validate()}, {"walk", c.Walk.check()}, {"recording", c.Recording.check()},
		{"report", c.Report.check()},
	} {
		if e.err != nil {
			return &e
		}
	}
	return nil
}
