package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/estimate/tail"
	"github.com/levyfit/levyfit/ingest"
)

func tailCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tail FILE",
		Short: "Fit laws to a column of durations or lengths, and test for a power tail",
		Example: "  levyfit tail durations.txt\n  levyfit tail runs.csv --column duration --censored censored\n" +
			"  levyfit segment tracks.csv --method projection | levyfit tail - --column length --law pareto",
		Args: cobra.ExactArgs(1),
	}
	s := newSettings(cmd, config.Defaults())
	var o tail.Options
	var b tail.Bootstrap
	flags := cmd.Flags()
	column := flags.String("column", "", "the values, by `name` or by position from 1 (default the only column, or duration)")
	censored := flags.String("censored", "", "a `column` that is true or 1 where the true value is larger")
	flags.StringVar((*string)(&o.Law), "law", string(tail.Power), fmt.Sprintf("the `name` of the law, one of %v", tail.Laws()))
	flags.Float64Var(&o.Xmin, "xmin", 0, "fit only values from this on (default all; pareto scans for it)")
	flags.Float64Var(&o.Xmax, "xmax", 0, "fit only values up to this, by a law that ends there")
	discrete := flags.Bool("discrete", false, "fit a discrete law, or with =false a continuous one (default by the values)")
	flags.IntVar(&b.Resamples, "resamples", 200, "resamples for the intervals and for the test of fit, or 0 for none")
	asJSON := flags.Bool("json", false, "print JSON")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if flags.Changed("discrete") {
			o.Discrete = discrete
		}
		if err := o.Validate(); err != nil {
			return usageError("--%w", err)
		}
		if err := b.Validate(); err != nil && b.Resamples != 0 {
			return usageError("--%w, and 0 does without", err)
		}
		c, err := s.load(nil)
		if err != nil {
			return err
		}
		values, err := ingest.ReadColumn(cmd.Context(), args[0], *column, *censored, c.Shared().Input)
		if err != nil {
			return err
		}
		b.Seed, b.Workers = c.Seed, c.Workers
		r, err := analyseTail(cmd, values, o, b)
		if err != nil {
			return fmt.Errorf("%s: column %q: %w", args[0], values.Name, err)
		}
		defer warn(cmd, r.Warnings...)
		if *asJSON {
			return pipeline.WriteJSON(cmd.OutOrStdout(), r)
		}
		return report.WriteTail(cmd.OutOrStdout(), r)
	}
	return cmd
}

func analyseTail(cmd *cobra.Command, column *ingest.Column, o tail.Options, b tail.Bootstrap) (*report.Tail, error) {
	ctx := cmd.Context()
	update, finish := startProgress(cmd)
	defer finish()
	fit, err := tail.Estimate(ctx, tail.Data{Values: column.Values, Censored: column.Censored}, o)
	if err != nil {
		return nil, err
	}
	comparisons, err := fit.Compare(ctx, b.Workers)
	if err != nil {
		return nil, err
	}
	if b.Resamples == 0 {
		return report.NewTail(column, fit, fit.Estimates, comparisons, nil), nil
	}
	b.Progress = func(done float64) { update("intervals", done/2) }
	estimates, err := fit.Resample(ctx, b)
	if err != nil {
		return nil, err
	}
	b.Progress = func(done float64) { update("test of fit", (1+done)/2) }
	goodness, err := fit.PValue(ctx, b)
	if err != nil {
		return nil, err
	}
	return report.NewTail(column, fit, estimates, comparisons, goodness), nil
}
