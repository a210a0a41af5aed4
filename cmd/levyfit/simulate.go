package main

import (
	"context"
	"fmt"
	"io"
	"os"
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
		tracks := atomicfile.File{Path: *out, Write: write}
		if trackfile.Replaceable(*out) {
			return atomicfile.Write(cmd.Context(), tracks)
		}
		kept := backup(*out)
		if err := atomicfile.Write(cmd.Context(), kept, tracks); err != nil {
			return err
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "levyfit did not write the earlier %s, and has kept it as %s\n", text.Printable(*out), text.Printable(kept.Path))
		return nil
	}
	return cmd
}

// backup returns a copy of a file, under a name that is free.
func backup(path string) atomicfile.File {
	name := path + ".bak"
	for n := 2; ; n++ {
		if _, err := os.Lstat(name); err != nil {
			break
		}
		name = fmt.Sprintf("%s.bak%d", path, n)
	}
	return atomicfile.File{Path: name, Write: func(w io.Writer) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		_, err = io.Copy(w, file)
		return err
	}}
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
