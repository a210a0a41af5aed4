package summary_test

import (
	"math"
	"testing"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/calibrate/internal/moments"
	"github.com/levyfit/levyfit/fit/calibrate/internal/summary"
	"github.com/levyfit/levyfit/fit/calibrate/internal/summary/internal/chord"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// On a circle, consecutive chords differ by the angle that each spans. Chords of one speed
// keep 1/1.002 of their cosine, by the fading that guards against still ones.
func TestChordsOfACircle(t *testing.T) {
	const perFrame = 0.01
	track := ingest.Track{T: walk.Frames(1000, 0.5), Pos: make([][]float64, 2)}
	for i := range track.T {
		y, x := math.Sincos(perFrame * float64(i))
		track.Pos[0], track.Pos[1] = append(track.Pos[0], 300*x), append(track.Pos[1], 300*y)
	}
	d := summary.New(&ingest.Dataset{Tracks: []ingest.Track{track}, Dim: 2, FrameInterval: 0.5}, 0, 1)
	Near(t, "step", d.Step, 300*perFrame, 1e-3)
	Near(t, "longest window", d.Longest(), 32, 0)
	means := moments.Total(d.Observe()).Means()
	for k := range d.Scales() {
		Near(t, "cosine", means[k*chord.Kinds+chord.Cosine], math.Cos(perFrame*float64(int(1)<<k))/1.002, 1e-4)
	}
}

// The data's scatter between tracks gives each summary's standard error.
func TestAWalkMatchesItsOwnTracksThroughGapsAndUnits(t *testing.T) {
	m := walk.Model{Dim: 3, RunTime: law.Exponential{Scale: 2}, Speed: walk.Speed{Mean: 30}}
	var times []float64
	for i, time := range walk.Frames(300, 0.4) {
		if i%7 != 3 {
			times = append(times, time)
		}
	}
	tracks := Must(Must(walk.New(m, walk.Camera{})).Tracks(t.Context(), walk.Sample{Walkers: 200, Seed: 1}, times))
	d := summary.New(&ingest.Dataset{Tracks: tracks, Dim: 3, FrameInterval: 0.4}, 0, 2)
	sim := Must(walk.New(m.Rescaled(1/d.Step, 1/d.Frame), walk.Camera{}))
	simulated := moments.Total(Must(d.Simulate(t.Context(), 0, []moments.Job[*walk.Simulator]{{Point: sim, Sample: d.Pool(2)}}, false))[0]).Means()
	observed := d.Observe()
	for k, mean := range moments.Total(observed).Means() {
		var squares float64
		for _, unit := range observed {
			squares += math.Pow(unit.Means()[k]-mean, 2)
		}
		Near(t, "summary", simulated[k], mean, 1e-4+4.5*math.Sqrt(squares)/float64(len(observed)))
	}
}
