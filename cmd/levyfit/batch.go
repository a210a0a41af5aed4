package main

import (
	"fmt"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/levyfit/levyfit/cmd/internal/batch"
	"github.com/levyfit/levyfit/cmd/internal/config"
	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/internal/text"
	"github.com/levyfit/levyfit/validate"
)

func batchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "batch INPUT...",
		Short: "Analyse each of many files on its own, and sum them up in one table",
		Long: "Analyse each of many files on its own, and sum them up in one table.\n\n" +
			"An INPUT is a file, a folder, a glob or a sample sheet: a table with the columns file, condition,\n" +
			"replicate and name, and any settings, such as frame_interval. A rerun skips what is finished.",
		Example: "  levyfit batch tracks/ --frame-interval 0.05 --out results\n  levyfit batch samples.csv --config lab.yaml --shard 3/8 --out results",
	}
	s := newSettings(cmd, config.Defaults(), "out", "segment.method").withInputFlags()
	sheets := cmd.Flags().StringArray("sheet", nil, "read this `file` as a sample sheet, whatever it looks like")
	shardSpec := cmd.Flags().String("shard", "", "analyse only part `I/N`, with I from 1 to N; 'levyfit merge' then writes the summary")
	strict, force := strictBatchFlag(cmd), forceFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, inputs []string) (err error) {
		var shard batch.Shard
		if cmd.Flags().Changed("shard") {
			if shard, err = batch.ParseShard(*shardSpec); err != nil {
				return usageError("--%w", err)
			}
		}
		request, err := batchRequest(s, inputs, *sheets)
		if err != nil {
			return err
		}
		request.Force = *force
		if workers := request.Config.Workers; 0 < workers && workers < runtime.GOMAXPROCS(0) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(workers)) // the analyses under way share these cores
		}
		plan, err := batch.NewPlan(cmd.Context(), request)
		if err != nil {
			return unlessInterrupted(cmd, request.Config.Out, err)
		}
		warn(cmd, plan.Warnings...)
		plan.Waiting = func() {
			if !quiet(cmd) {
				fmt.Fprintf(cmd.ErrOrStderr(), "Waiting for a batch with other files or settings to finish in %s\n", text.Printable(request.Config.Out))
			}
		}
		rows, err := plan.Run(cmd.Context(), shard, batchProgress(cmd))
		if err != nil {
			return unlessInterrupted(cmd, request.Config.Out, err)
		}
		return concludeBatch(cmd, rows, request.Config.Out, shard, *strict)
	}
	return cmd
}

// unlessInterrupted returns the error of a batch or a merge, or after Ctrl-C says what that has left in out.
func unlessInterrupted(cmd *cobra.Command, out string, err error) error {
	if cmd.Context().Err() == nil {
		return err
	}
	return exitError{exitInterrupted, fmt.Errorf("interrupted; %s", batch.Remains(out))}
}

func strictBatchFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("strict", false, "exit with status 3 unless every fitted walk passes its check against the tracks")
}

func batchRequest(s *settings, inputs, sheets []string) (r batch.Request, err error) {
	if r.Config, err = s.load(inputs); err != nil {
		return r, err
	}
	if r.Sheets = sheets; len(sheets) > 0 {
		r.Config.Inputs = inputs
	} else if len(r.Config.Inputs) == 0 {
		return r, pipeline.ErrNoInput
	}
	r.Flags, err = s.overrides()
	return r, err
}

// batchProgress prints a line for each data set, which also suits a cluster's log.
func batchProgress(cmd *cobra.Command) batch.Progress {
	return func(row batch.Row, reused bool, done, total int) {
		if quiet(cmd) {
			return
		}
		outcome := "failed: " + row.Reason
		if !row.Failed() {
			outcome = fmt.Sprintf("%s; walk check: %s", row.Result.Finding(), row.Result.Verdict)
		}
		if reused {
			outcome += " (already finished)"
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "[%d/%d] %s\n", done, total, text.Printable(row.Name+": "+outcome))
	}
}

// concludeBatch says where the results are, and turns the rows into an exit status.
func concludeBatch(cmd *cobra.Command, rows []batch.Row, out string, shard batch.Shard, strict bool) error {
	var failed []batch.Row
	unpassed := 0
	for _, row := range rows {
		if row.Failed() {
			failed = append(failed, row)
		} else if row.Result.Verdict != validate.Pass {
			unpassed++
		}
	}
	if !quiet(cmd) {
		next := fmt.Sprintf("The table is %s\nOpen %s for the reports", filepath.Join(out, batch.SummaryFile), filepath.Join(out, batch.IndexFile))
		if shard != (batch.Shard{}) {
			next = fmt.Sprintf("Shard %s is in %s; once all have run, 'levyfit merge' writes the summary", shard, out)
		}
		fmt.Fprintf(cmd.OutOrStdout(), "Data sets: %d ok, %d failed\n%s\n", len(rows)-len(failed), len(failed), text.Printable(next))
	}
	switch {
	case len(failed) > 0:
		return afterSaving(fmt.Errorf("%d of %d data sets failed; the first is %q: %s", len(failed), len(rows), failed[0].Name, failed[0].Reason))
	case strict && unpassed > 0:
		return exitError{exitCheck, fmt.Errorf("%d of %d walks did not pass their check, which --strict asks for", unpassed, len(rows))}
	}
	return nil
}
