package analysis_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"testing"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/ingest"
)

var oddFilms = flag.Int("odd-films", 400, "number of odd films that must not make the analysis panic")

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// oddFilm draws a film from mixtures of what recordings do wrong, at sizes from one step on.
func oddFilm(seed uint64) []ingest.Track {
	rng := rand.New(rand.NewPCG(seed, 3))
	dim, frames := 1+rng.IntN(3), oneOf(rng, 2, 3, 5, 9, 17, 40, 150)
	d, persistence := oneOf(rng, 0, 1, 1, 1, 1e-200, 1e100), oneOf(rng, 0, 3, 1000.0)
	side, period := oneOf(rng, 0, 3, 8, 30, 1e6), oneOf(rng, 2, 4, 9, 30)
	seen := oneOf(rng, always, always,
		func(frame int) bool { return frame%period != 1 },
		func(frame int) bool { return frame%period < 2 },
		func(frame int) bool { return frame == 0 || rng.IntN(3) == 0 })
	faults := []func(x float64, axis, frame int) float64{
		func(x float64, _, _ int) float64 { return x },
		func(x float64, _, _ int) float64 { return math.Mod(x, side+1) },
		func(x float64, _, _ int) float64 { return math.Abs(math.Remainder(x, side+1)) },
		func(x float64, _, _ int) float64 { return math.Round(x / 3) },
		func(x float64, _, _ int) float64 { return x + oneOf(rng, 0, 0, 0, 0, 0, 1000*rng.NormFloat64()) },
		func(x float64, axis, _ int) float64 { return x * float64(axis%2) },
		func(x float64, _, frame int) float64 { return x + 5*float64(frame%2) },
		func(x float64, _, frame int) float64 { return x * (1 + float64(frame)/10) },
		func(x float64, _, frame int) float64 { return x + float64(frame*frame) },
		func(float64, int, int) float64 { return rng.Float64() },
	}
	first, second := oneOf(rng, faults...), oneOf(rng, faults...)
	interval := oneOf(rng, 1, 0.1, 1.0/30)
	varies, late := rng.IntN(2) == 0, oneOf(rng, 0, 0, 50, 1e9)
	return filmOf(seed, oneOf(rng, 1, 2, 3, 6, 12, 40, 120), func(rng *rand.Rand, _ int) ingest.Track {
		length := frames
		if varies {
			length = 1 + rng.IntN(2*frames)
		}
		p := furth(rng, dim, length, d, persistence, side)
		for axis, x := range p {
			for i := range x {
				x[i] = second(first(x[i], axis, i), axis, i)
			}
		}
		t := seenIn(p, seen)
		start := late * rng.Float64()
		for i := range t.T {
			t.T[i] = start + interval*t.T[i]
		}
		return t
	})
}

// Every film must give a result that can be stored. The whole analysis is slower, so it takes every tenth.
func TestNoFilmMakesTheAnalysisPanic(t *testing.T) {
	o := analysis.Defaults()
	o.Calibration.Enabled = false
	for seed := range uint64(*oddFilms) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			defer func() {
				if fault := recover(); fault != nil {
					t.Errorf("panic: %v\n%s", fault, debug.Stack())
				}
			}()
			data, err := ingest.NewDataset(oddFilm(seed), ingest.Units{})
			if err != nil {
				return // as when no track has two points
			}
			analyse := analysis.Measure
			if seed%10 == 0 {
				analyse = analysis.Run
			}
			o.Drift.Subtract = seed%7 == 0
			r, err := analyse(context.Background(), data, o)
			if err == nil {
				_, err = json.Marshal(r)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}
