package exact

import (
	"context"
	"errors"
	"math"

	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
)

// Onset says from what time on the long-time equation describes a walk.
type Onset struct {
	// Tolerance bounds the Kolmogorov–Smirnov distance between the equation's
	// radii and the walk's.
	Tolerance float64 `json:"tolerance"`
	// Time is when the distance falls within the tolerance, or nil if it is still
	// hardly falling at the last time computed.
	Time *float64 `json:"time"`
	// Extrapolated says that Time lies beyond the times computed, and continues
	// the last two as a power law. It is then an order of magnitude.
	Extrapolated bool `json:"extrapolated"`
	// Simulated says why the walk's radii come from the simulator, or is empty.
	Simulated string `json:"simulated"`
	// Distances holds the times computed, in increasing order.
	Distances []Distance `json:"distances"`
}

// Distance is the Kolmogorov–Smirnov distance between the equation and the walk at one time.
type Distance struct {
	Time float64 `json:"time"`
	KS   float64 `json:"ks"`
}

// KS returns the largest difference between the profile's CDF and the equation's.
func (p *Profile) KS(equation fit.Asymptotic) float64 {
	var largest float64
	compare := func(r float64) { largest = max(largest, math.Abs(p.CDF(r)-equation.CDF(p.t, r))) }
	scale := math.Sqrt(p.MSD)
	for r := min(scale, equation.Width(p.t)) / 30; r < 5*scale; r *= 1.08 {
		compare(r)
	}
	if p.Front > 0 {
		compare(p.Front * (1 - 1e-6))
		compare(p.Front)
	}
	return largest
}

// FindOnset compares the equation with the walk at times that grow fourfold from a
// typical run, until they agree within the tolerance. Any drift is left out, since
// the equation describes spreading about the moving centre.
func FindOnset(ctx context.Context, m walk.Model, equation fit.Asymptotic, tolerance float64, workers int) (*Onset, error) {
	const mostRuns = 5000
	m.Drift = nil
	o := &Onset{Tolerance: tolerance, Distances: []Distance{}}
	typical := m.TypicalRun() + m.Rest
	last := mostRuns * typical
	if loss := m.HeadingLoss(); loss > 0 && m.Measured == nil {
		last = max(last, 300/loss)
	}
	for t := typical; t < last; t *= 4 {
		p, err := NewProfile(ctx, m, t, Options{Quick: true, Workers: workers})
		if errors.Is(err, ErrUnsolved) {
			break
		} else if err != nil {
			return nil, err
		}
		if o.Simulated == "" {
			o.Simulated = p.Simulated
		}
		o.Distances = append(o.Distances, Distance{t, p.KS(equation)})
		if o.Distances[len(o.Distances)-1].KS <= tolerance {
			break
		}
	}
	o.interpolate()
	return o, nil
}

// interpolate sets the time from the power law through the last two distances.
func (o *Onset) interpolate() {
	n := len(o.Distances)
	if n == 0 {
		return
	}
	late := o.Distances[n-1]
	o.Extrapolated = late.KS > o.Tolerance
	if n == 1 {
		if !o.Extrapolated {
			o.Time = &late.Time
		}
		return
	}
	early := o.Distances[n-2]
	const leastPower = 0.05
	if power := math.Log(early.KS/late.KS) / math.Log(late.Time/early.Time); power > leastPower || !o.Extrapolated {
		t := early.Time * math.Pow(early.KS/o.Tolerance, 1/power)
		o.Time = &t
	}
}
