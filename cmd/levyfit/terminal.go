package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/levyfit/levyfit/cmd/internal/pipeline"
	"github.com/levyfit/levyfit/cmd/internal/report"
	"github.com/levyfit/levyfit/ingest"
)

func quiet(cmd *cobra.Command) bool {
	on, err := cmd.Flags().GetBool("quiet")
	return on && err == nil
}

func warn(cmd *cobra.Command, warnings ...ingest.Warning) {
	if !quiet(cmd) {
		_ = report.WriteWarnings(cmd.ErrOrStderr(), warnings) // there is nowhere left to report a failure
	}
}

// startProgress shows a bar, if standard error is a terminal, until finish is called.
func startProgress(cmd *cobra.Command) (update pipeline.Progress, finish func()) {
	out, isFile := cmd.ErrOrStderr().(*os.File)
	if quiet(cmd) || !isFile || !term.IsTerminal(int(out.Fd())) {
		return func(string, float64) {}, func() {}
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(out), progressbar.OptionClearOnFinish(),
		progressbar.OptionSetPredictTime(false), progressbar.OptionThrottle(50*time.Millisecond))
	update = func(stage string, done float64) {
		bar.Describe(stage)
		_ = bar.Set(min(steps-1, int(done*steps)))
	}
	return update, func() { _ = bar.Finish() }
}
