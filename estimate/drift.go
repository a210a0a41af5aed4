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
	var duration, squares float64
	individuals := data.Individuals()
	for _, mover := range individuals {
		move := netMove(mover)
		moves.Add(move[:data.Dim])
		floats.Add(d.Velocity, move[:data.Dim])
		duration += mover.Duration()
	}
	floats.Scale(1/duration, d.Velocity)
	for _, mover := range individuals {
		move := netMove(mover)
		for axis, v := range d.Velocity {
			own := move[axis] - v*mover.Duration()
			squares += own * own
		}
	}
	d.Error = math.Sqrt(squares/float64(data.Dim)) / duration
	d.PValue = moves.ZeroMeanTest()
	return d
}

func netMove(mover ingest.Individual) (move [3]float64) {
	first, last := mover.Pieces[0], mover.Pieces[len(mover.Pieces)-1]
	for axis, x := range last.Pos {
		move[axis] = x[len(x)-1] - first.Pos[axis][0]
	}
	return move
}

// Speed returns the size of the velocity.
func (d Drift) Speed() float64 { return floats.Norm(d.Velocity, 2) }

// Subtract returns a copy of the data with the drift taken out.
func (d Drift) Subtract(data *ingest.Dataset) *ingest.Dataset {
	out := *data
	out.Tracks = make([]ingest.Track, 0, len(data.Tracks))
	for _, mover := range data.Individuals() {
		begin := mover.Pieces[0].T[0]
		for _, t := range mover.Pieces {
			steady := ingest.Track{ID: t.ID, T: t.T}
			for axis, x := range t.Pos {
				still := make([]float64, len(x))
				for k := range x {
					still[k] = x[k] - d.Velocity[axis]*(t.T[k]-begin)
				}
				steady.Pos = append(steady.Pos, still)
			}
			out.Tracks = append(out.Tracks, steady)
		}
	}
	return &out
}
