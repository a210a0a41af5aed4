package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/compare"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/internal/text"
)

func compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare BATCH | [CONDITION=]RESULTS...",
		Short: "Give differences and ratios between conditions, with intervals",
		Long: "Compare holds each condition against a reference. The conditions and replicates of a batch are those of its\n" +
			"sample sheet. Result folders that are given the same CONDITION are its replicates.",
		Example: "  levyfit compare results --reference wild-type --out comparison\n  levyfit compare control/ treated/\n" +
			"  levyfit compare 'control=out/ctl-*' drug=out/a drug=out/b --time 600",
		Args: cobra.MinimumNArgs(1),
	}
	var o compare.Options
	flags := cmd.Flags()
	flags.StringVar(&o.Reference, "reference", "", "the `condition` that the others are compared with (default the first)")
	flags.Float64Var(&o.Time, "time", 0, "when the spread is compared, in the data's unit (default the usual duration of a track)")
	out := flags.String("out", "", "`folder` for comparison.html, its table as CSV and JSON, and its figures")
	flags.BoolVar(&o.Paired, "paired", false, "compare within pairs of replicates: those of one name, or in their order where they have none")
	flags.StringSliceVar(&o.Panels, "panels", nil, "the `quantities` of the main figure, by their names in comparison.csv (default those that differ, and the usual ones)")
	formats := flags.StringSlice("formats", nil, "also save the figures as these `formats`: pdf, png")
	force := forceFlag(cmd)
	asJSON := flags.Bool("json", false, "print JSON")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if flags.Changed("time") && (!(o.Time > 0) || math.IsInf(o.Time, 0)) {
			return usageError("--time is %g; it must be a finite number above 0", o.Time)
		}
		if i := slices.IndexFunc(*formats, func(f string) bool { return f != "svg" && f != "pdf" && f != "png" }); i >= 0 {
			return usageError("--formats names %q; it takes pdf and png", (*formats)[i])
		} else if *formats != nil && *out == "" {
			return usageError("--formats needs --out, the folder for the figures")
		}
		sets, err := compare.Load(args)
		if err != nil {
			return err
		}
		c, err := compare.Conditions(sets, o)
		if err != nil {
			return err
		}
		defer warn(cmd, c.Warnings...)
		if *out != "" {
			if err := c.Save(cmd.Context(), *out, *formats, *force); err != nil {
				return err
			}
		}
		switch stdout := cmd.OutOrStdout(); {
		case *asJSON:
			err = pipeline.WriteJSON(stdout, c)
		case *out == "":
			err = c.WriteText(stdout)
		case !quiet(cmd):
			err = c.WriteText(stdout)
			fmt.Fprintf(stdout, "\nOpen %s for the figures\n", text.Printable(filepath.Join(*out, compare.PageFile)))
		}
		return afterSaving(err)
	}
	return cmd
}
