package pipeline_test

import (
	"testing"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
	. "github.com/levyfit/levyfit/internal/testutil"
)

func BenchmarkAnalyse(b *testing.B) {
	c := config.Defaults()
	c.Walk.Kappa = 2
	sim := Must(walk.New(c.Walk.Model(), walk.Camera{Noise: 0.01}))
	tracks := Must(sim.Tracks(b.Context(), walk.Sample{Walkers: 400, Seed: 1}, walk.Frames(1000, 0.2)))
	data := Must(ingest.NewDataset(tracks, ingest.Units{}))
	for b.Loop() {
		Must(pipeline.Analyse(b.Context(), data, c, nil))
	}
}

func BenchmarkBacteria(b *testing.B) {
	c := config.Defaults()
	c.Inputs = RealData(b, "ecoli-unconfined/*.csv")
	for b.Loop() {
		Must(pipeline.Run(b.Context(), c, nil))
	}
}
