package validate

import (
	"context"
	"math/rand/v2"

	"github.com/levyfit/levyfit/fit/measured"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
)

// A film returns a track of the walk that stands in for the observed track of a given number. It
// starts at the origin, depends only on the walker's number, and is valid until the next call.
// Each goroutine needs its own film.
type film func(ctx context.Context, track, walker int) (ingest.Track, error)

// simulated makes films of any walker, at the times of the observed tracks.
func simulated(sim *walk.Simulator, tracks []ingest.Track, seed uint64) func() film {
	return func() film {
		return recorded(sim.Recorder(), tracks, seed)
	}
}

// simulatedIndividuals makes films in which each track is the measured individual of its own number.
func simulatedIndividuals(sim *walk.Simulator, tracks []ingest.Track, seed uint64) func() film {
	return func() film {
		recorder := sim.Recorder()
		record := recorded(recorder, tracks, seed)
		return func(ctx context.Context, track, walker int) (ingest.Track, error) {
			recorder.Individual = track + 1
			return record(ctx, track, walker)
		}
	}
}

func recorded(recorder *walk.Recorder, tracks []ingest.Track, seed uint64) film {
	return func(ctx context.Context, track, walker int) (ingest.Track, error) {
		times := tracks[track].T
		// The seed is inverted, so that tracks that were simulated with it are not set against themselves.
		pos, err := recorder.Record(ctx, ^seed, walker, times)
		return ingest.Track{T: times, Pos: pos}, err
	}
}

// shuffled makes films in which each track has its own runs in a new order.
func shuffled(w *measured.Walk, seed uint64) func() film {
	return func() film {
		var t ingest.Track
		return func(ctx context.Context, track, walker int) (ingest.Track, error) {
			w.Shuffle(&t, track, rand.New(rand.NewPCG(^seed, uint64(walker))))
			return t, ctx.Err()
		}
	}
}
