package main

import (
	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/estimate/motion"
	"github.com/levyfit/levyfit/ingest"
)

// A measurement is what measure prints as JSON.
type measurement struct {
	Data     ingest.Summary   `json:"data"`
	Motion   *motion.Motion   `json:"motion"`
	Warnings []ingest.Warning `json:"warnings"`
}

func measureCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "measure INPUT...",
		Short:   "Measure how tracks spread, at once and with no simulation; several files are pooled",
		Example: "  levyfit measure spots.csv --frame-interval 0.05 --pixel-size 0.656\n  levyfit measure beads.csv --json",
	}
	s := newSettings(cmd, config.Defaults()).withInputFlags()
	asJSON := cmd.Flags().Bool("json", false, "print data, motion and warnings as JSON")
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		c, err := s.load(inputs)
		if err != nil {
			return err
		}
		m, err := pipeline.Measure(cmd.Context(), c)
		if err != nil {
			return err
		}
		if *asJSON {
			return pipeline.WriteJSON(cmd.OutOrStdout(), measurement{Data: m.Data, Motion: m.Motion, Warnings: m.Warnings})
		}
		defer warn(cmd, m.Warnings...)
		return report.WriteMeasurement(cmd.OutOrStdout(), m)
	}
	return cmd
}
