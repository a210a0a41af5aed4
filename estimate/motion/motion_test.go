package motion_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

// Fürth's walk has a mean squared speed of 100 and a persistence time of 1.
func TestCurvesFollowFurthsFormula(t *testing.T) {
	data, _ := record("persistent", nil)
	m := measure(data)
	follows := func(name string, points []motion.Point, smoothing float64, want func(t float64) float64) {
		if len(points) < 15 {
			t.Fatalf("%s has %d points", name, len(points))
		}
		for _, p := range points {
			Near(t, fmt.Sprint(name, " at ", p.Time), p.Value, want(p.Time), (*p.High-*p.Low)+smoothing)
		}
	}
	// Noise adds 4σ² to the MSD. Chords smooth the other two curves, by under 2% of their height.
	follows("MSD", m.Curves.MSD, 0.005, func(t float64) float64 { return 200*(t+math.Expm1(-t)) + 0.01 })
	follows("D(t)", m.Curves.D, 1, func(t float64) float64 { return -50 * math.Expm1(-t) })
	follows("autocorrelation", m.Curves.Autocorrelation, 2, func(t float64) float64 { return 100 * math.Exp(-t) })
	holds(t, "persistence time", m.PersistenceTime, 1, 0.2)
}

func TestOnlyUnitsChangeWithTheFrameOfReference(t *testing.T) {
	const length, time = 1e-3, 60.0
	data, _ := record("levy", nil)
	sin, cos := math.Sincos(0.7)
	a, b := measure(data), measure(rebuilt(data, every, func(t float64, x []float64) float64 {
		x[0], x[1] = length*(cos*x[0]-sin*x[1]+500), length*(sin*x[0]+cos*x[1])
		return time * (t + 40)
	}))
	same := func(name string, a, b *estimate.Quantity, factor float64) {
		Near(t, name, b.Value/factor, a.Value, 1e-4*a.Value)
	}
	same("α", a.Tail.Alpha, b.Tail.Alpha, 1)
	same("γ/μ", a.Tail.GammaOverMu, b.Tail.GammaOverMu, math.Pow(time, a.Tail.Alpha.Value))
	same("D₁₊α", a.Tail.D1Alpha, b.Tail.D1Alpha, math.Pow(length, 1+a.Tail.Alpha.Value)/time)
	same("spread", a.Tail.Spread(5), b.Tail.Spread(5*time), length)
}

func TestWorkersChangeNothingAndCancellingStops(t *testing.T) {
	data, _ := record("humped", size(60, 400))
	if one := Must(motion.Measure(t.Context(), data, motion.Options{Workers: 1})); !reflect.DeepEqual(one, Must(motion.Measure(t.Context(), data, motion.Options{Workers: 3}))) {
		t.Error("the result depends on the workers")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := motion.Measure(ctx, data, motion.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}

// Still, straight, stepping and sparse tracks are where a ratio or a logarithm fails.
func TestAnyTracksGiveValidJSONAndNoLevyWalk(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dim, tracks := rapid.IntRange(1, 3).Draw(t, "dim"), make([]ingest.Track, rapid.IntRange(1, 12).Draw(t, "tracks"))
		for i := range tracks {
			steps := rapid.SliceOfN(rapid.IntRange(-1, 1), 1, 5).Draw(t, "steps")
			waits := rapid.SliceOfN(rapid.SampledFrom([]float64{1, 1, 1, 2, 0.01, 1000}), 1, 3).Draw(t, "waits")
			track := ingest.Track{T: []float64{0}, Pos: [][]float64{{0}, {0}, {0}}[:dim]}
			for k := range rapid.IntRange(1, 200).Draw(t, "points") {
				track.T = append(track.T, track.T[k]+waits[k%len(waits)])
				for axis, x := range track.Pos {
					track.Pos[axis] = append(x, x[k]+float64(steps[(k+axis)%len(steps)]))
				}
			}
			tracks[i] = track
		}
		m := measure(Must(ingest.NewDataset(tracks, ingest.Units{})))
		if _, err := json.Marshal(m); err != nil || m.Levy == motion.LevySupported {
			t.Fatalf("%v: %s", err, m.Reason)
		}
	})
}

func ExampleMeasure() {
	data, truth := record("tumbling+sway", nil)
	m, err := motion.Measure(context.Background(), data, motion.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s, Lévy walk %s, D within 10%%: %t\n", m.Kind, m.Levy, math.Abs(m.D.Value/truth.D-1) < 0.1)
	// Output: diffusive, Lévy walk rejected, D within 10%: true
}
