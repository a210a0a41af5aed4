package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
)

// Drift is the mean velocity of all tracks.
type Drift struct {
	// Velocity has one element an axis.
	Velocity []float64
	// Error is the standard error of the speed, from the scatter between tracks.
	Error float64
	// PValue is the chance of so large a mean from walkers that favour no direction.
	PValue float64
}

// FewestTracksForDrift is the number of tracks below which a flow cannot be told
// from the walkers' own motion.
const FewestTracksForDrift = 15

// MeasureDrift returns the total displacement of the tracks over their total duration.
func MeasureDrift(data *ingest.Dataset) Drift {
	d := Drift{Velocity: make([]float64, data.Dim)}
	var moves numeric.Scatter
	move := make([]float64, data.Dim)
	var duration, squares float64
	for _, t := range data.Tracks {
		last := len(t.T) - 1
		for axis, x := range t.Pos {
			move[axis] = x[last] - x[0]
		}
		moves.Add(move)
		floats.Add(d.Velocity, move)
		duration += t.T[last] - t.T[0]
	}
	floats.Scale(1/duration, d.Velocity)
	for _, t := range data.Tracks {
		for axis, v := range d.Velocity {
			own := t.Pos[axis][len(t.T)-1] - t.Pos[axis][0] - v*(t.T[len(t.T)-1]-t.T[0])
			squares += own * own
		}
	}
	d.Error = math.Sqrt(squares/float64(data.Dim)) / duration
	d.PValue = moves.ZeroMeanTest()
	return d
}

// Speed returns the size of the velocity.
func (d Drift) Speed() float64 { return floats.Norm(d.Velocity, 2) }

// Subtract returns a copy of the data with the drift taken out.
func (d Drift) Subtract(data *ingest.Dataset) *ingest.Dataset {
	out := *data
	out.Tracks = make([]ingest.Track, len(data.Tracks))
	for i, t := range data.Tracks {
		out.Tracks[i] = ingest.Track{ID: t.ID, T: t.T}
		for axis, x := range t.Pos {
			still := make([]float64, len(x))
			for k := range x {
				still[k] = x[k] - d.Velocity[axis]*(t.T[k]-t.T[0])
			}
			out.Tracks[i].Pos = append(out.Tracks[i].Pos, still)
		}
	}
	return &out
}
