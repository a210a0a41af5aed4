package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/words"
	"github.com/levyfit/levyfit/estimate"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/ingest"
)

// mostDemoPoints keeps the demo within about 2 GB.
const mostDemoPoints = 2e7

func demoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Analyse simulated tracks, with the truth beside the estimates",
		Args:  cobra.NoArgs,
	}
	defaults := config.Defaults()
	defaults.Out = "levyfit-demo"
	defaults.Walk.Kappa, defaults.Walk.Speed = 2, 20
	defaults.Recording = config.Recording{Tracks: 300, Frames: 600, FrameInterval: 0.2, Noise: 0.2}
	s := newSettings(cmd, defaults, "out").withSection("walk").withSection("recording")
	out := newOutcome(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		c, err := s.load(nil)
		if err != nil {
			return err
		}
		if points := float64(c.Recording.Tracks) * float64(c.Recording.Frames); points > mostDemoPoints {
			return fmt.Errorf("%d tracks of %d frames are %s points, and the demo holds at most 20 million; lower --tracks or --frames, or use `levyfit simulate` and `levyfit run`",
				c.Recording.Tracks, c.Recording.Frames, words.Grouped(int(points)))
		}
		if err := errors.Join(c.CheckSimulation(), out.ready(config.Config{Out: c.Out, Report: c.Report})); err != nil {
			return err
		}
		data, err := demoTracks(cmd, c)
		if err != nil {
			return err
		}
		if !quiet(cmd) && !out.asJSON {
			fmt.Fprintf(cmd.OutOrStdout(), "Simulated walkers, filmed with %g µm of noise. The analysis sees only their positions.\n\n", c.Recording.Noise)
		}
		progress, finish := startProgress(cmd)
		a, err := pipeline.Analyse(cmd.Context(), data, c, progress)
		finish()
		if err != nil {
			return err
		}
		truth := fit.Summarise(estimate.Uncertain{Best: fit.ParametersOf(c.Walk.Model())}, fit.Undetermined, data.Units, a.Estimates.SpreadTime)
		return out.deliver(a, c, &truth)
	}
	return cmd
}

func demoTracks(cmd *cobra.Command, c config.Config) (*ingest.Dataset, error) {
	sim, err := walk.New(c.Walk.Model(), walk.Camera{Noise: c.Recording.Noise})
	if err != nil {
		return nil, err
	}
	sample := walk.Sample{Walkers: c.Recording.Tracks, Seed: c.Seed, Workers: c.Workers}
	tracks, err := sim.Tracks(cmd.Context(), sample, walk.Frames(c.Recording.Frames, c.Recording.FrameInterval))
	if err != nil {
		return nil, err
	}
	return ingest.NewDataset(tracks, ingest.Units{Length: "µm", Time: "s"})
}
