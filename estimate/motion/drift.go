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
	// driftPeriods is the number of equal periods in which an unsteady drift is measured. More
	// would follow it more closely, with more noise in each.
	driftPeriods = 16
	// periodRounding ends a period at a point that lies on its boundary but for rounding.
	periodRounding = 1e-9
)

// A driftPath is the path of the drift, straight within each period. Its zero value stands still.
type driftPath struct {
	begin, period float64
	path          []r3.Vec
}

func (w driftPath) at(time float64) r3.Vec {
	if w.path == nil {
		return r3.Vec{}
	}
	x := (time - w.begin) / w.period
	i := max(0, min(len(w.path)-2, int(x)))
	return r3.Add(w.path[i], r3.Scale(x-float64(i), r3.Sub(w.path[i+1], w.path[i])))
}

// findDrift returns the drift, or nil if the tracks show none.
func (f *film) findDrift() (*Drift, driftPath) {
	independent := f.shared.Steady
	if len(f.individuals) < fewestGroups {
		independent = &ingest.Dataset{Dim: f.Dim}
		for _, t := range f.tracks {
			independent.Tracks = append(independent.Tracks, t.Parts(f.blockPoints(len(t.T)))...)
		}
	}
	mean := estimate.MeasureDrift(independent)
	velocities, steady := f.driftByPeriod(vector(mean.Velocity))
	if steady && mean.PValue > driftLevel {
		return nil, driftPath{}
	}
	w := driftPath{begin: f.begin, period: (f.end - f.begin) / driftPeriods, path: []r3.Vec{{}}}
	for i, v := range velocities {
		w.path = append(w.path, r3.Add(w.path[i], r3.Scale(w.period, v)))
	}
	speed := mean.Speed()
	margin := numeric.Z95 * mean.Error
	return &Drift{
		Velocity: mean.Velocity,
		Speed:    estimate.Between(speed, max(0, speed-margin), speed+margin, f.speedUnit()),
		Steady:   steady,
	}, w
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
	for _, followed := range f.tracks {
		t := followed.Track
		for from := 0; from < len(t.T)-1; {
			period := min(driftPeriods-1, int((t.T[from]-f.begin)/length))
			end := f.begin + (float64(period+1)-periodRounding)*length
			to := max(from+1, min(len(t.T)-1, sort.SearchFloat64s(t.T, end)))
			own := r3.Sub(r3.Sub(point(t, to), point(t, from)), r3.Scale(t.T[to]-t.T[from], overall))
			departure := components(own)
			departures[period].Add(departure[:f.Dim])
			sums[period] = r3.Add(sums[period], own)
			times[period] = times[period] + t.T[to] - t.T[from]
			from = to
		}
	}
	leastP := math.Inf(1)
	for _, d := range departures {
		if d.N >= estimate.FewestTracksForDrift {
			leastP = min(leastP, d.ZeroMeanTest())
		}
	}
	steady = leastP*driftPeriods > driftLevel // Bonferroni's correction
	for i := range velocities {
		velocities[i] = overall
		if !steady && departures[i].N >= estimate.FewestTracksForDrift {
			velocities[i] = r3.Add(overall, r3.Scale(1/times[i], sums[i]))
		}
	}
	return velocities, steady
}
