package motion

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// Drift is a motion that all tracks share, such as a flow, a slipping stage or taxis.
type Drift struct {
	// Velocity is the mean over the film, with one element an axis.
	Velocity []float64          `json:"velocity"`
	Speed    *estimate.Quantity `json:"speed"`
	// Steady is false if the velocity changes in the course of the film.
	Steady bool `json:"steady"`
}

const (
	// driftLevel is strict, since a drift too weak to be found is too weak to matter.
	driftLevel = 0.001
	// driftPeriods is the number of equal periods in which an unsteady drift is measured.
	driftPeriods = 16
)

// A flow is the path of the drift, straight within each period. Its zero value stands still.
type flow struct {
	begin, period float64
	path          []r3.Vec
}

func (w flow) at(time float64) r3.Vec {
	if w.path == nil {
		return r3.Vec{}
	}
	x := (time - w.begin) / w.period
	i := max(0, min(len(w.path)-2, int(x)))
	return r3.Add(w.path[i], r3.Scale(x-float64(i), r3.Sub(w.path[i+1], w.path[i])))
}

// findDrift returns the drift, or nil if the tracks show none.
func (f *film) findDrift() (*Drift, flow) {
	independent := f.Dataset
	if len(f.Tracks) < fewestGroups {
		independent = &ingest.Dataset{Dim: f.Dim}
		for _, t := range f.Tracks {
			independent.Tracks = append(independent.Tracks, t.Parts(max(shortestBlock, len(t.T)*len(f.Tracks)/blockCount))...)
		}
	}
	mean := estimate.MeasureDrift(independent)
	var velocity [3]float64
	copy(velocity[:], mean.Velocity)
	velocities, steady := f.driftByPeriod(r3.Vec{X: velocity[0], Y: velocity[1], Z: velocity[2]})
	if steady && mean.PValue > driftLevel {
		return nil, flow{}
	}
	w := flow{f.begin, (f.end - f.begin) / driftPeriods, []r3.Vec{{}}}
	for i, v := range velocities {
		w.path = append(w.path, r3.Add(w.path[i], r3.Scale(w.period, v)))
	}
	speed := mean.Speed()
	return &Drift{mean.Velocity, estimate.Between(speed, max(0, speed-z95*mean.Error), speed+z95*mean.Error, f.speedUnit()), steady}, w
}

// driftByPeriod returns the drift in each period: the overall one, unless some
// period departs from it. Even then a period with few tracks keeps it.
func (f *film) driftByPeriod(overall r3.Vec) (velocities [driftPeriods]r3.Vec, steady bool) {
	var (
		departures [driftPeriods]numeric.Scatter
		sums       [driftPeriods]r3.Vec
		times      [driftPeriods]float64
	)
	length := (f.end - f.begin) / driftPeriods
	for _, t := range f.Tracks {
		for from := 0; from < len(t.T)-1; {
			period := min(driftPeriods-1, int((t.T[from]-f.begin)/length))
			to := max(from+1, min(len(t.T)-1, sort.SearchFloat64s(t.T, f.begin+(float64(period+1)-1e-9)*length)))
			own := r3.Sub(r3.Sub(point(t, to), point(t, from)), r3.Scale(t.T[to]-t.T[from], overall))
			departure := components(own)
			departures[period].Add(departure[:f.Dim])
			sums[period], times[period], from = r3.Add(sums[period], own), times[period]+t.T[to]-t.T[from], to
		}
	}
	least := math.Inf(1)
	for _, d := range departures {
		if d.N >= estimate.FewestTracksForDrift {
			least = min(least, d.ZeroMeanTest())
		}
	}
	steady = least*driftPeriods > driftLevel
	for i := range velocities {
		if velocities[i] = overall; !steady && departures[i].N >= estimate.FewestTracksForDrift {
			velocities[i] = r3.Add(overall, r3.Scale(1/times[i], sums[i]))
		}
	}
	return velocities, steady
}
