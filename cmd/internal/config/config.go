// Package config reads, checks and writes levyfit's settings.
//
// The Config struct is the only list of settings: their keys, help texts, flags,
// variables, template and schema all come from its tags.
package config

import (
	"errors"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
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

	Input       ingest.Options              `json:"input" help:"How track files are read."`
	Drift       analysis.DriftOptions       `json:"drift" help:"What is done about a flow."`
	Motion      analysis.MotionOptions      `json:"motion" help:"How spreading is measured."`
	Segment     segment.Options             `json:"segment" help:"How tracks are cut into runs."`
	Estimate    estimate.Options            `json:"estimate" help:"How parameters are measured on the runs."`
	Calibration analysis.CalibrationOptions `json:"calibration" help:"How the estimates are corrected for the camera."`
	Validation  analysis.ValidationOptions  `json:"validation" help:"How the fitted walk is checked against the tracks."`
	Sensitivity analysis.SensitivityOptions `json:"sensitivity" help:"How far the answer is pushed."`
	Output      OutputUnits                 `json:"output" help:"The units of the results."`
	Report      Report                      `json:"report" help:"What is drawn."`
	Walk        Walk                        `json:"walk" help:"The walk of the simulate and predict commands; no analysis uses it."`
	Recording   Recording                   `json:"recording" help:"The camera of the simulate command; no analysis uses it."`
}

// OutputUnits holds the units that results are converted to.
type OutputUnits struct {
	LengthUnit string `json:"length_unit" help:"Unit that all lengths are converted to, such as µm, mm or km; empty keeps that of the input."`
	TimeUnit   string `json:"time_unit" help:"Unit that all times are converted to, such as s, min, h or d; empty keeps that of the input."`
}

func (o OutputUnits) units() ingest.Units {
	return ingest.Units{Length: o.LengthUnit, Time: o.TimeUnit}
}

// Reading returns the settings that ingest.Read takes.
func (c Config) Reading() ingest.Options {
	o := c.Input
	o.Convert = c.Output.units()
	return o
}

// Report holds the settings of report.html and its figures.
type Report struct {
	Enabled bool     `json:"enabled" help:"Write report.html and tracks.html, and the report's figures as SVG with their numbers as CSV."`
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

// Defaults returns the settings that apply where nothing else is said.
func Defaults() Config {
	o := analysis.Defaults()
	return Config{
		Version: Version, Out: "levyfit-out", Seed: o.Seed, Workers: o.Workers,
		Drift: o.Drift, Segment: o.Segment, Estimate: o.Estimate,
		Calibration: o.Calibration, Validation: o.Validation, Sensitivity: o.Sensitivity,
		Report:    Report{Enabled: true},
		Walk:      Walk{Dim: 2, Law: "lomax", Alpha: 0.5, Mu: 1, Speed: 1, FluctuationTime: 1, Start: "stationary"},
		Recording: Recording{Tracks: 400, Frames: 1000, FrameInterval: 0.2},
	}
}

// Analysis returns the settings that analysis.Run takes.
func (c Config) Analysis() analysis.Options {
	return analysis.Options{
		Seed: c.Seed, Workers: c.Workers,
		Drift: c.Drift, Motion: c.Motion, Segment: c.Segment, Estimate: c.Estimate,
		Calibration: c.Calibration, Validation: c.Validation, Sensitivity: c.Sensitivity,
	}
}

// Shared returns c with the workers handed on to the stages that commands also use alone.
func (c Config) Shared() Config {
	c.Input.Workers = c.Workers
	c.Segment.Workers = c.Workers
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
		{"report", c.Report.check()}, {"motion", c.Motion.Validate()}, {"output", c.Output.units().ValidateAsTarget()},
	} {
		if e.err != nil {
			return &e
		}
	}
	return nil
}
