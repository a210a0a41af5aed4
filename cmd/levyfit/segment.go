package main

import (
	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/ingest/segment"
	"github.com/levyfit/levyfit/internal/config"
)

func segmentCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "segment INPUT...",
		Short:   "Print the runs as CSV",
		Example: "  levyfit segment tracks.csv --method angle --set segment.angle_degrees=45 > runs.csv",
	}
	s := newSettings(cmd, config.Defaults(), "segment.method").withInputFlags()
	rests := cmd.Flags().Bool("rests", false, "give rests rows of their own")
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		c, data, err := s.read(inputs)
		if err != nil {
			return err
		}
		warn(cmd, data.Warnings...)
		runs, err := segment.Split(cmd.Context(), data, c.Segment)
		if err != nil {
			return err
		}
		return runs.WriteCSV(cmd.OutOrStdout(), data, *rests)
	}
	return cmd
}
