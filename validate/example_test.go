package validate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/calibrate"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/validate"
)

// Tracks of a known walk are calibrated from a poor guess. The fit passes, and the guess does not.
func ExampleWalk() {
	ctx := context.Background()
	truth := walk.Model{Dim: 2, RunTime: law.LomaxWithMean(0.5, 1), Turn: walk.Turn{Kappa: 2}, Speed: walk.Speed{Mean: 1}}
	simulator, err := walk.New(truth, walk.Camera{Noise: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	tracks, err := simulator.Tracks(ctx, walk.Sample{Walkers: 200, Seed: 1}, walk.Frames(500, 0.25))
	if err != nil {
		log.Fatal(err)
	}
	data := &ingest.Dataset{Tracks: tracks, Dim: 2, FrameInterval: 0.25}

	guess, camera := walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 3}, Speed: walk.Speed{Mean: 0.9}}, walk.Camera{Noise: 0.03}
	fitted, err := calibrate.Walk(ctx, data, guess, camera, calibrate.Defaults())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fitted.Regime)

	for _, m := range []walk.Model{fitted.Chosen.Model, guess} {
		result, err := validate.Walk(ctx, data, m, fitted.Chosen.Camera, nil, validate.Defaults())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Verdict)
	}
	// Output:
	// levy
	// pass
	// fail
}
