package motion

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/comoving"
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
	// driftPeriods is the number of equal periods that are compared to find an unsteady drift. It is
	// followed in shorter ones, down to single frames and up to mostPeriods, if those hold enough tracks.
	driftPeriods, mostPeriods = 16, 1024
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
	overall := vector(mean.Velocity)
	period := (f.end - f.begin) / driftPeriods
	// A mean velocity that is not shown may be one fast track's, which all the others would then seem to depart from.
	if mean.PValue > driftLevel && isSteady(f.periods(r3.Vec{}, period)) {
		return nil, driftPath{}
	}
	steady := isSteady(f.periods(overall, period))
	w := driftPath{begin: f.begin, period: f.end - f.begin, path: []r3.Vec{{}, r3.Scale(f.end-f.begin, overall)}}
	if !steady {
		w = f.followDrift(overall)
	}
	speed := mean.Speed()
	margin := numeric.Z95 * mean.Error
	return &Drift{
		Velocity: mean.Velocity,
		Speed:    estimate.Between(speed, max(0, speed-margin), speed+margin, f.speedUnit()),
		Steady:   steady,
	}, w
}

// WithoutUnsteadyDrift returns a copy of the tracks without a drift that changes over the film, or nil if they show none.
func WithoutUnsteadyDrift(data *ingest.Dataset) *ingest.Dataset {
	drift, path := newFilm(data).findDrift()
	if drift == nil || drift.Steady {
		return nil
	}
	return comoving.Subtract(data, path.at)
}

// A period holds the tracks' moves within one span of time, without the overall drift.
type period struct {
	moves numeric.Scatter
	sum   r3.Vec
	time  float64
}

func (p *period) isFilled() bool { return p.moves.N >= estimate.FewestTracksForDrift }

// periods cuts the film into periods of a length.
func (f *film) periods(overall r3.Vec, length float64) []period {
	periods := make([]period, int(math.Ceil((f.end-f.begin)/length-periodRounding)))
	for _, followed := range f.tracks {
		t := followed.Track
		for from := 0; from < len(t.T)-1; {
			k := min(len(periods)-1, int((t.T[from]-f.begin)/length+periodRounding))
			end := f.begin + (float64(k+1)-periodRounding)*length
			to := max(from+1, min(len(t.T)-1, sort.SearchFloat64s(t.T, end)))
			own := r3.Sub(r3.Sub(point(t, to), point(t, from)), r3.Scale(t.T[to]-t.T[from], overall))
			move := components(own)
			periods[k].moves.Add(move[:f.Dim])
			periods[k].sum = r3.Add(periods[k].sum, own)
			periods[k].time += t.T[to] - t.T[from]
			from = to
		}
	}
	return periods
}

// isSteady reports whether no period is shown to depart from the overall drift.
func isSteady(periods []period) bool {
	return !slices.ContainsFunc(periods, func(p period) bool {
		return p.isFilled() && p.moves.ZeroMeanTest()*driftPeriods <= driftLevel // Bonferroni's correction
	})
}

// followDrift returns the path of an unsteady drift, in the shortest periods that most of the tracks' time fills.
// A period with few tracks keeps the overall drift.
func (f *film) followDrift(overall r3.Vec) driftPath {
	const mostOfTheTime = 0.9
	longest := (f.end - f.begin) / driftPeriods
	length := min(longest, f.frame*math.Ceil((f.end-f.begin)/f.frame/mostPeriods))
	periods := f.periods(overall, length)
	for length < longest && filledShare(periods) < mostOfTheTime {
		length = min(longest, 2*length)
		periods = f.periods(overall, length)
	}
	w := driftPath{begin: f.begin, period: length, path: []r3.Vec{{}}}
	for i, p := range periods {
		velocity := overall
		if p.isFilled() {
			velocity = r3.Add(overall, r3.Scale(1/p.time, p.sum))
		}
		w.path = append(w.path, r3.Add(w.path[i], r3.Scale(length, velocity)))
	}
	return w
}

func filledShare(periods []period) float64 {
	var filled, all float64
	for _, p := range periods {
		all += p.time
		if p.isFilled() {
			filled += p.time
		}
	}
	return filled / all
}
