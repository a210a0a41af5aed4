package analysis

import (
	"context"
	"errors"
	"fmt"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/decision"
	"github.com/levyfit/levyfit/internal/warning"
	"github.com/levyfit/levyfit/validate"
)

// Variant holds the estimates of a power tail when the analysis is done otherwise.
type Variant struct {
	// Method is "calibrated", or the segmentation method.
	Method string `json:"method"`
	// Thinning is 1, or the factor by which frames were thinned.
	Thinning  int           `json:"thinning"`
	Estimates fit.Estimates `json:"estimates"`
}

// Label names the variant for people.
func (v Variant) Label() string {
	name := v.Method
	if v.Fitted() {
		name = "fitted walk"
	}
	if v.Thinning == 1 {
		return name
	}
	return fmt.Sprintf("%s, 1 frame in %d", name, v.Thinning)
}

// Fitted reports whether the estimates are those of a walk fitted through the camera.
func (v Variant) Fitted() bool { return v.Method == calibratedMethod }

const calibratedMethod = "calibrated"

// sensitivity repeats the estimates with each segmentation method and with fewer frames.
func (j *job) sensitivity(ctx context.Context) error {
	if !j.options.Sensitivity.Enabled || j.asCut.Shortfall != "" {
		return nil
	}
	if j.Calibrated() {
		j.addVariant(calibratedMethod, 1, j.calibrated.Power.Uncertain)
	}
	for _, method := range segment.Methods() {
		r, err := j.segmentedBy(ctx, method)
		if err != nil {
			return err
		}
		j.addVariant(string(method), 1, r.Uncertain)
	}
	for _, factor := range []int{2, 4} {
		data := thinned(j.sample(), factor)
		if len(data.Tracks) == 0 {
			break
		}
		r, err := j.cutAndEstimate(ctx, data, j.options.Segment.Method)
		if err != nil {
			return err
		}
		if err := j.addCalibrated(ctx, data, factor); err != nil {
			return err
		}
		j.addVariant(string(j.options.Segment.Method), factor, r.Uncertain)
	}
	return nil
}

func (j *job) addVariant(method string, thinning int, u estimate.Uncertain) {
	e := fit.Summarise(u, fit.Undetermined, j.Dataset.Units, j.Estimates.SpreadTime)
	j.Sensitivity = append(j.Sensitivity, Variant{Method: method, Thinning: thinning, Estimates: decision.Qualified(e)})
}

// addCalibrated fits the power tail again on thinned tracks, where the answer rests on that tail.
func (j *job) addCalibrated(ctx context.Context, data *ingest.Dataset, thinning int) error {
	if !j.Calibrated() || j.TailSource != validate.FromWalk {
		return nil
	}
	refitted, err := j.calibrated.Refit(ctx, data, j.options.Calibration.Options)
	if errors.Is(err, calibrate.ErrTooLittle) {
		return nil
	} else if err != nil {
		return err
	}
	j.addVariant(calibratedMethod, thinning, refitted.Uncertain)

	j.warnIfSensitive(j.Sensitivity[0], j.Sensitivity[len(j.Sensitivity)-1])
	return nil
}

// warnIfSensitive warns where the α that the answer takes from the walk does not survive thinning.
func (j *job) warnIfSensitive(whole, thin Variant) {
	if j.Regime != fit.Levy || thin.Estimates.Alpha.Open {
		return
	}
	low, high := whole.Estimates.Alpha.Interval()
	thinLow, thinHigh := thin.Estimates.Alpha.Interval()
	if low < 1 && (thinLow > high || thinHigh < low) {
		warning.Add(&j.lateWarnings, warning.SensitiveToSampling, "With 1 frame in %d, α is %s instead of %s. A walk that the model describes would give the same, so trust neither beyond their range.",
			thin.Thinning, thin.Estimates.Alpha, whole.Estimates.Alpha)
	}
}

// thinned returns the data with only one point in every factor.
func thinned(data *ingest.Dataset, factor int) *ingest.Dataset {
	every := func(x []float64) []float64 {
		kept := make([]float64, 0, len(x)/factor+1)
		for i := 0; i < len(x); i += factor {
			kept = append(kept, x[i])
		}
		return kept
	}
	out := new(*data)
	out.FrameInterval *= float64(factor)
	out.Tracks = nil
	for _, t := range data.Tracks {
		if len(t.T) > factor {
			thin := ingest.Track{ID: t.ID, T: every(t.T)}
			for _, x := range t.Pos {
				thin.Pos = append(thin.Pos, every(x))
			}
			out.Tracks = append(out.Tracks, thin)
		}
	}
	return out
}
