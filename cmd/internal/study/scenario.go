package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
)

// An experiment is one simulated recording of a walk with μ = 1 and a speed of 1.
type experiment struct {
	config.Walk
	config.Recording
	// uneven draws track lengths from 10% to 190% of Frames.
	uneven bool
	// gaps is the share of frames lost.
	gaps float64
	seed uint64
}

func (e experiment) String() string {
	return fmt.Sprintf("%dD %s α=%.2f κ=%.1f dt=%.2f noise=%.2f steps, uneven=%t gaps=%g seed=%d",
		e.Dim, e.Law, e.Alpha, e.Kappa, e.FrameInterval, e.Noise/e.FrameInterval, e.uneven, e.gaps, e.seed)
}

// A scenario is a kind of experiment: the usual one, with a change.
type scenario struct {
	name   string
	change func(*experiment)
}

func small(e *experiment) { e.Tracks, e.Frames = 50, 300 }

var scenarios = []scenario{
	{"levy", func(*experiment) {}},
	{"levy-small", small},
	{"exponential", func(e *experiment) { e.Law = "exponential" }},
	{"two-exponential", func(e *experiment) { e.Law = "two-exponential" }},
	{"two-exponential-small", func(e *experiment) { e.Law = "two-exponential"; small(e) }},
	{"alpha-1.8", func(e *experiment) { e.Alpha = 1.8 }},
	{"organism", func(e *experiment) { e.Rest, e.Wobble, e.SpeedCV = 0.3, 0.02, 0.3 }},
	{"drift", func(e *experiment) { e.Drift = 0.2 }},
	{"individuals", func(e *experiment) { e.Law, e.MuSpread = "exponential", 1 }},
	{"hardest", func(e *experiment) { e.Alpha, e.Kappa, e.FrameInterval, e.Noise = 0.75, 10, 1, 0.25 }},
	{"shortest", func(e *experiment) { e.Alpha, e.Kappa, e.FrameInterval, e.Noise = 0.75, 10, 0.1, 0.025 }},
}

// draw returns a scenario's experiment, with the walk and the camera at random
// within the range that levyfit is meant for.
func (s scenario) draw(seed uint64) experiment {
	rng := rand.New(rand.NewPCG(seed, 0))
	interval := math.Pow(10, -rng.Float64())
	e := experiment{
		Walk: config.Walk{
			Dim: 2 + rng.IntN(2), Law: "lomax", Alpha: 0.25 + 0.5*rng.Float64(), Mu: 1, Kappa: -2 + 12*rng.Float64(),
			Speed: 1, Start: "stationary",
		},
		Recording: config.Recording{Tracks: 400, Frames: 1000, FrameInterval: interval, Noise: interval * max(0, 0.275*rng.Float64()-0.025)},
		uneven:    rng.IntN(2) == 0, gaps: 0.05 * float64(rng.IntN(2)), seed: seed,
	}
	s.change(&e)
	return e
}

// record simulates the experiment with levyfit's own simulator.
func (e experiment) record(ctx context.Context) (*ingest.Dataset, error) {
	sim, err := walk.New(e.Model(), walk.Camera{Noise: e.Noise})
	if err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(e.seed, 1))
	var tracks []ingest.Track
	for i := range e.Tracks {
		frames := float64(e.Frames)
		if e.uneven {
			frames *= 0.1 + 1.8*rng.Float64()
		}
		var times []float64
		for _, t := range walk.Frames(int(frames), e.FrameInterval) {
			if rng.Float64() >= e.gaps {
				times = append(times, t)
			}
		}
		track, err := sim.Tracks(ctx, walk.Sample{First: i, Walkers: 1, Seed: e.seed}, times)
		if err != nil {
			return nil, err
		}
		tracks = append(tracks, track...)
	}
	return ingest.NewDataset(tracks, ingest.Units{Length: "unit", Time: "unit"})
}

// recordWith has another program write the experiment's tracks as CSV.
func (e experiment) recordWith(ctx context.Context, generator string) (*ingest.Dataset, error) {
	args := []string{
		flag("dim", e.Dim), flag("law", e.Law), flag("alpha", e.Alpha), flag("kappa", e.Kappa), flag("speed-cv", e.SpeedCV),
		flag("tracks", e.Tracks), flag("frames", e.Frames), flag("dt", e.FrameInterval), flag("noise", e.Noise),
		flag("rest", e.Rest), flag("wobble", e.Wobble), flag("mu-spread", e.MuSpread), flag("drift", e.Drift),
		flag("gaps", e.gaps), flag("seed", e.seed),
	}
	if e.uneven {
		args = append(args, "--vary-length")
	}
	return generate(ctx, generator, args...)
}
