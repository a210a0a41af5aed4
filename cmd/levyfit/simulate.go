package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/trackfile"
	"github.com/levyfit/levyfit/fit/walk"
	"github.com/levyfit/levyfit/internal/text"
)

func simulateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "simulate",
		Short:   "Write tracks of a walk with known parameters",
		Example: "  levyfit simulate --alpha 0.5 --kappa 2 --tracks 100 --noise 0.01 --out tracks.csv",
		Args:    cobra.NoArgs,
	}
	s := newSettings(cmd, config.Defaults()).withSection("walk").withSection("recording")
	out := cmd.Flags().String("out", "-", "`file` for the tracks: Parquet if it ends in .parquet, else CSV; - is standard output")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		c, err := s.load(nil)
		if err != nil {
			return err
		}
		if err := c.CheckSimulation(); err != nil {
			return err
		}
		progress, finish := startProgress(cmd)
		defer finish()
		write := func(w io.Writer) error {
			if strings.EqualFold(filepath.Ext(*out), ".parquet") {
				return simulate(cmd.Context(), c, trackfile.NewParquet(w, c.Walk.Dim), progress)
			}
			return simulate(cmd.Context(), c, trackfile.NewCSV(w, c.Walk.Dim), progress)
		}
		if *out == "-" || *out == "/dev/stdout" {
			return write(cmd.OutOrStdout())
		}
		return atomicfile.AtFile(cmd.Context(), *out, func(h *atomicfile.Hold) error {
			return saveTracks(cmd, h, atomicfile.File{Path: *out, Write: write})
		})
	}
	return cmd
}

// saveTracks writes the tracks, and keeps a file of anyone else's that is in their place by then.
func saveTracks(cmd *cobra.Command, h *atomicfile.Hold, tracks atomicfile.File) error {
	staged, err := h.Stage(cmd.Context(), tracks)
	if err != nil {
		return err
	}
	defer staged.Discard()
	if trackfile.Replaceable(tracks.Path) {
		return staged.Commit(cmd.Context())
	}
	kept, err := atomicfile.Backup(tracks.Path)
	if err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "levyfit did not write the earlier %s, and has kept it as %s\n", text.Printable(tracks.Path), text.Printable(kept))
	return afterSaving(staged.Commit(context.WithoutCancel(cmd.Context())))
}

// simulate writes the tracks in lots, so that memory does not grow with their number.
func simulate(ctx context.Context, c config.Config, out trackfile.Writer, progress pipeline.Progress) error {
	sim, err := walk.New(c.Walk.Model(), walk.Camera{Noise: c.Recording.Noise})
	if err != nil {
		return err
	}
	times := walk.Frames(c.Recording.Frames, c.Recording.FrameInterval)
	lot := max(1, 1<<20/len(times))
	for first := 0; first < c.Recording.Tracks; first += lot {
		progress("simulate", float64(first)/float64(c.Recording.Tracks))
		sample := walk.Sample{First: first, Walkers: min(lot, c.Recording.Tracks-first), Seed: c.Seed, Workers: c.Workers}
		tracks, err := sim.Tracks(ctx, sample, times)
		if err != nil {
			return err
		}
		for i, t := range tracks {
			if err := out.Write(first+i, t.T, t.Pos); err != nil {
				return err
			}
		}
	}
	return out.Close()
}
