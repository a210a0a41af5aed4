package walk

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/numeric"
	"github.com/levyfit/levyfit/internal/parallel"
)

// A Simulator holds the sampling tables of one walk and camera. It is safe for
// concurrent use.
type Simulator struct {
	model                Model
	camera               Camera
	runTime, turn, speed *table
	rest                 *table      // nil without rests
	reversing            *table      // nil unless turns are a mixture
	remainder            *remainder  // nil for a fresh start
	population           *population // nil unless the runs are measured
	reversal             float64     // the chance that a 1D turn reverses
}

// New prepares the simulation of a walk seen through a camera.
func New(m Model, c Camera) (*Simulator, error) {
	if err := errors.Join(m.Validate(), c.validate()); err != nil {
		return nil, err
	}
	if m.Measured != nil {
		return &Simulator{model: m, camera: c, population: newPopulation(m.Measured)}, nil
	}
	s := &Simulator{
		model: m, camera: c,
		runTime: newTable(m.RunTime.InverseSurvival), turn: m.Turn.table(m.Dim), speed: m.Speed.table(),
		reversal: (1 - m.Turn.Persistence(1)) / 2,
	}
	if m.Dim > 1 && m.Turn.ReversalShare > 0 && len(m.Turn.Measured) == 0 {
		s.reversing = Turn{Kappa: -m.Turn.ReversalKappa}.table(m.Dim)
	}
	if m.Rest > 0 {
		s.rest = newTable(law.Exponential{Scale: m.Rest / (1 - m.Restless)}.InverseSurvival)
	}
	if m.Start != Fresh {
		s.remainder = newRemainder(s.runTime)
	}
	return s, nil
}

// Recorder returns a new Recorder of this simulation.
func (s *Simulator) Recorder() *Recorder {
	return &Recorder{path: path{sim: s}}
}

// Sample says how many independent walkers to simulate, and how.
type Sample struct {
	Walkers int
	// First is the number of the first walker, for making a large sample in parts.
	First int
	Seed  uint64
	// Workers is the number of goroutines; 0 means one a core. It does not
	// change the result.
	Workers int
}

// each calls use with the recorded positions of each walker, from several goroutines.
func (s *Simulator) each(ctx context.Context, o Sample, times []float64, use func(i int, pos [][]float64)) error {
	return parallel.ForWith(ctx, o.Workers, o.Walkers, s.Recorder, func(r *Recorder, i int) error {
		pos, err := r.Record(ctx, o.Seed, o.First+i, times)
		if err == nil {
			use(i, pos)
		}
		return err
	})
}

// Tracks records each walker at the given times, which the tracks share.
func (s *Simulator) Tracks(ctx context.Context, o Sample, times []float64) ([]ingest.Track, error) {
	tracks := make([]ingest.Track, o.Walkers)
	err := s.each(ctx, o, times, func(i int, pos [][]float64) {
		tracks[i] = ingest.Track{ID: strconv.Itoa(o.First + i), T: times}
		for _, x := range pos {
			tracks[i].Pos = append(tracks[i].Pos, slices.Clone(x))
		}
	})
	return tracks, err
}

// Radii returns how far the walkers have moved after time t, in increasing order.
func (s *Simulator) Radii(ctx context.Context, o Sample, t float64) ([]float64, error) {
	radii := make([]float64, o.Walkers)
	err := s.each(ctx, o, []float64{0, t}, func(i int, pos [][]float64) {
		var sum float64
		for _, x := range pos {
			sum += (x[1] - x[0]) * (x[1] - x[0])
		}
		radii[i] = math.Sqrt(sum)
	})
	numeric.Sort(radii)
	return radii, err
}

// Frames returns n times, one interval apart, from zero.
func Frames(n int, interval float64) []float64 {
	times := make([]float64, n)
	for i := range times {
		times[i] = float64(i) * interval
	}
	return times
}
