package validate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/levyfit/levyfit/estimate/law"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/validate"
)

// The walk that made some tracks passes the check against them, and another walk does not.
// To fit a walk to tracks and check it, call analysis.Run.
func ExampleWalk() {
	ctx := context.Background()
	truth := walk.Model{Dim: 2, RunTime: law.LomaxWithMean(0.5, 1), Turn: walk.Turn{Kappa: 2}, Speed: walk.Speed{Mean: 1}}
	camera := walk.Camera{Noise: 0.02}
	simulator, err := walk.New(truth, camera)
	if err != nil {
		log.Fatal(err)
	}
	tracks, err := simulator.Tracks(ctx, walk.Sample{Walkers: 200, Seed: 1}, walk.Frames(500, 0.25))
	if err != nil {
		log.Fatal(err)
	}
	data := &ingest.Dataset{Tracks: tracks, Dim: 2, FrameInterval: 0.25}

	other := walk.Model{Dim: 2, RunTime: law.Exponential{Scale: 3}, Speed: walk.Speed{Mean: 0.9}}
	for _, m := range []walk.Model{truth, other} {
		result, err := validate.Walk(ctx, data, m, camera, nil, validate.Defaults())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Verdict)
	}
	// Output:
	// pass
	// fail
}
