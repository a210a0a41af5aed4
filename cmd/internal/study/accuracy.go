package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/analysis"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/parallel"
	"github.com/levyfit/levyfit/internal/warning"
)

// An outcome is the analysis of one experiment.
type outcome struct {
	experiment
	analysis.Result
}

type accuracyStudy struct {
	replicates, workers int
	firstSeed           uint64
	generator           string
	verbose             bool
}

func accuracyCommand() *cobra.Command {
	var names []string
	for _, s := range scenarios {
		names = append(names, s.name)
	}
	cmd := &cobra.Command{
		Use:       "accuracy [SCENARIO...]",
		Short:     "Analyse walks of known parameters with the default settings: bias, spread, coverage and regimes",
		Long:      "Scenarios, all by default: " + strings.Join(names, ", "),
		ValidArgs: names, Args: cobra.OnlyValidArgs,
	}
	var study accuracyStudy
	cmd.Flags().IntVar(&study.replicates, "replicates", 100, "experiments in each scenario")
	cmd.Flags().IntVar(&study.workers, "workers", 0, "experiments analysed at once, or 0 for one a core")
	cmd.Flags().Uint64Var(&study.firstSeed, "first-seed", 1, "seed of the first experiment")
	cmd.Flags().StringVar(&study.generator, "generator", "", "`program` that makes the tracks instead of levyfit's simulator")
	cmd.Flags().BoolVarP(&study.verbose, "verbose", "v", false, "describe each experiment on standard error")
	cmd.RunE = func(cmd *cobra.Command, chosen []string) error {
		var tables accuracyTables
		for _, s := range scenarios {
			if len(chosen) > 0 && !slices.Contains(chosen, s.name) {
				continue
			}
			outcomes, err := study.run(cmd.Context(), s)
			if err != nil {
				return err
			}
			tables.add(s.name, outcomes)
		}
		fmt.Print(tables.String())
		return nil
	}
	return cmd
}

func (study accuracyStudy) run(ctx context.Context, s scenario) ([]outcome, error) {
	outcomes := make([]outcome, study.replicates)
	err := parallel.For(ctx, study.workers, study.replicates, func(i int) (err error) {
		e := s.draw(study.firstSeed + uint64(i))
		var data *ingest.Dataset
		if study.generator != "" {
			data, err = e.recordWith(ctx, study.generator)
		} else {
			data, err = e.record(ctx)
		}
		if err != nil {
			return err
		}
		o, start := analysis.Defaults(), time.Now()
		o.Workers = 1
		o.Sensitivity.Enabled = false
		r, err := analysis.Run(ctx, data, o)
		if err != nil {
			return fmt.Errorf("%v: %w", e, err)
		}
		r.Dataset, r.Recorded, r.Segments = nil, nil, nil // a study keeps hundreds of results
		outcomes[i] = outcome{e, *r}
		if study.verbose {
			fmt.Fprintf(os.Stderr, "%v (%.1f s)\n    %s\n", e, time.Since(start).Seconds(), outcomes[i].describe())
		}
		return nil
	})
	return outcomes, err
}

func (o outcome) describe() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s %s α=%v μ=%v", o.Regime, o.Validation.Verdict, o.Estimates.Alpha, o.Estimates.Mu)
	for _, m := range measures {
		if miss, ok := m.errorOf(o, o.Estimates); ok && !m.within(miss) {
			fmt.Fprintf(&b, " MISS(%s %+.3f)", m.name, miss)
		}
	}
	if c := o.Calibration; c != nil {
		fmt.Fprintf(&b, " χ²=%.0f/%.0f misfit=%.4f", c.Goodness.ChiSquare, c.Goodness.Expected, c.Goodness.Misfit)
		for _, l := range c.Laws[:min(4, len(c.Laws))] {
			fmt.Fprintf(&b, " %s:%.0f", l.Law, l.Score)
		}
		for _, e := range c.Effects {
			fmt.Fprintf(&b, " %s=%.3g", e.Name, e.Size.Value)
		}
	}
	for _, w := range o.Warnings {
		if !warning.NotAsymptotic.Is(w) && !warning.AsymptoticUndefined.Is(w) {
			b.WriteString(" !" + w.Code)
		}
	}
	if o.Regime == "undetermined" {
		b.WriteString("\n    " + o.RegimeReason)
	}
	if o.Validation.Verdict == "fail" {
		b.WriteString("\n    " + o.Validation.Reason)
	}
	return b.String()
}
