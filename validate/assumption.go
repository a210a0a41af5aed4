package validate

import (
	"context"
	"fmt"
	"math"

	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/parallel"
)

// Status says what a check found.
type Status string

const (
	// Holds means that the data show no departure worth naming.
	Holds Status = "holds"
	// Violated means that a departure is both significant and large enough to matter.
	Violated Status = "violated"
	// Untested means that the data, or the settings, allow no test.
	Untested Status = "untested"
)

// Assumption is the check of one thing that the theory takes for granted.
type Assumption struct {
	// Code is the code of the warning that a violation raises.
	Code       string `json:"code"`
	Assumption string `json:"assumption"`
	Status     Status `json:"status"`
	// Size is the effect size, or nil if it was not measured. Measure says what it is.
	Size    *float64 `json:"size"`
	Measure string   `json:"measure"`
	// PValue is nil where the finding rests on the calibration instead of a test.
	PValue *float64 `json:"p_value"`
	// Consequence says what a violation does to the estimates, and Remedy what can be done.
	Consequence string `json:"consequence"`
	Remedy      string `json:"remedy"`
}

// Warning returns the warning of a violated assumption.
func (a Assumption) Warning() ingest.Warning {
	return ingest.Warning{Code: a.Code, Message: fmt.Sprintf("The theory assumes that %s, but %s is %.2g. %s %s",
		a.Assumption, a.Measure, *a.Size, a.Consequence, a.Remedy)}
}

// Subject is what the assumptions are checked on.
type Subject struct {
	Data *ingest.Dataset
	// Runs were found in Data with the options Segmenting.
	Runs       *segment.Result
	Segmenting segment.Options
	// Model and Camera are the fitted ones. Calibration is nil unless they come from
	// one. A walk that is neither calibrated nor measured leaves some assumptions untested.
	Model       walk.Model
	Camera      walk.Camera
	Calibration *calibrate.Report
	// InView is true if the tracks are known to end where they leave a field of view.
	InView bool
}

// A finding is an effect size with its test. Either is NaN where there is none.
type finding struct {
	size, pValue float64
	violated     bool
}

var untested = finding{size: math.NaN(), pValue: math.NaN()}

// level is the significance of each check. It is strict because there are a dozen.
const level = 0.002

// tested returns a finding that is violated if it is significant and large.
func tested(size, pValue float64, large bool) finding {
	return finding{size, pValue, large && pValue < level}
}

// Assumptions checks each assumption of the theory. Where a camera alone would
// produce an effect, the data are compared with the fitted walk seen through it.
func Assumptions(ctx context.Context, s Subject, o Options) ([]Assumption, error) {
	e, err := newEvidence(ctx, s, o)
	if err != nil {
		return nil, err
	}
	out := make([]Assumption, len(checks))
	err = parallel.For(ctx, o.Workers, len(checks), func(i int) error {
		f, a := checks[i].find(e), checks[i].Assumption
		switch {
		case math.IsNaN(f.size) || math.IsInf(f.size, 0):
			a.Status = Untested
		case f.violated:
			a.Status, a.Size = Violated, &f.size
		default:
			a.Status, a.Size = Holds, &f.size
		}
		if a.Size != nil && !math.IsNaN(f.pValue) {
			a.PValue = &f.pValue
		}
		out[i] = a
		return nil
	})
	return out, err
}
