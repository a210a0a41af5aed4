package main

import (
	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/warning"
)

func segmentCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "segment INPUT...",
		Short:   "Print the runs as CSV",
		Example: "  levyfit segment tracks.csv --set segment.chord_frames=4 > runs.csv",
	}
	s := newSettings(cmd, config.Defaults(), "segment.method").withInputFlags()
	rests := cmd.Flags().Bool("rests", false, "give rests rows of their own")
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		c, err := s.load(inputs)
		if err != nil {
			return err
		}
		if c.Segment.Method == segment.Projection && c.Input.MaxGap == 0 {
			c.Input.MaxGap = 1e9 // the method as published measures lengths across gaps
		}
		data, err := pipeline.Read(cmd.Context(), c)
		if err != nil {
			return err
		}
		warn(cmd, data.Warnings...)
		runs, err := segment.Split(cmd.Context(), data, c.Segment)
		if err != nil {
			return err
		}
		if runs.Scale != nil && runs.Scale.NoRuns != "" {
			warn(cmd, warning.OfNoRuns(runs.Scale.NoRuns))
		}
		return runs.WriteCSV(cmd.OutOrStdout(), data, *rests)
	}
	return cmd
}
