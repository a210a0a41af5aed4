package motion

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/internal/parallel"
	"github.com/levyfit/levyfit/internal/text"
)

// Fit holds the plain least-squares fits that many protocols prescribe. They are of the MSD of all pairs of points
// of the tracks as recorded, at each lag in a window, and are made whether or not the MSD is straight there.
type Fit struct {
	Window
	// D is the slope of a straight line, with an intercept, over twice the dimension.
	D *estimate.Quantity `json:"d"`
	// MSDExponent is the slope of the MSD's logarithm against that of the lag.
	MSDExponent *estimate.Quantity `json:"msd_exponent"`
}

// UseFit puts the plain fits, if there are any, in the place of Window, D and MSDExponent, whose own values go to Found.
func (m *Motion) UseFit() {
	if m.Fit != nil && m.Found == nil {
		m.Found = &Fit{Window: m.Window, D: m.D, MSDExponent: m.MSDExponent}
		m.Window, m.D, m.MSDExponent = m.Fit.Window, m.Fit.D, m.Fit.MSDExponent
	}
}

// AsFound returns the motion as it was before UseFit.
func (m *Motion) AsFound() *Motion {
	if m == nil || m.Found == nil {
		return m
	}
	found := *m
	found.Window, found.D, found.MSDExponent = m.Found.Window, m.Found.D, m.Found.MSDExponent
	found.Found = nil
	return &found
}

// slopeOf returns the least-squares slope of some statistics.
func slopeOf(x []float64, y []statistic) statistic {
	mean, variance := stat.PopMeanVariance(x, nil)
	slope := y[0].scaled(0)
	for i := range x {
		slope = slope.plus(y[i].scaled((x[i] - mean) / (variance * float64(len(x)))))
	}
	return slope
}

// powerOf returns the power of the lag that fits some samples best, on logarithmic axes.
func powerOf(samples []sample) statistic {
	var x []float64
	var y []statistic
	for _, at := range samples {
		x = append(x, math.Log(at.lag))
		y = append(y, at.log())
	}
	return slopeOf(x, y)
}

// fitLags makes the plain fits over a window of lags, which is in the data's time unit.
func (f *film) fitLags(ctx context.Context, w Window, workers int) (*Fit, error) {
	// Of more lags than mostLags, so many are taken at even steps. Neighbouring ones are nearly the same.
	const mostLags = 100
	longest := 0
	for _, t := range f.tracks {
		longest = max(longest, framesIn(t.Track, f.frame)-1)
	}
	if w.To/f.frame > float64(longest+1)-frameRounding {
		return nil, fmt.Errorf("motion.lag_to is %g, but the longest track lasts %s; give less", w.To, text.Amount(float64(longest)*f.frame, f.Units.Time))
	}
	first := max(1, int(math.Ceil(w.From/f.frame-frameRounding)))
	last := int(w.To/f.frame + frameRounding)
	lags := make([]int, max(0, min(mostLags, last-first+1)))
	for k := range lags {
		lags[k] = first + k*(last-first)/max(1, len(lags)-1)
	}
	msd, err := f.plainMeanSquares(ctx, lags, workers)
	if err != nil {
		return nil, err
	}
	if len(msd) < 2 {
		return nil, fmt.Errorf("motion.lag_from and motion.lag_to leave fewer than two lags to fit, with a frame every %s; widen them", text.Amount(f.frame, f.Units.Time))
	}
	var times []float64
	var values []statistic
	for _, at := range msd {
		times = append(times, at.lag*f.frame)
		values = append(values, at.statistic)
	}
	d := f.amongIndividuals(slopeOf(times, values).scaled(1/(2*float64(f.Dim))), f.moverOfGroup)
	return &Fit{
		Window:      Window{From: times[0], To: times[len(times)-1]},
		D:           d.quantity(f.diffusionUnit()),
		MSDExponent: powerOf(msd).quantity(""),
	}, nil
}

// plainMeanSquares returns the MSD at those of some rising lags that any two points are apart.
func (f *film) plainMeanSquares(ctx context.Context, lags []int, workers int) (msd []sample, err error) {
	squares := make([][]float64, len(lags))
	counts := make([][]float64, len(lags))
	for k := range lags {
		squares[k] = make([]float64, len(f.groups))
		counts[k] = make([]float64, len(f.groups))
	}
	if len(lags) == 0 {
		return nil, nil
	}
	err = parallel.For(ctx, workers, len(f.groups), func(group int) error {
		for _, p := range f.groups[group] {
			var at positions
			p.track.resample(f.frame, p.from, min(p.frames, p.to+lags[len(lags)-1]), func(m moment) {
				at = append(at, m.in(p.track.recorded))
				if m.unseen > slackFrames {
					at[len(at)-1].X = math.NaN()
				}
			})
			for k, lag := range lags {
				for i := range min(p.length(), len(at)-lag) {
					if square := r3.Norm2(r3.Sub(at[i+lag], at[i])); !math.IsNaN(square) {
						squares[k][group] += square
						counts[k][group]++
					}
				}
			}
		}
		return nil
	})
	for k, lag := range lags {
		if count := total(counts[k]); count.value > 0 {
			msd = append(msd, sample{statistic: total(squares[k]).over(count), lag: float64(lag)})
		}
	}
	return msd, err
}
