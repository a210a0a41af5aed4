package main

import (
	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/ingest"
)

func inspectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "inspect INPUT...",
		Short:   "Show what is read from track files, and how",
		Example: "  levyfit inspect spots.csv\n  levyfit inspect cells.txt --columns track=2,t=3,x=4,y=5 --json",
	}
	s := newSettings(cmd, config.Defaults()).withInputFlags()
	asJSON := cmd.Flags().Bool("json", false, "print data and warnings as JSON")
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		c, err := s.load(inputs)
		if err != nil {
			return err
		}
		data, err := pipeline.Read(cmd.Context(), c)
		if err != nil {
			return err
		}
		if *asJSON {
			return pipeline.WriteJSON(cmd.OutOrStdout(), struct {
				Data     ingest.Summary   `json:"data"`
				Warnings []ingest.Warning `json:"warnings"`
			}{data.Summary, append([]ingest.Warning{}, data.Warnings...)})
		}
		defer warn(cmd, data.Warnings...)
		return data.Summary.WriteText(cmd.OutOrStdout())
	}
	return cmd
}
