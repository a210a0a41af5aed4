package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/owned"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/cmd/internal/resultfolder"
	"github.com/levyfit/levyfit/fit"
	"github.com/levyfit/levyfit/ingest"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/validate"
)

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "run [INPUT...]",
		Short:   "Analyse one data set; several files are pooled",
		Example: "  levyfit run spots.csv --frame-interval 0.05 --pixel-size 0.656 --out results\n  levyfit run --config lab.yaml",
	}
	s := newSettings(cmd, config.Defaults(), "out", "segment.method").withInputFlags()
	out := newOutcome(cmd)
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		c, err := s.load(inputs)
		if err != nil {
			return err
		}
		if err := out.ready(c); err != nil {
			return err
		}
		progress, finish := startProgress(cmd)
		a, err := pipeline.Run(cmd.Context(), c, progress)
		finish()
		if err != nil {
			return unlessSheet(cmd.Context(), c.Inputs, err)
		}
		return out.deliver(a, c, nil)
	}
	return cmd
}

// unlessSheet returns an error of reading tracks, or a better one if the input is a sample sheet.
func unlessSheet(ctx context.Context, inputs []string, err error) error {
	if len(inputs) != 1 {
		return err
	}
	if info, statErr := os.Stat(inputs[0]); statErr != nil || !info.Mode().IsRegular() {
		return err
	}
	if _, listErr := ingest.ReadList(ctx, inputs[0], "file", &ingest.Columns{}); listErr != nil {
		return err
	}
	return fmt.Errorf("%s lists files, and holds no tracks; give it to `levyfit batch`", inputs[0])
}

// An outcome saves and prints an analysis, for run and demo alike.
type outcome struct {
	cmd            *cobra.Command
	strict, asJSON bool
	force          *bool
}

func forceFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("force", false, "replace files in --out that levyfit did not write, or that were changed since")
}

func newOutcome(cmd *cobra.Command) *outcome {
	o := &outcome{cmd: cmd, force: forceFlag(cmd)}
	cmd.Flags().BoolVar(&o.strict, "strict", false, "exit with status 3 unless the fitted walk passes its check against the tracks")
	cmd.Flags().BoolVar(&o.asJSON, "json", false, "print results.json instead of the summary")
	return o
}

// ready names a file that is in the way of an analysis with these settings.
func (o *outcome) ready(c config.Config) error {
	return owned.Confirm(o.cmd.Context(), c.Out, func() error { return resultfolder.Open(c.Out, *o.force).Ready(c) })
}

func (o *outcome) deliver(a *pipeline.Results, c config.Config, truth *fit.Estimates) error {
	err := save(o.cmd.Context(), a, resultfolder.Open(c.Out, *o.force), truth)
	if err != nil {
		return err
	}
	switch stdout := o.cmd.OutOrStdout(); {
	case o.asJSON:
		err = pipeline.WriteJSON(stdout, a)
	case !quiet(o.cmd):
		err = report.WriteSummary(stdout, a, truth)
		fmt.Fprintf(stdout, "\nResults are in %s\n", text.Printable(c.Out))
		if c.Report.Enabled {
			fmt.Fprintf(stdout, "Open %s for the figures, and what each warning means\n", text.Printable(filepath.Join(c.Out, report.PageFile)))
		}
	}
	warn(o.cmd, report.BriefWarnings(a)...)
	if err == nil && o.strict && a.Validation.Verdict != validate.Pass {
		return exitError{exitCheck, fmt.Errorf("the check of the walk ended in %s, and --strict asks for pass", a.Validation.Verdict)}
	}
	return afterSaving(err)
}

// save writes the results with their report. If that cannot be drawn, the results are still written.
func save(ctx context.Context, a *pipeline.Results, to resultfolder.Folder, truth *fit.Estimates) error {
	files, undrawn := report.Files(ctx, a, truth)
	if err := to.Save(ctx, a, files); err != nil || undrawn == nil {
		return err
	}
	return afterSaving(fmt.Errorf("the results are in %s, but the report could not be drawn: %w; --set report.enabled=false does without it", to.Dir, undrawn))
}
