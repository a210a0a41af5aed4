package motion_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// walkers run in the plane at a step a frame, and are filmed once a second.
type walkers struct {
	tracks, frames int
	// run draws the duration of a run, and rest is the mean of an exponential pause after it.
	run  func(*rand.Rand) float64
	rest float64
	// turn is the standard deviation of a turn, and curving that of the heading's change in a frame.
	turn, curving float64
	// home is the radius beyond which a walker heads back, or 0.
	home float64
}

// anyDirection is a turn so wide that it leaves no trace of the heading.
const anyDirection = 100

func exponentialRuns(mean float64) func(*rand.Rand) float64 {
	return func(rng *rand.Rand) float64 { return mean * rng.ExpFloat64() }
}

// levyRuns have a survival of (1 + t/5)^(−1−α)·exp(−t/cutoff).
func levyRuns(alpha, cutoff float64) func(*rand.Rand) float64 {
	return func(rng *rand.Rand) float64 {
		return min(5*math.Expm1(rng.ExpFloat64()/(1+alpha)), cutoff*rng.ExpFloat64())
	}
}

func (w walkers) film(seed uint64) *ingest.Dataset {
	rng := rand.New(rand.NewPCG(seed, 0))
	tracks := make([]ingest.Track, w.tracks)
	for i := range tracks {
		tracks[i] = w.track(rng)
	}
	return Must(ingest.NewDataset(tracks, ingest.Units{Length: "m", Time: "s"}))
}

// track begins long before the film, so that the walker is met at a random moment.
func (w walkers) track(rng *rand.Rand) ingest.Track {
	track := ingest.Track{Pos: make([][]float64, 2)}
	origin := complex(1e5*rng.Float64(), 1e5*rng.Float64())
	heading := 2 * math.Pi * rng.Float64()
	var at complex128
	var running, resting float64
	for frame := -3 * w.frames; frame < w.frames; frame++ {
		if frame >= 0 {
			track.T = append(track.T, float64(frame))
			track.Pos[0] = append(track.Pos[0], real(origin+at))
			track.Pos[1] = append(track.Pos[1], imag(origin+at))
		}
		heading += w.curving * rng.NormFloat64()
		if w.home > 0 && cmplx.Abs(at) > w.home {
			heading = cmplx.Phase(-at) + rng.Float64() - 0.5
		}
		for left := 1.0; left > 0; {
			if running == 0 && resting == 0 {
				running = w.run(rng)
				resting = w.rest * rng.ExpFloat64()
				heading += w.turn * rng.NormFloat64()
			}
			moved := min(left, running)
			paused := min(left-moved, resting)
			at += cmplx.Rect(moved, heading)
			running -= moved
			resting -= paused
			left = left - moved - paused
		}
	}
	return track
}
