// Study regenerates the measured tables of the manual. Its studies take from
// seconds to an hour, and so are no part of the tests.
//
//	go run ./cmd/internal/study NAME [flags]
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"

	"github.com/spf13/cobra"
)

func main() {
	root := &cobra.Command{Use: "study", Short: "Regenerate the measured tables of the manual", SilenceUsage: true, SilenceErrors: true}
	root.AddCommand(paperCommand(), accuracyCommand(), moversCommand(), runsCommand(), halvesCommand(), rangesCommand(), changesCommand(), verdictsCommand(), holdoutCommand(), compareCommand())
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := root.ExecuteContext(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "study:", err)
		os.Exit(1)
	}
}
