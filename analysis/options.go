package analysis

import (
	"errors"
	"fmt"
	"slices"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/validate"
)

// Options says how to analyse. Start from Defaults. The sections are those of a config file.
type Options struct {
	// Seed and Workers hold for every stage, whatever the sections say. Workers is the
	// number of goroutines; 0 means one a core. The result does not depend on it.
	Seed    uint64
	Workers int

	Drift       DriftOptions
	Motion      MotionOptions
	Segment     segment.Options
	Estimate    estimate.Options
	Calibration CalibrationOptions
	Validation  ValidationOptions
	Sensitivity SensitivityOptions

	// Progress, if not nil, is told which stage is under way, and what share of all work is done.
	Progress func(stage string, done float64)
}

// DriftOptions says what is done about a flow.
type DriftOptions struct {
	Subtract bool `json:"subtract" help:"Subtract what all tracks share before the analysis: their mean velocity, any shake of the stage, frame by frame, and any flow that varies with place."`
}

// MotionOptions chooses lags for plain fits of the MSD.
type MotionOptions struct {
	LagFrom float64 `json:"lag_from" help:"Shortest lag of plain fits to the MSD, in the unit of the results; 0 means one frame."`
	LagTo   float64 `json:"lag_to" help:"Longest lag of those fits, which then give motion.d and motion.msd_exponent; 0 makes none."`
}

// Validate reports the first option that is out of range.
func (o MotionOptions) Validate() error {
	switch {
	case !(o.LagFrom >= 0):
		return fmt.Errorf("lag_from is %g; it must be 0 or more", o.LagFrom)
	case o.LagFrom > 0 && o.LagTo == 0:
		return errors.New("lag_from is given without lag_to; give the longest lag of the fits too")
	case o != MotionOptions{} && !(o.LagTo > o.LagFrom):
		return fmt.Errorf("lag_to is %g; it must be above lag_from, which is %g", o.LagTo, o.LagFrom)
	}
	return nil
}

// CalibrationOptions adds a switch to the calibration's own options.
type CalibrationOptions struct {
	Enabled bool `json:"enabled" help:"Fit the walk together with the camera; with false, the answer rests on the long scales alone."`
	calibrate.Options
}

// ValidationOptions adds to the check's own options the choice of what is simulated.
type ValidationOptions struct {
	validate.Options
	Turns  string `json:"turns" enum:"fitted,measured" help:"Simulate the fitted turn law, or draw from the segmented runs' turns."`
	Speeds string `json:"speeds" enum:"fitted,constant,measured" help:"Simulate the fitted speed law, its mean alone, or draw from the segmented runs' speeds."`
	Start  string `json:"start" enum:"fitted,stationary,fresh" help:"Start simulated tracks as fitted, in mid-run, or as a run begins."`
}

// SensitivityOptions says whether the estimates are repeated in other ways.
type SensitivityOptions struct {
	Enabled bool `json:"enabled" help:"Repeat the estimates with each segmentation method, and with 1 frame in 2 and in 4."`
}

// Defaults returns the options that `levyfit run` uses where nothing else is said.
func Defaults() Options {
	return Options{
		Seed:        1,
		Segment:     segment.Defaults(),
		Estimate:    estimate.Defaults(),
		Calibration: CalibrationOptions{Enabled: true, Options: calibrate.Defaults()},
		Validation:  ValidationOptions{Options: validate.Defaults(), Turns: "fitted", Speeds: "fitted", Start: "fitted"},
		Sensitivity: SensitivityOptions{Enabled: true},
	}
}

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	if o.Workers < 0 {
		return fmt.Errorf("workers is %d; it must be 0 (all cores) or more", o.Workers)
	}
	sections := []struct {
		name string
		err  error
	}{
		{"motion", o.Motion.Validate()},
		{"segment", o.Segment.Validate()},
		{"estimate", o.Estimate.Validate()},
		{"calibration", o.Calibration.Validate()},
		{"validation", o.Validation.Validate()},
	}
	for _, section := range sections {
		if section.err != nil {
			return fmt.Errorf("%s.%w (analysis.Defaults gives options that are in range)", section.name, section.err)
		}
	}
	return nil
}

// Validate reports the first option that is out of range.
func (o ValidationOptions) Validate() error {
	switch {
	case !slices.Contains([]string{"fitted", "measured"}, o.Turns):
		return fmt.Errorf("turns is %q; it must be fitted or measured", o.Turns)
	case !slices.Contains([]string{"fitted", "constant", "measured"}, o.Speeds):
		return fmt.Errorf("speeds is %q; it must be fitted, constant or measured", o.Speeds)
	case !slices.Contains([]string{"fitted", "stationary", "fresh"}, o.Start):
		return fmt.Errorf("start is %q; it must be fitted, stationary or fresh", o.Start)
	}
	return o.Options.Validate()
}

// shared returns the options with the seed and the workers handed on to every stage.
func (o Options) shared() Options {
	o.Segment.Workers = o.Workers
	o.Estimate.Workers, o.Estimate.Seed = o.Workers, o.Seed
	o.Calibration.Workers, o.Calibration.Seed = o.Workers, o.Seed
	o.Validation.Workers, o.Validation.Seed = o.Workers, o.Seed
	if o.Progress == nil {
		o.Progress = func(string, float64) {}
	}
	return o
}
