package pipeline

import (
	"context"
	"errors"
	"fmt"

	"github.com/levyfit/levyfit/cmd/internal/quantity"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/ingest/segment"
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
func (a *Analysis) sensitivity(ctx context.Context) error {
	if !a.settings.Sensitivity.Enabled || a.direct.Shortfall != "" {
		return nil
	}
	if a.calibratedIsModel() {
		a.addVariant(calibratedMethod, 1, a.calibrated.Power.Uncertain)
	}
	for _, method := range segment.Methods() {
		r, err := a.segmentedBy(ctx, method)
		if err != nil {
			return err
		}
		a.addVariant(string(method), 1, r.Uncertain)
	}
	for _, factor := range []int{2, 4} {
		data := thinned(a.sample(), factor)
		if len(data.Tracks) == 0 {
			break
		}
		r, err := a.cutAndEstimate(ctx, data, a.settings.Segment.Method)
		if err = errors.Join(err, a.addCalibrated(ctx, data, factor)); err != nil {
			return err
		}
		a.addVariant(string(a.settings.Segment.Method), factor, r.Uncertain)
	}
	return nil
}

func (a *Analysis) addVariant(method string, thinning int, u estimate.Uncertain) {
	e := a.summarise(u, fit.Undetermined)
	quantity.OpenUnbounded(&e)
	quantity.Set{Estimates: &e}.HoldInRange()
	a.Sensitivity = append(a.Sensitivity, Variant{method, thinning, e})
}

func (a *Analysis) addCalibrated(ctx context.Context, data *ingest.Dataset, thinning int) error {
	if !a.calibratedIsModel() {
		return nil
	}
	refitted, err := a.calibrated.Refit(ctx, data, a.settings.Calibration.Options)
	if errors.Is(err, calibrate.ErrTooLittle) {
		return nil
	} else if err != nil {
		return err
	}
	a.addVariant(calibratedMethod, thinning, refitted.Uncertain)

	low, high := a.Sensitivity[0].Estimates.Alpha.Interval()
	alpha := a.Sensitivity[len(a.Sensitivity)-1].Estimates.Alpha
	if thinLow, thinHigh := alpha.Interval(); a.TailSource == validate.FromWalk && a.Regime == fit.Levy && !alpha.Open && low < 1 && (thinLow > high || thinHigh < low) {
		warning.Add(&a.Warnings, warning.SensitiveToSampling, "With 1 frame in %d, α is %s instead of %s. A walk that the model describes would give the same, so trust neither beyond their range.",
			thinning, alpha, a.Sensitivity[0].Estimates.Alpha)
	}
	return nil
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
	out := &ingest.Dataset{Dim: data.Dim, FrameInterval: float64(factor) * data.FrameInterval, Units: data.Units}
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
