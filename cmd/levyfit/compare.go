package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/atomicfile"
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
	out := flags.String("out", "", "`folder` for comparison.csv, comparison.json and the plot comparison.svg")
	asJSON := flags.Bool("json", false, "print JSON")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if flags.Changed("time") && (!(o.Time > 0) || math.IsInf(o.Time, 0)) {
			return usageError("--time is %g; it must be a finite number above 0", o.Time)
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
		writeJSON := func(w io.Writer) error { return pipeline.WriteJSON(w, c) }
		if *out != "" {
			base := filepath.Join(*out, "comparison")
			if err := atomicfile.Write(cmd.Context(), atomicfile.File{Path: base + ".svg", Write: c.WriteSVG},
				atomicfile.File{Path: base + ".csv", Write: c.WriteCSV}, atomicfile.File{Path: base + ".json", Write: writeJSON}); err != nil {
				return err
			}
		}
		switch stdout := cmd.OutOrStdout(); {
		case *asJSON:
			return writeJSON(stdout)
		case *out == "":
			return c.WriteText(stdout)
		case !quiet(cmd):
			err = c.WriteText(stdout)
			fmt.Fprintf(stdout, "\nThe table and the plot are in %s\n", text.Printable(*out))
		}
		return err
	}
	return cmd
}
