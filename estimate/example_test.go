package estimate_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/ingest/segment"
)

// The runs here are true ones, with α = 0.5. Those of filmed tracks come from segment.Split.
func ExampleFromRuns() {
	rng, runs := rand.New(rand.NewPCG(1, 1)), &segment.Result{Dim: 2, Tracks: make([][]segment.Run, 100)}
	for i := range 100_000 {
		duration := law.Rand(law.LomaxWithMean(0.5, 1), rng)
		runs.Tracks[i%100] = append(runs.Tracks[i%100], segment.Run{Duration: duration, Length: 20 * duration, Turn: math.Pi / 3})
	}
	result, err := estimate.FromRuns(context.Background(), runs, estimate.Defaults())
	if err != nil {
		log.Fatal(err)
	}
	low, high := result.Quantity("", func(p estimate.Parameters) float64 { return p.Alpha }).Interval()
	fmt.Printf("α = %.1f ± %.2f, ψ = %.1f, speed = %.0f\n", result.Best.Alpha, (high-low)/2, result.Best.Psi, result.Best.SpeedMean)
	// Output: α = 0.5 ± 0.02, ψ = 0.5, speed = 20
}
